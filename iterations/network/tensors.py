"""Contractions, as matrix products that copy no tensor."""

import math
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

Tensor = NDArray[np.complexfloating[Any, Any]]
PARITIES = (0, 1)
# The blocks that fix a Hermitian matrix.
UPPER_BLOCKS = ((0, 0), (1, 1), (0, 1))

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Share(Protocol):
    """A `map` that may share its items among cores."""

    def __call__(
        self, work: Callable[[_Item], _Result], items: Iterable[_Item], /
    ) -> Iterable[_Result]: ...


def applied(tensor: Tensor, matrix: Tensor, axis: int) -> Tensor:
    """Σ_b tensor[…, b, …] matrix[b, j], with j in the place of b, in the tensor's precision."""
    matrix = matrix.astype(tensor.dtype, copy=False)
    before, after = tensor.shape[:axis], tensor.shape[axis + 1 :]
    if after:
        product = matrix.T @ tensor.reshape(math.prod(before), len(matrix), -1)
    else:
        product = tensor.reshape(-1, len(matrix)) @ matrix
    return product.reshape(*before, -1, *after)


def traced(ket: Tensor, bra: Tensor, axis: int) -> Tensor:
    """Σ ket[…, b, …] bra[…, b′, …] over every other axis. The bra is already conjugated."""
    size = ket.shape[axis]
    if axis == ket.ndim - 1:
        return ket.reshape(-1, size).T @ bra.reshape(-1, size)
    shape = math.prod(ket.shape[:axis]), size, -1
    total: Tensor = (ket.reshape(shape) @ bra.reshape(shape).swapaxes(1, 2)).sum(axis=0)
    return total


def gram(tensor: Tensor) -> Tensor:
    """Σ tensor[…, b] conj tensor[…, b′]. As reals it is a symmetric product, at half the cost."""
    reals = tensor.reshape(-1, tensor.shape[-1]).view(tensor.real.dtype)
    sums = (reals.T @ reals).astype(np.float64, copy=False)
    return sums[::2, ::2] + sums[1::2, 1::2] + 1j * (sums[1::2, ::2] - sums[::2, 1::2])


def block(matrix: Tensor, row: int, column: int) -> Tensor:
    half = len(matrix) // 2
    return matrix.reshape(2, half, 2, half)[row, :, column]


def message_from(even: Tensor, odd: Tensor, mixed: Tensor) -> Tensor:
    """The Hermitian matrix with these UPPER_BLOCKS, scaled to a trace of 1."""
    half = len(even)
    whole = np.empty((2 * half, 2 * half), dtype=complex)
    whole[:half, :half], whole[:half, half:] = even, mixed
    whole[half:, :half], whole[half:, half:] = mixed.conj().T, odd
    whole *= 1 / whole.trace().real
    return whole
