"""ν at no loss of weight, from a series of passes, and its error: an estimate, no bound."""

import math
from collections.abc import Sequence

from iterations.network.evolution import Pass
from iterations.problem import Problem

PASSES_COMPARED = 4


def extrapolated(passes: Sequence[Pass], problem: Problem) -> tuple[float, float]:
    assert problem.degree
    last = passes[-1]
    rounding = 1e-9 + 1e-13 * problem.degree * problem.p
    if last.discarded < 1e-13:
        return last.nu, rounding
    if len(passes) < PASSES_COMPARED:
        return last.nu, abs(last.nu) + math.sqrt((problem.degree - 1) / (2 * problem.q))
    *others, nu = (_at_no_loss(coarse, last) for coarse in passes[-PASSES_COMPARED:-1])
    return nu, 3 * max(abs(nu - other) for other in others) + 0.1 * last.discarded + rounding


def _at_no_loss(coarse: Pass, fine: Pass) -> float:
    gap = max(coarse.discarded - fine.discarded, 0.1 * fine.discarded)
    return fine.nu - (coarse.nu - fine.nu) * fine.discarded / gap
