import math

import pytest

from reference import closed_form, enclosure, precise, settling, sk
from tests.reference.samples import angles

DIGITS = 40
SETTLED = 2 * 10.0**-DIGITS  # two values, each settled to DIGITS places


@pytest.mark.parametrize(
    ("p", "q", "degree"),
    [
        *[(1, q, degree) for q, degree in [(2, 2), (3, 5), (4, 10**12), (7, None)]],
        *[(2, 2, degree) for degree in (2, 3, 10**12)],
        (2, 3, 4),
        (3, 2, 6),
        *[(3, q, None) for q in (2, 3, 6)],
        pytest.param(1, 6, 3, marks=pytest.mark.slow),
        pytest.param(2, 4, 10**12, marks=pytest.mark.slow),
        pytest.param(4, 2, 10**9, marks=pytest.mark.slow),
        pytest.param(5, 4, None, marks=pytest.mark.slow),
    ],
)
def test_the_faster_forms_equal_the_literal_sum(p, q, degree):
    problem = {"q": q, "degree": degree, "digits": DIGITS}
    gamma, beta = angles(p, q, degree)
    literal = precise.iteration(gamma, beta, **problem).nu
    assert abs(precise.to_digits(gamma, beta, **problem) - literal) <= SETTLED


@pytest.mark.parametrize("q", range(2, 8))
@pytest.mark.parametrize("degree", [2, 3, 10, 10**12, None])
def test_p_1_equals_the_closed_form(q, degree):
    gamma, beta = angles(1, q, degree)
    value, error = precise.estimate(gamma, beta, q=q, degree=degree)
    assert abs(value - closed_form.nu(gamma, beta, q=q, degree=degree)) <= error


@pytest.mark.parametrize("q", [2, 5])
def test_a_huge_degree_meets_the_infinite_one(q):
    gamma, beta = angles(4, q)
    huge = precise.to_digits(gamma, beta, q=q, degree=10 ** (DIGITS + 5), digits=DIGITS)
    assert abs(huge - precise.to_digits(gamma, beta, q=q, digits=DIGITS)) <= SETTLED


@pytest.mark.parametrize("gamma_size", [0.01, 1, 3, 10])
@pytest.mark.parametrize("p", [2, 3, 4, 5])
def test_the_error_of_the_sk_iteration_covers_the_truth(p, gamma_size):
    for seed in range(4):
        gamma, beta = angles(p, seed, gamma_size=gamma_size)
        value, error = sk.estimate(gamma, beta)
        truth, truth_error = enclosure.estimate(gamma, beta)
        assert abs(value - truth) <= error + truth_error


def test_the_gradient_at_p_1_is_the_derivative_of_the_closed_form():
    gamma, beta = 0.37, 0.52  # ν = γ exp(−2γ²) sin 4β
    damping = math.exp(-2 * gamma**2)
    (d_gamma,), (d_beta,) = precise.gradient([gamma], [beta])
    assert d_gamma == pytest.approx((1 - 4 * gamma**2) * damping * math.sin(4 * beta), abs=1e-15)
    assert d_beta == pytest.approx(4 * gamma * damping * math.cos(4 * beta), abs=1e-15)


@pytest.mark.parametrize(("q", "degree"), [(2, None), (4, None), (3, 4), (2, 10**12)])
def test_the_gradient_predicts_a_small_step(q, degree):
    step, problem = 2.0**-40, {"q": q, "degree": degree}
    point = [x for half in angles(3, q) for x in half]
    d_gamma, d_beta = precise.gradient(point[:3], point[3:], **problem)
    for n, slope in enumerate(d_gamma + d_beta):
        ends = [[*point[:n], point[n] + move, *point[n + 1 :]] for move in (step, -step)]
        high, low = (precise.to_digits(x[:3], x[3:], **problem, digits=DIGITS) for x in ends)
        assert abs((high - low) / (ends[0][n] - ends[1][n]) - slope) <= 1e-15  # a float's rounding


def test_precision_rises_until_a_cancellation_is_resolved():
    def cancelling(mp):
        return [mp.one / 3 + mp.sin(mp.pi) * 10**60]

    (value,) = settling.settled(cancelling, digits=20, lost=0)
    assert abs(3 * value - 1) < 1e-19


@pytest.mark.parametrize("restless", [lambda mp: [mp.mpf(mp.dps)], lambda mp: [mp.nan]])
def test_digits_that_never_settle_decide_nothing(restless):
    with pytest.raises(NotImplementedError, match="had not settled"):
        settling.settled(restless, digits=20, lost=0)


def test_a_literal_sum_out_of_reach_is_refused():
    with pytest.raises(NotImplementedError, match="terms"):
        precise.iteration(*angles(4), q=4, degree=3)
