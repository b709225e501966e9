"""The matrix product gates against a literal sum of coherent states."""

import itertools
import tracemalloc

import numpy as np
import pytest
from scipy.special import gammaln

from iterations.boson import chain, fock
from iterations.boson.eigenpairs import leading_eigenpairs

# Products of a few dozen unitary matrices, each right to about 1e-16 times its size.
ROUNDING = 1e-11


def coherent(alpha, size):
    n = np.arange(size)
    return np.exp(-(abs(alpha) ** 2) / 2 + n * np.log(alpha + 0j) - gammaln(n + 1) / 2)


@pytest.mark.parametrize("amplitude", [1e-9, 0.1j, 0.6 - 0.8j, -3, 8 + 1j, 25j])
def test_a_displaced_vacuum_is_coherent(amplitude):
    state = fock.displace(np.ones((1, 1), dtype=complex), amplitude)[:, 0]
    expected = coherent(-1j * np.conj(amplitude), len(state))
    assert np.abs(state - expected).max() < ROUNDING


def literal_means(amplitudes, beta):
    """Each choice of 1 or P in each mixer leaves one coherent state."""
    weights, centres = [], []
    for flips in itertools.product([False, True], repeat=len(beta)):
        weight, centre = 1, np.zeros(len(beta), dtype=complex)
        for row, angle, flip in zip(amplitudes, beta, flips, strict=True):
            step = -1j * row.conj()
            weight *= np.exp(1j * np.vdot(centre, step).imag)
            weight *= -1j * np.sin(angle) if flip else np.cos(angle)
            centre = -(centre + step) if flip else centre + step
        weights.append(weight)
        centres.append(centre)
    centres = np.array(centres)
    weights = np.array(weights) * np.exp(-(abs(centres) ** 2).sum(axis=1) / 2)
    return weights.conj() @ np.exp(centres.conj() @ centres.T) @ (weights[:, None] * centres)


def evolved(amplitudes, beta, price):
    state, losses = [], []
    for row, angle in zip(amplitudes, beta, strict=True):
        state = chain.displace(chain.with_vacuum_mode(state), row, checkpoint=int)
        state, lost = chain.mix(state, angle, price=price, checkpoint=int)
        losses.append(lost)
    return state, sum(losses)


@pytest.fixture
def layers():
    random = np.random.default_rng(5)
    return np.tril(random.normal(size=(5, 5, 2)) @ [0.6, 0.6j]), random.uniform(-1.5, 1.5, 5)


@pytest.mark.parametrize("shared_from", [0, 10**9], ids=["in halves", "whole"])
def test_untruncated_gates_are_exact(layers, shared_from, monkeypatch):
    monkeypatch.setattr(chain, "_SHARED_FROM_ENTRIES", shared_from)
    state, lost = evolved(*layers, price=0)
    assert lost < ROUNDING
    assert np.abs(chain.mean_annihilations(state) - literal_means(*layers)).max() < ROUNDING


def test_truncation_reports_its_loss_and_keeps_the_gauge(layers):
    state, lost = evolved(*layers, price=1e-5)
    assert chain.largest_bond(state) < chain.largest_bond(evolved(*layers, price=0)[0])
    assert (
        ROUNDING
        < np.abs(chain.mean_annihilations(state) - literal_means(*layers)).max()
        < lost**0.5
    )
    for site in state:
        rows = site.tensor.reshape(len(site.tensor), -1)
        assert np.abs(rows @ rows.conj().T - np.eye(len(rows))).max() < ROUNDING


@pytest.mark.parametrize(("size", "least", "kept"), [(2, 0, 2), (2, 9, 1), (90, 1e-6, 20)])
def test_the_leading_eigenpairs_of_a_known_spectrum(size, least, kept):
    axes, _ = np.linalg.qr(np.random.default_rng(3).normal(size=(size, size, 2)) @ [1, 1j])
    spectrum = 0.5 ** np.arange(size)
    matrix = (axes * spectrum) @ axes.conj().T
    values, vectors = leading_eigenpairs(matrix, above=np.full(size, least))
    assert values == pytest.approx(spectrum[:kept], abs=1e-14)
    assert np.abs(axes[:, :kept].conj().T @ vectors) == pytest.approx(np.eye(kept), abs=1e-8)


def test_a_mixer_takes_no_more_memory_than_it_announces():
    random = np.random.default_rng(6)
    amplitudes = np.tril(random.normal(size=(11, 11, 2)) @ [0.2, 0.2j])
    state, _ = evolved(amplitudes[:-1], np.full(10, 0.5), price=1e-14)
    state = chain.displace(chain.with_vacuum_mode(state), amplitudes[-1], checkpoint=int)
    announced = []
    tracemalloc.start()
    try:
        mixed, _ = chain.mix(state, 0.5, price=1e-14, checkpoint=announced.append)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    allowed = max(announced) + chain.stored_bytes(mixed)
    assert allowed / 4 < peak < allowed
