"""The boson state as a matrix product, and the two gates of a QAOA layer on it.

A chain is a list of sites, right-orthonormal and of unit norm. Gates return a new chain. The mixer
sweeps from left to right and returns the sites in reverse, so no sweep is spent on restoring the
gauge.
"""

import cmath
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import blas

from iterations.boson import fock
from iterations.boson.fock import Complex, Real

# Weights come from Gram matrices of unit trace, whose eigenvalues are noise at about 1e-16.
SMALLEST_WEIGHT = 4e-15
# A Schmidt vector of weight w, taken from a Gram matrix, is orthonormal to about this over w.
_GRAM_ROUNDING = 4e-16
# One more local state costs about as much as bond/_LOCAL_DISCOUNT more bond states. Tuned.
_LOCAL_DISCOUNT = 100.0


@dataclass(frozen=True)
class Site:
    mode: int
    tensor: Complex  # (left bond, local state, right bond)
    basis: Complex  # (Fock state, local state), orthonormal columns
    density: Complex  # the mode's reduced density matrix over the local states
    weights: Real  # the Schmidt weights of the left bond


Chain = list[Site]
# Told the bytes that the next step will add; stops the work by raising.
Checkpoint = Callable[[int], None]


def with_vacuum_mode(chain: Chain) -> Chain:
    """Add a mode, beside the one added last."""
    one = np.ones((1, 1), dtype=np.complex128)
    site = Site(len(chain), one[None], one, one, np.ones(1))
    return [site, *chain] if chain and chain[0].mode > chain[-1].mode else [*chain, site]


def displace(chain: Chain, amplitudes: Complex, *, checkpoint: Checkpoint) -> Chain:
    """Apply exp(−i Σ_l (a_l b_l + conj(a_l) b_l†)). Only the local bases move."""
    displaced = []
    for site in chain:
        amplitude = complex(amplitudes[site.mode])
        checkpoint(fock.displacement_bytes(fock.size_after(site.basis, amplitude)))
        displaced.append(replace(site, basis=fock.displace(site.basis, amplitude)))
    return displaced


def mix(chain: Chain, beta: float, *, price: float, checkpoint: Checkpoint) -> tuple[Chain, float]:
    """Apply cos β − i sin β P and truncate. Returns the chain and the weight that was discarded.

    Whatever lies right of a bond splits into its even and its odd part, which are orthogonal. So
    the doubled bond has a block-diagonal metric, (1 ± P)/2, and needs no orthogonalising sweep.
    The k-th Schmidt state of a bond is kept if its weight exceeds price·k², as its cost grows so.
    """
    parities = _right_parities(chain, checkpoint)
    # (new bond, parity of all that is to the right, old bond)
    carry = np.array([[[cmath.exp(-1j * beta)], [cmath.exp(1j * beta)]]])
    mixed = []
    for site, following in itertools.pairwise(chain):
        checkpoint(_working_bytes(site))
        basis, block = _absorb(carry, site, beta, price)
        tensor, weights, carry = _split(
            block, _metric_roots(parities.pop(), following.weights), price
        )
        mixed.append(_mirrored_site(site.mode, tensor, basis, weights))
    basis, block = _absorb(carry, chain[-1], beta, price)
    last = block[:, :, :1]  # nothing is to the right, and nothing is even
    kept = float(np.vdot(last, last).real)
    mixed.append(_mirrored_site(chain[-1].mode, last / math.sqrt(kept), basis, np.ones(1)))
    return mixed[::-1], abs(1 - kept)


def mean_annihilations(chain: Chain) -> Complex:
    """⟨b_l⟩ for each mode l."""
    means = np.empty(len(chain), dtype=np.complex128)
    for site in chain:
        means[site.mode] = fock.mean_annihilation(site.basis, site.density)
    return means


def stored_bytes(chain: Chain) -> int:
    return sum(site.tensor.nbytes + site.basis.nbytes for site in chain)


def largest_bond(chain: Chain) -> int:
    return max(len(site.weights) for site in chain)


def _working_bytes(site: Site) -> int:
    """Three arrays with one bond doubled and room to grow, and eight doubled-bond matrices."""
    return int(12 * site.tensor.nbytes + 8 * 16 * (2 * site.tensor.shape[2]) ** 2)


def _right_parities(chain: Chain, checkpoint: Checkpoint) -> list[Complex]:
    """The parity operator between the right states of each inner bond, rightmost first."""
    parities = [np.ones((1, 1), dtype=np.complex128)]
    for site in chain[:0:-1]:
        checkpoint(_working_bytes(site))
        local = site.basis.conj().T @ fock.parity(site.basis)
        left, _, right = site.tensor.shape
        flipped = local @ (site.tensor.reshape(-1, right) @ parities[-1]).reshape(site.tensor.shape)
        parities.append(flipped.reshape(left, -1) @ site.tensor.reshape(left, -1).conj().T)
    return parities[1:]


def _absorb(carry: Complex, site: Site, beta: float, price: float) -> tuple[Complex, Complex]:
    """The new local basis, and in it the block (new bond, local state, parity × old bond)."""
    left, states, right = site.tensor.shape
    basis = _local_basis(site, beta, price * math.sqrt(left * right) ** 3 / _LOCAL_DISCOUNT)
    old = site.basis[: len(basis)]
    by_parity = np.empty((basis.shape[1], 2, 2, states), dtype=np.complex128)
    by_parity[:, 0, 0] = by_parity[:, 1, 1] = basis[::2].conj().T @ old[::2]
    by_parity[:, 0, 1] = by_parity[:, 1, 0] = basis[1::2].conj().T @ old[1::2]
    block = (carry.reshape(-1, left) @ site.tensor.reshape(left, -1)).reshape(-1, 2 * states, right)
    return basis, (by_parity.reshape(-1, 2 * states) @ block).reshape(len(carry), -1, 2 * right)


def _local_basis(site: Site, beta: float, threshold: float) -> Complex:
    """The leading eigenvectors of cos²β ρ + sin²β PρP; twice that bounds the mixed state's ρ."""
    weights, vectors = np.linalg.eigh(site.density)
    root = site.basis @ (vectors * np.sqrt(np.abs(weights)))
    root = root[: fock.occupied_size(root)]
    both = np.hstack([math.cos(beta) * root, math.sin(beta) * fock.parity(root)])
    basis, amplitudes, _ = np.linalg.svd(both, full_matrices=False)
    kept = np.count_nonzero(amplitudes**2 > max(threshold, SMALLEST_WEIGHT))
    return np.ascontiguousarray(basis[:, : max(1, int(kept))], dtype=np.complex128)


def _metric_roots(parity: Complex, weights: Real) -> Complex:
    """Cholesky factors of (1 + P)/2 and (1 − P)/2, stacked.

    Both may be singular, so each direction is lifted by its own rounding error. The lift only
    steers which states are kept, and adds about one rounding error of weight to each.
    """
    lift = _GRAM_ROUNDING / weights
    halves = np.stack([parity, -parity]) / 2
    while True:
        try:
            return np.asarray(np.linalg.cholesky(halves + np.diag(0.5 + lift)), np.complex128)
        except np.linalg.LinAlgError:
            if lift.min() > 1:
                raise
            lift = 4 * lift


def _split(block: Complex, roots: Complex, price: float) -> tuple[Complex, Real, Complex]:
    """Truncate one bond. Returns the left-orthonormal tensor, its weights and the next carry."""
    left, states, doubled = block.shape
    matrix = block.reshape(-1, doubled)
    lower = blas.zherk(1.0, matrix.T).T
    gram = lower + np.tril(lower, -1).conj().T
    half = (roots.conj().transpose(0, 2, 1) @ gram.reshape(2, -1, doubled)).reshape(doubled, -1)
    weighted = roots.conj().transpose(0, 2, 1) @ half.conj().T.reshape(2, -1, doubled)
    weights, vectors = np.linalg.eigh(weighted.reshape(doubled, -1))
    weights, vectors = weights[::-1], vectors[:, ::-1]
    worth = np.maximum(price * np.arange(1, doubled + 1) ** 2, SMALLEST_WEIGHT)
    kept = max(1, int(np.count_nonzero(weights[: len(matrix)] > worth[: len(matrix)])))
    scaled = vectors[:, :kept] / np.sqrt(weights[:kept])
    tensor = matrix @ (roots @ scaled.reshape(2, -1, kept)).reshape(doubled, kept)
    carry = scaled.conj().T @ half
    return tensor.reshape(left, states, kept), weights[:kept], carry.reshape(kept, 2, -1)


def _mirrored_site(mode: int, tensor: Complex, basis: Complex, weights: Real) -> Site:
    mirrored = np.ascontiguousarray(tensor.transpose(2, 1, 0))
    densities = mirrored @ mirrored.conj().transpose(0, 2, 1)
    density = (weights @ densities.reshape(len(weights), -1)).reshape(densities.shape[1:])
    return Site(mode, mirrored, basis, density / weights.sum(), weights)
