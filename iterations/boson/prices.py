"""Which passes to make, so that the last just meets the accuracy: it costs more than all others."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from iterations.boson.error import PASSES_COMPARED, extrapolated
from iterations.boson.evolution import Pass

# A price is 10^−level. At the finest, rounding takes over.
_COARSEST, _FINEST = 8.0, 16.0
_GRID = 0.25  # levels are multiples of this, so that a saved pass can serve another accuracy
# Passes that are closer hide their cross terms, and those further apart magnify them.
_SHORTEST_STEP, _USUAL_STEP, _LONGEST_STEP = 0.75, 1.0, 1.5
_DIGITS_PER_LEVEL = 0.62  # that the discarded weight gains
_AIM = 0.85  # of the accuracy: a near miss costs a whole pass
_USUAL_ERROR_PER_WEIGHT = 2.5

# The readout is failing if its misfit is this many times the weight discarded.
_FAILING_MISFIT = 10.0
# The noise in the means falls as the price, and a probe must be this many cube roots of that.
_PROBE_PER_ROOT = 10.0
# Probes begin once the misfit is this share of the dephasing that they would bring.
_MISFIT_WORTH_PROBING = 0.3


class Truncation(NamedTuple):
    """The settings of one pass."""

    price: float
    probe: float


def planned(passes: Sequence[Pass], *, p: int, q: int, accuracy: float) -> list[Truncation]:
    """The passes that should follow these, if the error falls as it usually does."""
    if passes:
        level, levels = _on_grid(-math.log10(passes[-1].price)), []
        error = _USUAL_ERROR_PER_WEIGHT * passes[-1].discarded
        if len(passes) >= PASSES_COMPARED:
            error = extrapolated(passes, q=q)[1]
    else:
        level, levels, error = _COARSEST, [_COARSEST], usual_coarsest_error(p)
    goal = level + math.log10(max(1.0, error / (_AIM * accuracy))) / _DIGITS_PER_LEVEL
    least = max(1, PASSES_COMPARED - len(passes))
    while level < _FINEST and (level < goal or len(levels) < least):
        level = _next_level(level, min(goal, _FINEST), spare=len(levels) + 1 < least)
        levels.append(level)
    prices = [10.0**-level for level in levels]
    probed = bool(passes and prices) and _needs_probes(passes[-1], _probe(prices[0]), p)
    return [Truncation(price, _probe(price) if probed else 0.0) for price in prices]


def usual_coarsest_error(p: int) -> float:
    """At optimal angles."""
    return 2e-3 * math.pow(p / 32, 2.5)


def _next_level(level: float, goal: float, *, spare: bool) -> float:
    """Long steps, and then a usual one, over which the error is foretold well."""
    step = goal - level
    if step <= 0:
        step = _USUAL_STEP
    elif spare or step > _USUAL_STEP + _GRID:
        approach = max(step - _USUAL_STEP, _SHORTEST_STEP)
        step = approach / math.ceil(approach / _LONGEST_STEP)
    level += _GRID * math.ceil(max(step, _SHORTEST_STEP) / _GRID)
    return _FINEST if level > _FINEST - _SHORTEST_STEP else level


def _on_grid(level: float) -> float:
    return _GRID * round(level / _GRID)


def _probe(price: float) -> float:
    return _PROBE_PER_ROOT * math.cbrt(price)


def _needs_probes(last: Pass, probe: float, p: int) -> bool:
    bearable = max(_FAILING_MISFIT * last.discarded, _MISFIT_WORTH_PROBING * p * probe**2)
    return last.dephasing > 0 or last.misfit > bearable
