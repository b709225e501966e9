"""How far the last of a series of ever finer passes is from the exact ν: an estimate, no bound.

Discarding a weight W moves ν by a few W, and by a cross term of up to √W whose size and sign depend
on the angles. The factors below were fitted to 320 seeded cases (optimal, perturbed, ramped, random
and singular angles), none of which is among those of benchmarks/boson_calibration.py.
"""

import math
from collections.abc import Sequence

import numpy as np

from iterations.boson.chain import SMALLEST_WEIGHT
from iterations.boson.evolution import Pass

# Two passes can agree by chance, so the last is held against two others, at three depths.
PASSES_COMPARED = 3
_DEPTHS_COMPARED = 3

_PER_DIFFERENCE = 2.5
_PER_DISCARDED_WEIGHT = 2.0
_PER_MISFIT = 3.0
# A state just under the price is dropped by every pass, so no difference shows it. Its amplitude
# counts a little always, and in full if the couplings are so faint that it may be a whole mode.
_PER_UNSEEN_AMPLITUDE = 0.2
_PER_UNSEEN_MODE = 2.0
_FAINT_BELOW_AMPLITUDES = 100.0
# The power q magnifies an error in G up to q times. The factors above hold up to this q.
_LARGEST_Q_COVERED = 20


def error_of_last(passes: Sequence[Pass], *, q: int) -> float:
    last = passes[-1]
    unseen = math.sqrt(max(last.price, SMALLEST_WEIGHT))
    faint = _FAINT_BELOW_AMPLITUDES * unseen
    faintness = faint / max(faint, last.faintest_coupling)
    differences = [_scaled_difference(coarse, last) for coarse in passes[-PASSES_COMPARED:-1]]
    # With too few passes to measure the cross term, take the worst that it can be.
    unmeasured = math.sqrt(last.discarded) if len(passes) < PASSES_COMPARED else 0.0
    inferred = (
        _PER_DISCARDED_WEIGHT * last.discarded
        + _PER_MISFIT * last.misfit
        + (_PER_UNSEEN_AMPLITUDE + _PER_UNSEEN_MODE * faintness) * unseen
        + unmeasured
    )
    magnification = max(1.0, q / _LARGEST_Q_COVERED)
    return _PER_DIFFERENCE * max(differences, default=0.0) + magnification * inferred


def _scaled_difference(coarse: Pass, fine: Pass) -> float:
    """What would be left of the coarse pass's error if it fell as slowly as it can, as √W."""
    difference = np.abs((coarse.energies - fine.energies)[-_DEPTHS_COMPARED:].imag).max()
    ratio = (fine.discarded + SMALLEST_WEIGHT) / (coarse.discarded + SMALLEST_WEIGHT)
    return float(difference) * math.sqrt(min(1.0, ratio))
