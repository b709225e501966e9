"""Arrays of complex numbers with about 32 digits, each part an unevaluated sum of two floats.

An array has shape (4, n): real high, real low, imaginary high, imaginary low. The sums and
products are Knuth's and Dekker's error-free ones. They hold only without fast-math.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from reference.settling import Context, Number

Wide: TypeAlias = NDArray[np.float64]
_Real: TypeAlias = tuple[float, float]
_Complex: TypeAlias = tuple[_Real, _Real]
_Function = TypeVar("_Function", bound=Callable[..., object])


def from_mpmath(values: Sequence[Number]) -> Wide:
    rows = []
    for part in [value.real for value in values], [value.imag for value in values]:
        rows += [[float(x) for x in part], [float(x - float(x)) for x in part]]
    return np.array(rows)


def to_mpmath(mp: Context, x: Wide, *, index: int) -> Number:
    high, low, imaginary_high, imaginary_low = map(float, x[:, index])
    return mp.mpc(high, imaginary_high) + mp.mpc(low, imaginary_low)


def walsh_hadamard(x: Wide) -> Wide:
    """Transform `x`, whose storage is used up."""
    spare = np.empty_like(x)
    for _ in range(x.shape[1].bit_length() - 1):
        for high in 0, 2:
            _butterflies(x[high], x[high + 1], spare[high], spare[high + 1])
        x, spare = spare, x
    return x


def _compiled(function: _Function) -> _Function:
    return cast(_Function, numba.njit(nogil=True)(function))


@_compiled
def _sum(x: _Real, y: _Real) -> _Real:
    high = x[0] + y[0]
    from_y = high - x[0]
    low = (x[0] - (high - from_y)) + (y[0] - from_y) + (x[1] + y[1])
    total = high + low
    return total, low - (total - high)


@_compiled
def _halves(x: float) -> _Real:
    spread = (2.0**27 + 1) * x
    high = spread - (spread - x)
    return high, x - high


@_compiled
def _product(x: _Real, y: _Real) -> _Real:
    high = x[0] * y[0]
    (a, b), (c, d) = _halves(x[0]), _halves(y[0])
    low = ((a * c - high) + a * d + b * c) + b * d + (x[0] * y[1] + x[1] * y[0])
    total = high + low
    return total, low - (total - high)


@_compiled
def _complex_product(x: _Complex, y: _Complex) -> _Complex:
    minus_imaginary = (-x[1][0], -x[1][1])
    return (
        _sum(_product(x[0], y[0]), _product(minus_imaginary, y[1])),
        _sum(_product(x[0], y[1]), _product(x[1], y[0])),
    )


@_compiled
def _butterflies(high: Wide, low: Wide, new_high: Wide, new_low: Wide) -> None:
    half = len(high) // 2
    for n in range(half):
        x = (high[2 * n], low[2 * n])
        new_high[n], new_low[n] = _sum(x, (high[2 * n + 1], low[2 * n + 1]))
    for n in range(half):
        x = (high[2 * n], low[2 * n])
        new_high[half + n], new_low[half + n] = _sum(x, (-high[2 * n + 1], -low[2 * n + 1]))


@_compiled
def _add(x: Wide, y: Wide, out: Wide) -> None:
    for high in 0, 2:
        for n in range(x.shape[1]):
            total = _sum((x[high, n], x[high + 1, n]), (y[high, n], y[high + 1, n]))
            out[high, n], out[high + 1, n] = total


@_compiled
def _multiply(x: Wide, y: Wide, out: Wide) -> None:
    for n in range(x.shape[1]):
        (out[0, n], out[1, n]), (out[2, n], out[3, n]) = _complex_product(
            ((x[0, n], x[1, n]), (x[2, n], x[3, n])), ((y[0, n], y[1, n]), (y[2, n], y[3, n]))
        )


def add(x: Wide, y: Wide) -> Wide:
    out = np.empty_like(x)
    _add(x, y, out)
    return out


def multiply(x: Wide, y: Wide) -> Wide:
    """Entry by entry; a `y` of one entry scales all of `x`."""
    out = np.empty_like(x)
    _multiply(x, y if y.shape == x.shape else np.repeat(y, x.shape[1], axis=1), out)
    return out


def outer(x: Wide, y: Wide) -> Wide:
    return multiply(np.repeat(x, y.shape[1], axis=1), np.tile(y, x.shape[1]))


def power(x: Wide, exponent: int) -> Wide:
    """For an exponent from 1 up."""
    result = x
    for bit in f"{exponent:b}"[1:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, x)
    return result
