"""The answer from a series of ever finer passes, and its error: an estimate, no bound.

Discarding a weight W makes ν drift by a few W, and moves it by a cross term of up to √W whose size
and sign depend on the angles. The factors below were fitted to seeded cases, to p=60, of the kinds
in benchmarks/boson_cases.py but with other seeds.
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
_DOUBTFUL_DRIFT = 0.5  # the share of the correction that may be wrong
_PER_DISCARDED_WEIGHT = 1.0
_PER_DEPHASING = 2.0
_PER_MISFIT = 3.0
# Truncation leaves up to this many W of noise in old modes. The fit is right to ignore it.
_USUAL_MISFIT = 2.0
# A state just under the price is dropped by every pass, so no difference shows it. Its amplitude
# counts a little always, and in full if the couplings are so faint that it may be a whole mode.
_PER_UNSEEN_AMPLITUDE = 0.2
_PER_UNSEEN_MODE = 2.0
_FAINT_BELOW_AMPLITUDES = 100.0
# If W has hardly fallen since the pass before, both drop the same states, and share a cross term.
_PER_SHARED_AMPLITUDE = 0.3
# The power q magnifies an error in G up to q times. The factors above hold up to this q.
_LARGEST_Q_COVERED = 20
# Past it bonds are so small that three passes can drop the same state, and share its cross term.
_PER_STALLED_AMPLITUDE = 0.2


def extrapolated(passes: Sequence[Pass], *, q: int) -> tuple[float, float]:
    """The last pass's ν less its drift, and the estimate of its error."""
    last = passes[-1]
    drift, cross_term = _drift_and_cross_term(passes[-PASSES_COMPARED:-1], last)
    unseen = math.sqrt(max(last.price, SMALLEST_WEIGHT))
    faint = _FAINT_BELOW_AMPLITUDES * unseen
    faintness = faint / max(faint, last.faintest_coupling)
    inferred = (
        (_PER_DISCARDED_WEIGHT + _DOUBTFUL_DRIFT * drift) * last.discarded
        + _PER_DEPHASING * last.dephasing
        + _PER_MISFIT * max(0.0, last.misfit - _USUAL_MISFIT * last.discarded)
        + (_PER_UNSEEN_AMPLITUDE + _PER_UNSEEN_MODE * faintness) * unseen
        + _unmeasured_share(passes) * math.sqrt(last.discarded)
    )
    magnification = max(1.0, q / _LARGEST_Q_COVERED)
    stalled = _PER_STALLED_AMPLITUDE * (magnification - 1) * math.sqrt(last.discarded)
    error = _PER_CROSS_TERM * cross_term + magnification * inferred + stalled
    return last.nu - drift * last.discarded, error


def _unmeasured_share(passes: Sequence[Pass]) -> float:
    """How much of the largest possible cross term the differences cannot show."""
    if len(passes) < PASSES_COMPARED:
        return 1.0
    left = passes[-1].discarded / (passes[-2].discarded + SMALLEST_WEIGHT)
    return _PER_SHARED_AMPLITUDE * min(1.0, max(0.0, 2 * left - 1))


def _drift_and_cross_term(coarser: Sequence[Pass], last: Pass) -> tuple[float, float]:
    """Split each depth's differences from the last pass into a multiple of W and the rest.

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
    slopes = np.mean(losses * differences, axis=0) / (np.mean(losses**2) + SMALLEST_WEIGHT**2)
    drifts = np.clip(slopes, 0, _STEEPEST_DRIFT)
    return float(drifts[-1]), float(np.abs(differences - drifts * losses).max())
