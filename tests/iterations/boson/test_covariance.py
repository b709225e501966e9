"""The readout, on the means that a known G would give."""

import numpy as np

from iterations.boson.covariance import Covariance

P = 50
GAMMA = np.full(P, 0.35)


def known_correlations():
    """A spin that forgets slowly: a smooth spectrum, so the readout is ill-conditioned."""
    lags = np.subtract.outer(np.arange(P + 1), np.arange(P + 1))
    return 0.99 * np.exp(-((lags / 6) ** 2) + 0.2j * lags) + 0.01 * np.eye(P + 1)


def largest_error(*, noise, discarded):
    correlations = known_correlations()
    couplings = np.zeros((P, P), dtype=complex)
    static = noise * np.random.default_rng(2).normal(size=(P, 2)) @ [1, 1j]
    covariance, errors = Covariance(GAMMA, q=2), []
    for size in range(1, P + 1):
        couplings[size - 1, :size] = covariance.amplitudes(size - 1)
        column = correlations[:size, size]
        means = -1j * (couplings[:size, :size].T @ column).conj()
        means += static[:size] * (np.arange(size)[::-1] / P) ** 4
        errors.append(np.abs(covariance.extend(means, discarded=discarded) - column).max())
    return max(errors)


def test_exact_means_give_the_correlations_back():
    assert largest_error(noise=0, discarded=0) < 1e-10


def test_noise_in_the_old_modes_is_damped():
    assert 3 * largest_error(noise=1e-3, discarded=1e-4) < largest_error(noise=1e-3, discarded=0)
