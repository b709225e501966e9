"""Repeat an mpmath calculation at rising precision until its digits stop moving."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import mpmath

Context: TypeAlias = Any  # mpmath ships no types
Number: TypeAlias = Any

FLOAT_DIGITS = 20  # settled places behind a float result: its own rounding then dominates
_FIRST_STEP = 12  # two runs this many digits apart do not share a rounding error
_ATTEMPTS = 6


def context(digits: int) -> Context:
    """A private precision, so that mpmath's global one is never touched."""
    private = mpmath.MPContext()
    private.dps = digits
    return private


def digits_lost(gamma: Sequence[float], *, q: int, degree: int | None) -> int:
    """A first guess at the digits that rounding costs the paper's iterations.

    Each of the p steps multiplies an error in Σ f H by (q − 1) D, or by about q Γ² at infinite
    degree. Starting below this, two runs could agree only because both had collapsed to zero.
    """
    strength = math.log10(max(1.0, *map(abs, gamma))) + math.log10(2 * len(gamma))
    if degree is None:
        return math.ceil((len(gamma) + 1) * (math.log10(q) + 2 * strength))
    return math.ceil((len(gamma) + 1) * math.log10(2 * q * degree) + strength)


def settled(
    calculate: Callable[[Context], Sequence[Number]], *, digits: int, lost: int
) -> list[Number]:
    """Results on which two precisions agree to `digits` decimal places."""
    working, step = digits + lost + 3, _FIRST_STEP
    previous = calculate(context(working))
    for _ in range(_ATTEMPTS):
        working, step = working + step, 2 * step
        mp = context(working)
        current = calculate(mp)
        pairs = zip(previous, current, strict=True)
        if all(abs(new - mp.convert(old)) <= mp.mpf(10) ** -digits for old, new in pairs):
            return list(current)
        previous = current
    raise NotImplementedError(f"{digits} places had not settled at a precision of {working} digits")


def as_estimate(value: Number) -> tuple[float, float]:
    """A value settled to FLOAT_DIGITS places, as (float, its absolute error)."""
    return float(value), math.ulp(float(value)) + 10.0**-FLOAT_DIGITS
