"""How far the last of a series of ever finer passes is from the exact ν: an estimate, no bound.

Discarding a weight W makes ν drift by a few W, and moves it by a cross term of up to √W whose size
and sign depend on the angles. The factors below were fitted to every pass of 975 seeded cases, to
p=45, of the kinds in benchmarks/boson_cases.py but with other seeds.
"""

import math
from collections.abc import Sequence

import numpy as np

from iterations.boson.bond import SMALLEST_WEIGHT
from iterations.boson.evolution import Pass

# Two passes can agree by chance, so the last is held against two others, at three depths.
PASSES_COMPARED = 3
_DEPTHS_COMPARED = 3

_PER_CROSS_TERM = 3.5
# Near optimal angles ν drifts up by 0.5 to 2 W. Any other trend counts as a cross term.
_STEEPEST_DRIFT = 2.0
_PER_DISCARDED_WEIGHT = 2.0
_PER_MISFIT = 3.0
# A state just under the price is dropped by every pass, so no difference shows it. Its amplitude
# counts a little always, and in full if the couplings are so faint that it may be a whole mode.
_PER_UNSEEN_AMPLITUDE = 0.2
_PER_UNSEEN_MODE = 2.0
_FAINT_BELOW_AMPLITUDES = 100.0
# The power q magnifies an error in G up to q times. The factors above hold up to this q.
_LARGEST_Q_COVERED = 20
# Past it bonds are so small that three passes can drop the same state, and share its cross term.
_PER_STALLED_AMPLITUDE = 0.2


def error_of_last(passes: Sequence[Pass], *, q: int) -> float:
    last = passes[-1]
    drift, cross_term = _drift_and_cross_term(passes[-PASSES_COMPARED:-1], last)
    unseen = math.sqrt(max(last.price, SMALLEST_WEIGHT))
    faint = _FAINT_BELOW_AMPLITUDES * unseen
    faintness = faint / max(faint, last.faintest_coupling)
    # With too few passes to measure the cross term, take the worst that it can be.
    unmeasured = math.sqrt(last.discarded) if len(passes) < PASSES_COMPARED else 0.0
    inferred = (
        (_PER_DISCARDED_WEIGHT + drift) * last.discarded
        + _PER_MISFIT * last.misfit
        + (_PER_UNSEEN_AMPLITUDE + _PER_UNSEEN_MODE * faintness) * unseen
        + unmeasured
    )
    magnification = max(1.0, q / _LARGEST_Q_COVERED)
    stalled = _PER_STALLED_AMPLITUDE * (magnification - 1) * math.sqrt(last.discarded)
    return _PER_CROSS_TERM * cross_term + magnification * inferred + stalled


def _drift_and_cross_term(coarser: Sequence[Pass], last: Pass) -> tuple[float, float]:
    """Split the differences from the last pass into a multiple of W and the rest.

    The rest is scaled to what would be left of it if it fell as slowly as it can, as √W.
    """
    if not coarser:
        return 0.0, 0.0
    discarded = np.array([[coarse.discarded] for coarse in coarser])
    ratios = (last.discarded + SMALLEST_WEIGHT) / (discarded + SMALLEST_WEIGHT)
    scales = np.sqrt(np.minimum(1, ratios))
    energies = np.array([coarse.energies for coarse in coarser])
    differences = scales * (energies - last.energies)[:, -_DEPTHS_COMPARED:].imag
    losses = scales * np.maximum(discarded - last.discarded, 0)
    slope = np.mean(losses * differences) / (np.mean(losses**2) + SMALLEST_WEIGHT**2)
    drift = float(np.clip(slope, 0, _STEEPEST_DRIFT))
    return drift, float(np.abs(differences - drift * losses).max())
