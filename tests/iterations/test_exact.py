import math

import numpy as np
import pytest

import iterations
from iterations import exact
from reference import enclosure, extended, precise
from tests.samples import paper_angles, random_angles

AGREEMENT = 1e-12  # the bar for every reference but the statevector


def reference_nu(gamma, beta, *, q, degree):
    return (enclosure if degree is None else extended).nu(gamma, beta, q=q, degree=degree)


# From an independent prototype of the blip sum, to twelve decimals.
@pytest.mark.parametrize(
    ("p", "expected"),
    [(1, 0.303265329856), (4, 0.515678820506), (11, 0.640799902227), (17, 0.677335803629),
     (20, 0.687890559023)],
)  # fmt: skip
def test_values_at_the_papers_angles(p, expected):
    assert iterations.nu(*paper_angles(p)) == pytest.approx(expected, abs=5e-13)


@pytest.mark.parametrize("p", range(12, 19))
def test_every_way_of_cutting_the_tree_sums_each_prefix_once(p):
    """Splitting a phase layer in two, with β = 0 between, deepens the tree and changes nothing."""
    gamma, beta = random_angles(9)
    expected = enclosure.nu(gamma, beta, q=3)
    for layer in range(p - 9):
        at = len(gamma) - 1 - 2 * layer
        gamma[at : at + 1] = 0.3 * gamma[at], 0.7 * gamma[at]
        beta.insert(at, 0.0)
    assert iterations.nu(gamma, beta, q=3) == pytest.approx(expected, abs=AGREEMENT)


@pytest.mark.parametrize("degree", [None, 2, 3, 1000, 10**12])
@pytest.mark.parametrize("q", [2, 5])
@pytest.mark.parametrize(
    ("gamma", "beta"),
    [
        ([0.0] * 3, [0.0] * 3),
        ([-0.4, 0.0, 0.6], [0.3, -0.2, -0.5]),
        ([0.4, 0.5, 0.6], [math.pi / 2, math.pi / 4, 0.3]),
        ([1e-9, 1e-300, 1e-9], [0.3, 1e-12, 0.2]),
        ([10.0, -10.0, 10.0, -9.7, 0.4], [0.01, 0.0, 0.02, 0.4, 0.3]),
        ([5.0] * 7, [0.05] * 7),
        ([0.4, 100.3, -100.0, 0.5], [0.5, 1e-4, 0.4, 0.3]),
    ],
)
def test_hard_angles_give_the_right_value_within_the_stated_error(gamma, beta, q, degree):
    value, error = exact.estimate(gamma, beta, q=q, degree=degree)
    assert abs(value - reference_nu(gamma, beta, q=q, degree=degree)) <= error < 1e-9


def test_angles_at_which_single_factors_overflow():
    gamma, beta = [5.0] * 9, [0.05] * 9
    assert iterations.nu(gamma, beta) == pytest.approx(enclosure.nu(gamma, beta), abs=AGREEMENT)


@pytest.mark.parametrize(("q", "degree"), [(2, 3), (7, 8), (3, 10**9), (2, 10**12)])
def test_finite_degree_past_one_block(q, degree):
    gamma, beta = random_angles(8, size=0.5)
    expected = extended.nu(gamma, beta, q=q, degree=degree)
    assert iterations.nu(gamma, beta, q=q, degree=degree) == pytest.approx(expected, abs=AGREEMENT)


def test_angles_beyond_double_precision_are_refused():
    with pytest.raises(ValueError, match="double precision cannot give"):
        iterations.nu([0.4, 1e9 + 0.3, -1e9], [0.5, 0.0, 0.3])


@pytest.mark.parametrize(
    ("p", "q", "degree", "size"),
    [(1, 2, None, 0.7), (5, 3, None, 0.7), (4, 2, None, 0.7), (1, 2, 2, 0.7), (3, 2, 3, 0.7),
     (3, 5, 10**9, 0.7), (4, 3, 4, 0.7), (2, 2, 2, 3.0)],
)  # fmt: skip
def test_gradient_against_mpmath(p, q, degree, size):
    gamma, beta = random_angles(p, size=size)
    value, *slopes = iterations.nu_and_gradient(gamma, beta, q=q, degree=degree)
    assert value == iterations.nu(gamma, beta, q=q, degree=degree)
    expected = precise.gradient(gamma, beta, q=q, degree=degree)
    np.testing.assert_allclose(slopes, expected, rtol=0, atol=AGREEMENT)


def test_gradient_with_logarithmic_weights_against_mpmath():
    gamma, beta = [0.4, 12.3, -12.0, 0.5], [0.5, 0.01, 0.4, 0.3]
    _, *slopes = iterations.nu_and_gradient(gamma, beta)
    np.testing.assert_allclose(slopes, precise.gradient(gamma, beta), rtol=1e-11, atol=AGREEMENT)


@pytest.mark.parametrize(("p", "q", "degree"), [(15, 3, None), (11, 3, 4), (10, 2, 10**6)])
def test_gradient_over_many_chunks_against_differences(p, q, degree):
    angles, direction = np.array(paper_angles(p)), np.array(random_angles(p))
    _, *slopes = iterations.nu_and_gradient(*angles, q=q, degree=degree)
    step = 1e-4
    values = [
        iterations.nu(*angles + n * step * direction, q=q, degree=degree) for n in (-2, -1, 1, 2)
    ]
    difference = np.dot(values, [1, -8, 8, -1]) / (12 * step)
    assert np.vdot(slopes, direction) == pytest.approx(difference, abs=1e-10)  # ulps over the step


@pytest.mark.parametrize("function", [iterations.nu, iterations.nu_and_gradient])
@pytest.mark.parametrize(
    ("gamma", "beta", "graph", "cause"),
    [
        ([], [], {}, "gamma is empty"),
        ([0.1], [0.1, 0.2], {}, "gamma has 1 angles and beta has 2"),
        ([0.1, math.nan], [0.1, 0.2], {}, "gamma of layer 2 is nan"),
        ([0.1], [math.inf], {}, "beta of layer 1 is inf"),
        ([1e200], [0.1], {}, "at most"),
        ([1j], [0.1], {}, "real numbers"),
        (["a"], [0.1], {}, "real numbers"),
        ([[0.1], [0.1, 0.2]], [0.1], {}, "real numbers"),
        (0.1, 0.1, {}, "flat list"),
        ([0.1], [0.1], {"q": 1}, "q must be a whole number from 2"),
        ([0.1], [0.1], {"q": 2.5}, "q must be a whole number"),
        ([0.1], [0.1], {"degree": 1}, "degree must be a whole number from 2"),
        ([0.1], [0.1], {"degree": math.nan}, "degree must be a whole number"),
        ([0.1] * 25, [0.1] * 25, {"degree": 3}, "needs .* GB of memory"),
        ([0.1] * 99, [0.1] * 99, {"degree": 3}, "bytes of memory"),
        ([0.1] * 99, [0.1] * 99, {}, "too deep"),
    ],
)
def test_bad_input_is_refused_with_its_cause(function, gamma, beta, graph, cause):
    with pytest.raises(ValueError, match=cause):
        function(gamma, beta, **graph)


def test_inputs_are_left_alone_and_may_be_any_real_arrays():
    gamma, beta = np.array([1, 0, 2, 0])[::2], np.array([0.25, 0.5], np.float32)
    value = iterations.nu(gamma, beta, q=np.int32(3), degree=4.0)
    assert value == iterations.nu([1.0, 2.0], (0.25, 0.5), q=3, degree=4)
    assert (gamma.tolist(), beta.tolist()) == ([1, 2], [0.25, 0.5])
