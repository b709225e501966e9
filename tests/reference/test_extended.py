import numpy as np
import pytest

from reference import aer, enclosure, extended, precise
from reference.extended import double_double as wide
from reference.extended import iteration
from reference.precise import convolution
from reference.settling import context
from tests.reference.samples import angles

mp = context(60)
ROUNDINGS = 2.0**-100  # some tens of roundings of a double-double


def test_arithmetic_holds_thirty_digits():
    x, y = ([mp.expj(mp.sqrt(n)) for n in range(start, start + 8)] for start in (2, 20))
    a, b = wide.from_mpmath(x), wide.from_mpmath(y)
    for computed, expected in [
        (wide.add(a, b), np.add(x, y)),
        (wide.multiply(a, b), np.multiply(x, y)),
        (wide.outer(a, b), np.multiply.outer(x, y).ravel()),
        (wide.power(a, 11), np.power(x, 11)),
        (wide.walsh_hadamard(a.copy()), convolution.walsh_hadamard(x)),
    ]:
        for index, value in enumerate(expected):
            assert abs(wide.to_mpmath(mp, computed, index=index) - value) < ROUNDINGS


@pytest.mark.parametrize(
    ("p", "q", "degree", "gamma_size"),
    [
        (2, 2, 2, 1),
        (3, 3, 4, 1),
        (4, 7, 10**12, 1),
        (4, 2, 10**15, 3),
        (4, 5, 8, 12),
        (5, 6, 8, 1),
        pytest.param(6, 3, 10**12, 2, marks=pytest.mark.slow),
        pytest.param(7, 7, 8, 1, marks=pytest.mark.slow),
    ],
)
def test_the_noise_moves_the_value_further_than_rounding_does(p, q, degree, gamma_size):
    """The ground for the error estimate, checked below the float that hides it."""
    problem = {"q": q, "degree": degree}
    gamma, beta = angles(p, q, gamma_size=gamma_size)
    truth = precise.to_digits(gamma, beta, **problem, digits=40)
    value = iteration.finite_degree(gamma, beta, **problem)
    disturbed = iteration.finite_degree(gamma, beta, **problem, noise=extended.NOISE)
    assert abs(value - truth) < abs(disturbed - value) / 10
    rounded, error = extended.estimate(gamma, beta, **problem)
    assert abs(truth - rounded) <= error < 1e-12


def test_it_holds_at_depth_where_the_plain_iteration_collapses():
    # ((q − 1) D)^p is 1e117 here. The gap to infinite degree is O(1/D).
    gamma, beta = angles(8)
    value = extended.nu(gamma, beta, q=5, degree=10**14)
    assert abs(value - enclosure.nu(gamma, beta, q=5)) < 1e-12


def test_it_gives_the_circuits_value_at_depth():
    gamma, beta = angles(7)
    on_aer, error = aer.estimate(gamma, beta, degree=2)
    assert abs(extended.nu(gamma, beta, degree=2) - on_aer) <= error
