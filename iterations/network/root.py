"""The top tensor of a vertex, for spin up. It is dense, with two or three bonds.

The total parity of its bonds is the spin in the X basis, so the mixer is a phase on each entry.
"""

import functools
import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from iterations.network.tensors import PARITIES, Share, Tensor, applied, gram

# Three bonds of one name make the tensor symmetric. It is then worked in slabs, each only as far as
# the diagonal. Thinner slabs than this slow the matrix products by more than they save.
_SLAB = 16


def gram_on(root: Tensor, axis: int, *, symmetric: bool, share: Share) -> Tensor:
    """The Gram matrix of all that is above one bond."""
    if not symmetric:
        opened = np.ascontiguousarray(np.moveaxis(root, axis, -1))
        return _total(share(gram, np.split(opened, 2)))

    def of_slab(slab: slice) -> Tensor:
        return gram(root[slab, slab]) + 2 * gram(root[slab, slab.stop :])

    return _total(share(of_slab, _slabs(len(root))))


def renewed(
    root: Tensor, matrices: Sequence[Tensor], beta: float, *, symmetric: bool, share: Share
) -> Tensor:
    """Absorb a matrix on each bond, given as [new parity, old state, new state], then mix."""
    first, *others = (np.concatenate(matrix, axis=1) for matrix in matrices)
    first_signs, *signs = (np.repeat([1, -1], matrix.shape[2]) for matrix in matrices)
    spins = functools.reduce(np.multiply.outer, signs)
    phases = np.exp(-1j * beta * np.array([spins, -spins])).astype(first.dtype)
    new = np.empty((len(first_signs), *spins.shape), first.dtype)
    root, half = root.astype(first.dtype, copy=False), len(new) // 2

    def fill_half(parity: int) -> None:
        part = root
        for axis, matrix in enumerate([matrices[0][parity], *others]):
            part = applied(part, matrix, axis)
        np.multiply(part, phases[parity], out=np.split(new, 2)[parity])

    def fill_slab(slab: slice) -> None:
        rest = slice(slab.start, None)
        part = root
        for axis, states in enumerate([slab, rest, rest]):
            part = applied(part, first[:, states], axis)
        even = max(half - slab.start, 0)
        part[:even] *= phases[0, rest, rest]
        part[even:] *= phases[1, rest, rest]
        new[slab, rest, rest] = part
        new[rest, slab, rest] = part.transpose(1, 0, 2)
        new[rest, rest, slab] = part.transpose(1, 2, 0)

    list(share(fill_slab, _slabs(len(new))) if symmetric else share(fill_half, PARITIES))
    return new


def _slabs(size: int) -> list[slice]:
    edges = [*range(0, size, max(_SLAB, size // 8)), size]
    return [slice(*ends) for ends in itertools.pairwise(edges)]


def _total(matrices: Iterable[Tensor]) -> Tensor:
    return functools.reduce(np.add, matrices)
