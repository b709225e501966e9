"""The likely cause, where many rows of a table miss in one way."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import median

from harness.audit.results import RowResult
from harness.model.verdicts import Verdict

_FEWEST_ROWS = 3
_IN_ORDER = 0.8  # the share of pairs of rows that a trend must put in order
_GROWTH = 5.0  # and the least ratio of the largest miss to the smallest
_ALIKE = 0.02  # the spread of misses that are all the same
_MOST_ROWS = 200


def likely_cause(rows: Sequence[RowResult]) -> str:
    compared = [row for row in rows if row.difference is not None]
    missing = [
        row
        for row in compared
        if row.verdict is not Verdict.CONFIRMED and abs(row.difference or 0) > (row.allowed or 0)
    ]
    if sum(not row.verdict.holds for row in missing) < 2:
        return ""
    if shift := _shift(compared, [row for row in missing if not row.verdict.holds]):
        return shift
    if len(missing) < _FEWEST_ROWS:
        return ""
    missing = missing[:: math.ceil(len(missing) / _MOST_ROWS)]
    return _same_miss(missing) or _growth(missing)


def _shift(rows: Sequence[RowResult], failing: Sequence[RowResult]) -> str:
    for ordered, which in (rows, "next row"), (rows[::-1], "row before"):
        moved = sum(
            abs((row.claimed or 0) - (other.computed or 0)) <= 2 * (row.allowed or 0)
            for row, other in pairwise(ordered)
            if not row.verdict.holds
        )
        if moved >= max(2, len(failing) - 1):
            return f"the values are shifted by one row: {moved} of them belong to the {which}"
    return ""


def _same_miss(rows: Sequence[RowResult]) -> str:
    slack = 2 * min(row.allowed or 0 for row in rows)

    def are_alike(numbers: list[float]) -> bool:
        middle = median(numbers)
        spread = max(abs(number - middle) for number in numbers)
        return spread <= _ALIKE * abs(middle) + slack and abs(middle) > 3 * slack

    misses = [row.difference or 0 for row in rows]
    if are_alike(misses):
        return f"the rows that miss all do so by about {median(misses):+.2g}: a constant may be off"
    ratios = [miss / (row.computed or math.inf) for miss, row in zip(misses, rows, strict=True)]
    if are_alike(ratios):
        return (
            f"the rows that miss are all {1 + median(ratios):.5g} times ours: a factor may be off"
        )
    return ""


def _growth(rows: Sequence[RowResult]) -> str:
    misses = [abs(row.difference or 0) for row in rows]
    if max(misses) < _GROWTH * min(misses):
        return ""

    def share_in_order(sizes: list[float]) -> float:
        pairs = [
            (a, b) for a, b in combinations(zip(sizes, misses, strict=True), 2) if a[0] != b[0]
        ]
        return sum((a[0] < b[0]) == (a[1] < b[1]) for a, b in pairs) / max(len(pairs), _FEWEST_ROWS)

    depths = [float(row.p or 0) for row in rows]
    branchings = [((row.q or 2) - 1) * ((row.degree or 3) - 1) for row in rows]
    by_depth = share_in_order(depths)
    by_power = share_in_order(
        [p * math.log(max(b, 2)) for p, b in zip(depths, branchings, strict=True)]
    )
    if by_power > by_depth and by_power >= _IN_ORDER:
        return "the misses grow with depth and with (q−1)D, as rounding errors in the iteration do"
    if by_depth >= _IN_ORDER:
        return "the misses grow with depth, as rounding errors or an approximate method's do"
    return ""
