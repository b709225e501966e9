"""The few smooth changes of a schedule among which a search without gradients chooses.

The first and last layers move one by one, and those between them as a polynomial.
"""

from collections.abc import Sequence

import numpy as np

from iterations.circuit import Reals
from iterations.deepening import after_a_jump, deeper_angles

_FIRST, _MIDDLE, _LAST = 3, 6, 7
MOST_SHAPES = _FIRST + _MIDDLE + _LAST  # for each kind of angle


def shapes(p: int) -> Reals:
    """One in each row, over the layers. To MOST_SHAPES layers, each moves one layer."""
    if p <= MOST_SHAPES:
        return np.eye(p)
    at_nodes, at_layers = (
        np.vander(np.linspace(-1, 1, count), _MIDDLE) for count in (_MIDDLE, p - _FIRST - _LAST)
    )
    rows = np.zeros((MOST_SHAPES, p))
    rows[:_FIRST, :_FIRST] = np.eye(_FIRST)
    rows[_FIRST:-_LAST, _FIRST:-_LAST] = np.linalg.solve(at_nodes.T, at_layers.T)
    rows[-_LAST:, -_LAST:] = np.eye(_LAST)
    return rows


def smooth_guesses(series: Sequence[Reals]) -> list[Reals]:
    """For the next depth, made of shapes alone: no search could undo any other change."""
    rows = shapes(series[-1].shape[1] + 1)
    usual = deeper_angles(series)
    others = [guess for guess in after_a_jump(series) if not np.array_equal(guess, usual)]
    inverse = np.linalg.pinv(rows)
    return [guess @ inverse @ rows for guess in (usual, *others)]
