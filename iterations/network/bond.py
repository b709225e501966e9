"""Truncating a bond that a layer has doubled.

A bond has as many even states as odd ones, the even first. After a layer each parity has one state
for every old state of either parity. On one side of the bond, the plain side, both parities have
the same Gram matrix. The other side holds the gates, and comes out orthonormal.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from iterations.network.tensors import Share, Tensor

# A lighter state, as a share of the whole, is rounding noise.
SMALLEST_WEIGHT = 1e-15


@dataclass(frozen=True)
class Cut:
    """What the tensor on each side absorbs, as [new parity, old state, new state]."""

    plain: Tensor
    gated: Tensor
    discarded: float  # the share of the weight that is lost


@dataclass(frozen=True)
class Truncation:
    """How one layer cuts its bonds."""

    bond: int  # the most states that a bond keeps, half of each parity
    precision: type  # of the tensors. Gram matrices are always decomposed in double precision
    share: Share

    def cut(self, plain: Tensor, gated: Sequence[Tensor]) -> Cut:
        """Keep the heaviest Schmidt states, given the Gram matrices."""
        factor = _factor(plain)

        def schmidt_states(gram: Tensor) -> tuple[Tensor, Tensor]:
            weights, states = np.linalg.eigh(factor.T @ gram @ factor.conj())
            return weights[::-1], states[:, ::-1]

        weights, states = map(np.array, zip(*self.share(schmidt_states, gated), strict=True))
        total = weights.sum()
        real = weights > SMALLEST_WEIGHT * total
        kept = min(self.bond // 2, real.sum(axis=1).max())
        scales = real[:, :kept] / np.sqrt(np.where(real, weights, 1)[:, :kept])
        combinations = factor @ (states[:, :, :kept].conj() * scales[:, None])
        return Cut(
            plain=(np.array(gated) @ combinations.conj() / np.sqrt(total)).astype(self.precision),
            gated=combinations.astype(self.precision),
            discarded=float(weights[:, kept:][real[:, kept:]].sum() / total),
        )


def _factor(gram: Tensor) -> Tensor:
    """L with L L† = gram, and no more columns than its rank."""
    from scipy.linalg.lapack import zpstrf

    triangle, pivots, rank, _ = zpstrf(gram, tol=1e-3 * SMALLEST_WEIGHT, lower=True)
    factor = np.empty((len(gram), rank), dtype=np.complex128)
    factor[pivots - 1] = np.tril(triangle[:, :rank])
    return factor


def with_gate(gram: Tensor, angle: float) -> list[Tensor]:
    """The Gram matrix of each new parity, on the side that holds cos + i sin Z⋯Z.

    A state that keeps its parity takes the cosine, and one that changes it takes the sine.
    """
    return [row[:, None] * gram * row.conj() for row in gate(angle, len(gram))]


def gate(angle: float, states: int) -> Tensor:
    """Its amplitudes, as [new parity, old state]."""
    cosine, sine = np.cos(angle), 1j * np.sin(angle)
    return np.repeat([[cosine, sine], [sine, cosine]], states // 2, axis=1)
