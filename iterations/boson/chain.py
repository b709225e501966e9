"""The boson state as a matrix product, and the two gates of a QAOA layer on it.

A chain is a list of sites, right-orthonormal and of unit norm. Gates return a new chain. The mixer
sweeps from left to right and returns the sites in reverse, so no sweep is spent on restoring the
gauge.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from iterations.boson import bond, fock
from iterations.boson.fock import Complex, Real
from iterations.runtime.chunks import side_by_side

# One more local state costs about as much as bond/_LOCAL_DISCOUNT more bond states. Tuned.
_LOCAL_DISCOUNT = 100.0
# With fewer entries in a site's tensor, handing work to a second thread costs more than it saves.
_SHARED_FROM_ENTRIES = 12_000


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
    """Apply cos β − i sin β P and truncate. Returns the chain and the weight that was discarded."""
    parities = _right_parities(chain, checkpoint)
    # (new bond, parity of all that is to the right, old bond)
    carry = np.array([[[cmath.exp(-1j * beta)], [cmath.exp(1j * beta)]]])
    mixed: Chain = []
    unfinished: list[Callable[[], Site]] = []

    def prepare(index: int) -> tuple[Complex, Complex]:
        """What does not wait for the bond being cut: the site before it, and the one after."""
        if unfinished:
            mixed.append(unfinished.pop()())
        weights = chain[index + 1].weights if index + 1 < len(chain) else np.ones(1)
        return _local_basis(chain[index], beta, price), bond.metric_roots(parities.pop(), weights)

    basis, roots = prepare(0)
    for index, site in enumerate(chain[:-1]):
        checkpoint(_working_bytes(site))
        block, gram = _absorb(carry, site, basis)
        cutting = partial(bond.cut, gram, roots, price=price, most=len(carry) * basis.shape[1])
        finish = partial(_mirrored_site, site.mode, basis, block)
        cut, (basis, roots) = side_by_side(
            cutting, partial(prepare, index + 1), shared=_is_large(site)
        )
        unfinished.append(partial(finish, cut))
        carry = cut.carry
    mixed += [finish() for finish in unfinished]
    block, _ = _absorb(carry, chain[-1], basis)
    last = block[:, :, :1]  # nothing is to the right, and nothing is even
    kept = float(np.vdot(last, last).real)
    mixed.append(_site(chain[-1].mode, last / math.sqrt(kept), basis, np.ones(1)))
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
    """Four arrays with one bond doubled and room to grow, and twelve doubled-bond matrices."""
    return int(16 * site.tensor.nbytes + 12 * 16 * (2 * site.tensor.shape[2]) ** 2)


def _is_large(site: Site) -> bool:
    return site.tensor.size >= _SHARED_FROM_ENTRIES


def _by_rows(work: Callable[[slice], Complex], rows: int, site: Site) -> tuple[Complex, ...]:
    """The split depends on the site alone, so any number of threads gives the same bits."""
    if rows < 2 or not _is_large(site):
        return (work(slice(rows)),)
    first, second = slice(rows // 2), slice(rows // 2, rows)
    return side_by_side(partial(work, first), partial(work, second), shared=True)


def _right_parities(chain: Chain, checkpoint: Checkpoint) -> list[Complex]:
    """The parity operator between the right states of each site, rightmost first."""
    parities = [np.ones((1, 1), dtype=np.complex128)]
    for site in chain[:0:-1]:
        checkpoint(_working_bytes(site))
        parities.append(_parity_with(site, parities[-1]))
    return parities


def _parity_with(site: Site, parity: Complex) -> Complex:
    left, states, right = site.tensor.shape
    local = site.basis.conj().T @ fock.parity(site.basis)
    adjoint = site.tensor.reshape(left, -1).conj().T

    def some_rows(rows: slice) -> Complex:
        flipped = local @ (site.tensor[rows].reshape(-1, right) @ parity).reshape(-1, states, right)
        product: Complex = flipped.reshape(len(flipped), -1) @ adjoint
        return product

    return np.concatenate(_by_rows(some_rows, left, site))


def _absorb(carry: Complex, site: Site, basis: Complex) -> tuple[Complex, Complex]:
    """The block (new bond, state of `basis`, parity × old bond), and its Gram matrix."""
    left, states, right = site.tensor.shape
    old = site.basis[: len(basis)]
    by_parity = np.empty((basis.shape[1], 2, 2, states), dtype=np.complex128)
    by_parity[:, 0, 0] = by_parity[:, 1, 1] = basis[::2].conj().T @ old[::2]
    by_parity[:, 0, 1] = by_parity[:, 1, 0] = basis[1::2].conj().T @ old[1::2]
    block = np.empty((len(carry), 2 * basis.shape[1], right), dtype=np.complex128)

    def some_rows(rows: slice) -> Complex:
        carried = carry[rows].reshape(-1, left) @ site.tensor.reshape(left, -1)
        local = by_parity.reshape(-1, 2 * states)
        np.matmul(local, carried.reshape(-1, 2 * states, right), out=block[rows])
        return bond.gram(block[rows].reshape(-1, 2 * right))

    gram, *others = _by_rows(some_rows, len(carry), site)
    return block.reshape(len(carry), -1, 2 * right), sum(others, start=gram)


def _local_basis(site: Site, beta: float, price: float) -> Complex:
    """The leading eigenvectors of cos²β ρ + sin²β PρP; twice that bounds the mixed state's ρ."""
    left, _, right = site.tensor.shape
    threshold = price * math.sqrt(left * right) ** 3 / _LOCAL_DISCOUNT
    weights, vectors = np.linalg.eigh(site.density)
    root = site.basis @ (vectors * np.sqrt(np.abs(weights)))
    root = root[: fock.occupied_size(root)]
    both = np.hstack([math.cos(beta) * root, math.sin(beta) * fock.parity(root)])
    basis, amplitudes, _ = np.linalg.svd(both, full_matrices=False)
    kept = np.count_nonzero(amplitudes**2 > max(threshold, bond.SMALLEST_WEIGHT))
    return np.ascontiguousarray(basis[:, : max(1, int(kept))], dtype=np.complex128)


def _mirrored_site(mode: int, basis: Complex, block: Complex, cut: bond.Cut) -> Site:
    left, states, doubled = block.shape
    tensor = cut.left_states(block.reshape(-1, doubled)).reshape(left, states, -1)
    return _site(mode, tensor, basis, cut.weights)


def _site(mode: int, tensor: Complex, basis: Complex, weights: Real) -> Site:
    mirrored = np.ascontiguousarray(tensor.transpose(2, 1, 0))
    densities = mirrored @ mirrored.conj().transpose(0, 2, 1)
    density = (weights @ densities.reshape(len(weights), -1)).reshape(densities.shape[1:])
    return Site(mode, mirrored, basis, density / weights.sum(), weights)
