"""Proved bounds on ν at infinite degree, by ball arithmetic (python-flint).

Every operation returns a ball that contains the exact result, so the last ball contains ν. A low
precision can make it wide, but never wrong.
"""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from reference.enclosure.exact_number import ExactNumber as ExactNumber
from reference.inputs import Angles, check_depths, check_whole_number, checked
from reference.resources import require_memory

Ball: TypeAlias = Any  # python-flint is imported only once there is room for it

MAX_DEPTH = 16
MAX_DIGITS = 1000
_MAX_BITS = 2**13
_FLOAT_DIGITS = 18  # a float's own rounding then dominates
_EXTRA_PLACES = 2  # so that rounding outward costs little of the width
_FLINT_PRECISION = threading.Lock()  # python-flint has one precision for the whole process


class NotNarrow(NotImplementedError):
    """The highest precision allowed still left the ball too wide."""


@dataclass(frozen=True)
class Enclosure:
    """lower ≤ the number ≤ upper, exactly."""

    lower: Decimal
    upper: Decimal
    bits: int  # the working precision that gave it

    @property
    def width(self) -> Fraction:
        return Fraction(self.upper) - Fraction(self.lower)


def enclose(
    gamma: Iterable[ExactNumber],
    beta: Iterable[ExactNumber],
    *,
    q: int = 2,
    digits: int = 30,
    progress: Callable[[float], None] = lambda share_done: None,
) -> Enclosure:
    """Bounds on ν that are less than 10^−digits apart. Raises NotNarrow if it finds none.

    >>> enclose([ExactNumber("0.5")], [ExactNumber("1", pi_power=1, divisor="8")], digits=8).lower
    Decimal('0.3032653298')
    """
    gammas, betas = list(gamma), list(beta)
    check_depths(len(gammas), len(betas))
    p, q = len(gammas), check_whole_number(q, name="q", least=2)
    if p > MAX_DEPTH:
        raise NotImplementedError(f"ball arithmetic reaches p={MAX_DEPTH}, not p={p}")

    def calculate() -> Ball:
        from flint import ctx

        from reference.enclosure.columns import nu_ball

        require_memory(_memory(p, bits=ctx.prec), job=f"ball arithmetic at p={p}")
        balls = [angle.ball() for angle in gammas + betas]
        return nu_ball(balls[:p], balls[p:], q=q, progress=progress)

    # Radii add where terms cancel, which costs each column a few bits more than the last.
    return _narrowed(calculate, digits=digits, spare_bits=24 + 3 * p + p * p // 3)


def enclose_number(number: ExactNumber, *, digits: int) -> Enclosure:
    return _narrowed(number.ball, digits=digits, spare_bits=24)


def nu(gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None) -> float:
    return estimate(gamma, beta, q=q, degree=degree)[0]


def estimate(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None
) -> tuple[float, float]:
    """(ν, a proved bound on its absolute error). A float angle is taken exactly."""
    gamma, beta, q, degree = checked(gamma, beta, q, degree)
    if degree is not None:
        raise NotImplementedError("ball arithmetic covers infinite degree only")
    bounds = enclose(map(ExactNumber, gamma), map(ExactNumber, beta), q=q, digits=_FLOAT_DIGITS)
    lower, upper = Fraction(bounds.lower), Fraction(bounds.upper)
    value = float((lower + upper) / 2)
    error = max(upper - Fraction(value), Fraction(value) - lower)
    return value, math.nextafter(float(error), math.inf)


def seconds(p: int, *, q: int = 2, degree: int | None = None) -> float:
    if degree is not None or p > MAX_DEPTH:
        return math.inf
    return 0.003 + 1e-5 * 2.75**p


def _memory(p: int, *, bits: int) -> int:
    return int(4 * (200 + bits) * 2.5**p)


def _narrowed(calculate: Callable[[], Ball], *, digits: int, spare_bits: int) -> Enclosure:
    digits = check_whole_number(digits, name="digits", least=1)
    if digits > MAX_DIGITS:
        raise ValueError(f"digits must be at most {MAX_DIGITS}, but is {digits}")
    require_memory(0, job="ball arithmetic", libraries=["flint"])

    import flint

    places = digits + _EXTRA_PLACES
    bits = math.ceil(places * math.log2(10)) + spare_bits
    while True:
        with _FLINT_PRECISION, flint.ctx.workprec(bits):
            scaled = calculate() * 10**places
            if scaled.is_finite() and scaled.rad() < 1:
                lower, upper = scaled.lower().floor(), scaled.upper().ceil()
                return Enclosure(_shifted(lower, places), _shifted(upper, places), bits)
        if bits >= _MAX_BITS:
            raise NotNarrow(f"the bounds were still over 1e-{digits} apart at {bits} bits")
        bits = min(2 * bits, _MAX_BITS)


def _shifted(whole: Ball, places: int) -> Decimal:
    """whole / 10^places. Built from text, which Decimal never rounds."""
    return Decimal(f"{whole.unique_fmpz()}e-{places}")
