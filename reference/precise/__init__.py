"""The paper's iterations in mpmath, for any q and degree, at a precision raised until it settles.

`literal` has them as printed. `convolution` and `placement` reach further, and are held to it.
"""

import math
from collections.abc import Sequence

from reference.inputs import Angles, check_whole_number, checked
from reference.precise import convolution, literal, placement
from reference.resources import require_memory
from reference.settling import (
    FLOAT_DIGITS,
    Context,
    Number,
    as_estimate,
    context,
    digits_lost,
    settled,
)

MAX_DEPTH_FINITE = 9
MAX_DEPTH_INFINITE = 10
_MAX_LITERAL_TERMS = 2**25  # some minutes
_MAX_DIGITS_LOST = 2000  # γ around 1e100; the forecast in `seconds` means nothing far past it
_BYTES_PER_STRING = 3000


def nu(gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None) -> float:
    """
    >>> round(nu([0.3817, 0.6655], [0.4960, 0.2690]), 4)
    0.4075
    """
    return estimate(gamma, beta, q=q, degree=degree)[0]


def estimate(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None
) -> tuple[float, float]:
    """(ν, its absolute error)."""
    return as_estimate(to_digits(gamma, beta, q=q, degree=degree, digits=FLOAT_DIGITS))


def to_digits(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None, digits: int
) -> Number:
    """ν as an mpmath number, settled to `digits` decimal places. A float angle is taken exactly.

    >>> str(to_digits([0.5], [0.25], digits=30))[:27]  # sin(1) / 2√e
    '0.2551889757722864026753260'
    """
    gammas, betas, q, degree = checked(gamma, beta, q, degree)
    (value,) = settled(
        lambda mp: [_nu(mp, gammas, betas, q=q, degree=degree)],
        digits=check_whole_number(digits, name="digits", least=1),
        lost=_within_reach(gammas, q=q, degree=degree),
    )
    return value


def gradient(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None
) -> tuple[list[float], list[float]]:
    """(∂ν/∂γ, ∂ν/∂β) by difference quotients, at the cost of about 2p + 1 values.

    The step shrinks as the precision rises, so settling covers the step's error too.
    """
    gammas, betas, q, degree = checked(gamma, beta, q, degree)
    p, lost = len(gammas), _within_reach(gammas, q=q, degree=degree)

    def quotients(coarse: Context) -> list[Number]:
        mp = context(2 * coarse.dps)
        step = mp.mpf(10) ** -coarse.dps
        point = [*map(mp.mpf, gammas + betas)]
        moved = [[*point[:n], point[n] + step, *point[n + 1 :]] for n in range(2 * p)]
        centre, *others = (_nu(mp, x[:p], x[p:], q=q, degree=degree) for x in [point, *moved])
        return [(other - centre) / step for other in others]

    slopes = [*map(float, settled(quotients, digits=FLOAT_DIGITS, lost=lost))]
    return slopes[:p], slopes[p:]


def g_matrix(gamma: Angles, beta: Angles, *, q: int = 2) -> list[list[complex]]:
    """The fixed point G^(p) at infinite degree, indexed 1, …, p, 0, −p, …, −1 both ways."""
    gammas, betas, q, _ = checked(gamma, beta, q, None)
    p = len(gammas)
    entries = settled(
        lambda mp: [g for column in placement.columns(mp, gammas, betas, q=q) for g in column],
        digits=FLOAT_DIGITS,
        lost=_within_reach(gammas, q=q, degree=None),
    )
    places = [(r, s) for s in range(2, p + 2) for r in range(1, s)]
    placed = dict(zip(places, map(complex, entries), strict=True))

    def entry(j: int, k: int) -> complex:
        early, late = sorted((j or p + 1, k or p + 1), key=abs)
        g = placed.get((abs(early), abs(late)), 1 + 0j)
        return g if early > 0 else g.conjugate()

    return [[entry(j, k) for k in literal.indices(p)] for j in literal.indices(p)]


def iteration(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None, digits: int = 30
) -> literal.Iteration:
    """The literal iteration, with f, every H^(m), every G^(m) and ν settled to `digits` places."""
    gammas, betas, q, degree = checked(gamma, beta, q, degree)
    p = len(gammas)
    log_terms = 2 * p + 1 + 3 * math.log2(2 * p) if degree is None else (2 * p + 1) * q
    if log_terms > math.log2(_MAX_LITERAL_TERMS):
        raise NotImplementedError(f"the literal sum at q={q}, p={p} has 2^{log_terms:.0f} terms")
    runs = []

    def every_number(mp: Context) -> list[Number]:
        if degree is None:
            run = literal.infinite_degree(mp, gammas, betas, q=q)
        else:
            run = literal.finite_degree(mp, gammas, betas, q=q, degree=degree)
        runs.append(run)
        entries = [x for h in run.h for x in h.values()] + [x for g in run.g for x in g.values()]
        return [run.nu, *entries]

    digits = check_whole_number(digits, name="digits", least=1)
    settled(every_number, digits=digits, lost=_within_reach(gammas, q=q, degree=degree))
    return runs[-1]


def seconds(p: int, *, q: int = 2, degree: int | None = None) -> float:
    if degree is None:
        return 0.005 + 5e-5 * 4.0**p if p <= MAX_DEPTH_INFINITE else math.inf
    return 0.005 + 1.5e-4 * p * 4.0**p if p <= MAX_DEPTH_FINITE else math.inf


def _nu(
    mp: Context, gamma: Sequence[Number], beta: Sequence[Number], *, q: int, degree: int | None
) -> Number:
    if degree is None:
        return placement.infinite_degree(mp, gamma, beta, q=q)
    return convolution.finite_degree(mp, gamma, beta, q=q, degree=degree)


def _within_reach(gamma: Sequence[float], *, q: int, degree: int | None) -> int:
    """Refuse what is out of reach; return the digits that rounding is expected to cost."""
    p, deepest = len(gamma), MAX_DEPTH_INFINITE if degree is None else MAX_DEPTH_FINITE
    if p > deepest:
        kind = "infinite" if degree is None else "finite"
        raise NotImplementedError(f"mpmath reaches p={deepest} at {kind} degree, not p={p}")
    lost = digits_lost(gamma, q=q, degree=degree)
    if lost > _MAX_DIGITS_LOST:
        raise NotImplementedError(f"mpmath would need {lost} digits at a gamma or degree so large")
    require_memory(_BYTES_PER_STRING * 4**p, job=f"mpmath at p={p}")
    return lost
