"""Truncating one doubled bond, from the Gram matrix of its left side and the parity of its right.

Whatever lies right of a bond splits into its even and its odd part, which are orthogonal. So the
doubled bond has a block-diagonal metric, (1 ± P)/2, and needs no orthogonalising sweep.
"""

from dataclasses import dataclass

import numpy as np

from iterations.boson.eigenpairs import leading_eigenpairs
from iterations.boson.fock import Complex, Real

# Weights come from Gram matrices of unit trace, whose eigenvalues are noise at about 1e-16.
SMALLEST_WEIGHT = 4e-15
# A Schmidt vector of weight w, taken from a Gram matrix, is orthonormal to about this over w.
_GRAM_ROUNDING = 4e-16


@dataclass(frozen=True)
class Cut:
    weights: Real  # of the Schmidt states that are kept, largest first
    vectors: Complex  # (parity, old bond, new bond), each over the root of its weight
    roots: Complex  # see metric_roots
    carry: Complex  # (new bond, parity, old bond): what the next site takes over

    def left_states(self, block: Complex) -> Complex:
        """The orthonormal Schmidt vectors of the block whose Gram matrix was cut."""
        states: Complex = block @ (self.roots @ self.vectors).reshape(-1, len(self.weights))
        return states


def gram(block: Complex) -> Complex:
    """block† block, in half the work: numpy sees that a real product is symmetric."""
    parts = block.view(np.float64)
    products = (parts.T @ parts).view(np.complex128)
    result: Complex = products[::2] - 1j * products[1::2]
    return result


def metric_roots(parity: Complex, weights: Real) -> Complex:
    """Cholesky factors of (1 + P)/2 and (1 − P)/2, stacked.

    Both may be singular, so each direction is lifted by its own rounding error. The lift only
    steers which states are kept, and adds about one rounding error of weight to each.
    """
    lift = _GRAM_ROUNDING / weights
    halves = np.multiply.outer([0.5, -0.5], parity)
    while True:
        try:
            return np.asarray(np.linalg.cholesky(halves + np.diag(0.5 + lift)), np.complex128)
        except np.linalg.LinAlgError:
            if lift.min() > 1:
                raise
            lift = 4 * lift


def cut(gram: Complex, roots: Complex, *, price: float, most: int) -> Cut:
    """Keep the k-th Schmidt state if its weight exceeds price·k², as its cost grows so."""
    size = len(gram)
    adjoints = roots.conj().transpose(0, 2, 1)
    half = (adjoints @ gram.reshape(2, -1, size)).reshape(size, size)
    weighted = (adjoints @ half.conj().T.reshape(2, -1, size)).reshape(size, size)
    worth = np.maximum(price * np.arange(1, min(size, most) + 1) ** 2, SMALLEST_WEIGHT)
    weights, vectors = leading_eigenpairs(weighted, above=worth)
    vectors /= np.sqrt(weights)
    kept = len(weights)
    carry = (vectors.conj().T @ half).reshape(kept, 2, -1)
    return Cut(weights, vectors.reshape(2, -1, kept), roots, carry)
