"""The value is within its error estimate of an independent one, at kind and hostile angles."""

import math

import numpy as np
import pytest

import iterations
from iterations import boson
from iterations.boson import covariance
from iterations.boson.evolution import evolve
from reference import closed_form, enclosure

GAMMA = np.array([0.27, 0.51, 0.56, 0.61, 0.67, 0.72])
BETA = np.array([0.61, 0.48, 0.41, 0.33, 0.24, 0.12])


def changed(angles, **layers):
    result = angles.copy()
    for name, angle in layers.items():
        result[int(name.removeprefix("at"))] = angle
    return result


HOSTILE = {
    "all zero": (0 * GAMMA, 0 * BETA),
    "no gamma": (0 * GAMMA, BETA),
    "no beta": (GAMMA, 0 * BETA),
    "some gamma zero": (changed(GAMMA, at0=0, at3=0), BETA),
    "last gamma zero": (changed(GAMMA, at5=0), BETA),
    "some beta zero": (GAMMA, changed(BETA, at0=0, at2=0, at5=0)),
    "beta multiples of pi/2": (GAMMA, changed(BETA, at1=math.pi / 2, at3=-math.pi)),
    "every beta pi/4": (GAMMA / 10, np.full(6, math.pi / 4)),
    "huge beta": (GAMMA, BETA + 1000 * math.pi),
    "echo": (np.array([3.0, -3.0, 0.4]), np.array([1e-3, 0.5, 0.3])),
    "large gamma": (4 * GAMMA, BETA),
    "one large gamma": (changed(GAMMA, at2=6), BETA),
    **{f"all gamma {s:g}": (s * GAMMA, BETA) for s in (1e-6, 1e-2, 1e-1)},
    **{f"all beta {s:g}": (GAMMA, s * BETA) for s in (1e-6, 1e-2)},
    **{f"gamma {s:g}": (changed(GAMMA, at0=s, at3=-s), BETA) for s in (1e-8, 1e-5, 1e-3)},
    **{
        f"beta {s:g} from singular": (GAMMA, changed(BETA, at1=s, at3=math.pi / 2 - s))
        for s in (1e-8, 1e-6, 1e-4, 1e-2)
    },
}


def assert_within_estimate(gamma, beta, *, q, exact, accuracy=1e-6):
    nu, error = boson.estimate(gamma, beta, q=q, accuracy=accuracy)
    assert abs(nu - exact) <= error <= accuracy


@pytest.mark.parametrize("q", [2, 3, 6, 20])
@pytest.mark.parametrize("gamma", [-0.3, 0.5, 1.5])
def test_one_layer_meets_the_closed_form(q, gamma):
    assert_within_estimate([gamma], [0.02], q=q, exact=closed_form.nu([gamma], [0.02], q=q))


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_angles(name, q):
    gamma, beta = HOSTILE[name]
    assert_within_estimate(gamma, beta, q=q, exact=enclosure.nu(gamma, beta, q=q))


@pytest.mark.parametrize("seed", range(15))
def test_random_angles(seed):
    random = np.random.default_rng([31, seed])
    p, q = int(random.integers(2, 10)), 2 + seed % 5
    gamma, beta = random.uniform(-0.8, 0.8, p), random.uniform(-math.pi, math.pi, p)
    assert_within_estimate(gamma, beta, q=q, exact=iterations.nu(gamma, beta, q=q))


@pytest.mark.parametrize("accuracy", [1e-3, 1e-5, 1e-7])
def test_the_accuracy_asked_is_met(accuracy):
    layers = np.linspace(0, 5, 12)
    gamma, beta = (np.interp(layers, range(6), angles) for angles in (0.8 * GAMMA, BETA))
    assert_within_estimate(gamma, beta, q=2, exact=iterations.nu(gamma, beta), accuracy=accuracy)


@pytest.mark.parametrize("accuracy", [1e-2, 1e-4, 1e-6])
@pytest.mark.parametrize("q", [2, 4])
def test_modes_as_worn_as_at_p_80_leave_the_estimate_honest(monkeypatch, q, accuracy):
    monkeypatch.setattr(covariance, "_YOUTH", 0.8)
    gamma, beta = np.linspace(0.1, 0.6, 12), np.linspace(0.5, 0.05, 12)
    exact = iterations.nu(gamma, beta, q=q)
    assert_within_estimate(gamma, beta, q=q, exact=exact, accuracy=accuracy)


def linear_ramp(p, gamma, beta):
    shares = (np.arange(p) + 0.5) / p
    return gamma * shares, beta * (1 - shares)


@pytest.mark.parametrize("q", [2, 4])
def test_probes_move_nu_by_less_than_the_estimate_allows(q):
    gamma, beta = linear_ramp(14, 0.15, 0.6)
    done = evolve(gamma, beta, q=q, price=1e-14, probe=3e-4, watcher=max)
    assert done.dephasing == pytest.approx(14 * 3e-4**2)
    assert done.misfit < 1e-9
    assert abs(done.nu - iterations.nu(gamma, beta, q=q)) < 2 * done.dephasing


@pytest.mark.slow
def test_a_deep_ramp_does_not_stall():
    gamma, beta = linear_ramp(45, 0.15, 0.6)
    rough, error = boson.estimate(gamma, beta, accuracy=1e-4)
    fine, least_error = boson.estimate(gamma, beta, accuracy=2e-6)
    assert least_error <= 2e-6
    assert abs(rough - fine) <= error


@pytest.mark.parametrize("q", [100, 1000])
def test_large_q_magnifies_the_error_and_the_estimate(q):
    beta = BETA / math.sqrt(q)
    exact = enclosure.nu(GAMMA, beta, q=q)
    for accuracy in 1e-3, 1e-6:
        nu, error = boson.estimate(GAMMA, beta, q=q, accuracy=accuracy)
        assert abs(nu - exact) <= error


def test_three_passes_that_share_an_error_at_large_q():
    gamma = [0.249125, 0.456363, 0.557885, 0.346595, 0.584649]
    gamma += [0.574206, 0.411425, 0.650847, 0.162235, 0.258534]
    beta = [0.00288833, 0.01007112, 0.0069003, 0.00511553, 0.00830966]
    beta += [0.00490422, 0.00896765, 0.00162256, 0.00127284, 0.00580414]
    nu, error = boson.estimate(gamma, beta, q=884, accuracy=3e-5)
    assert abs(nu - iterations.nu(gamma, beta, q=884)) <= error


@pytest.mark.parametrize("accuracy", np.geomspace(2e-7, 2e-5, 5))
def test_passes_that_drop_the_same_state(accuracy):
    gamma, beta = [0.19963, -0.03407, -0.14566, 0.67134], [1.45781, -2.77825, 1.99121, -0.32429]
    exact = enclosure.nu(gamma, beta, q=4)
    assert_within_estimate(gamma, beta, q=4, exact=exact, accuracy=accuracy)


def test_an_accuracy_below_rounding_is_not_claimed():
    nu, error = boson.estimate(GAMMA, BETA, accuracy=1e-15)
    assert abs(nu - enclosure.nu(GAMMA, BETA)) <= error
    assert 1e-15 < error < 1e-7


def test_a_mode_displaced_over_many_layers():
    gamma, beta = np.full(5, 3.0), np.full(5, 0.05)
    assert_within_estimate(gamma, beta, q=2, exact=enclosure.nu(gamma, beta))


def test_gamma_past_the_fock_space_is_refused():
    with pytest.raises(iterations.TooLarge, match="gamma is too large"):
        boson.estimate([0.3, 1e9], [0.4, 0.2])


def test_q_past_the_calibration_is_refused():
    assert boson.seconds(6, q=10**6) == math.inf
    with pytest.raises(iterations.TooLarge, match="limit of q"):
        boson.estimate(GAMMA, BETA / 1000, q=10**6)


def test_finite_degree_is_out_of_reach():
    with pytest.raises(NotImplementedError, match="infinite degree"):
        boson.estimate(GAMMA, BETA, degree=3)


@pytest.mark.parametrize(
    "bad",
    [{"accuracy": 0}, {"accuracy": math.nan}, {"seconds": -1}, {"seconds": math.nan}, {"q": 1}],
)
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        boson.estimate(GAMMA, BETA, **bad)
