"""Warnings that need no computation: a best value that falls with depth, or passes its bound."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from harness.audit.rows import ReadRow
from harness.model.bounds import PARISI_VALUES, RANDOM_ENERGY_BOUND


def falls(rows: Sequence[ReadRow]) -> Iterator[tuple[ReadRow, str]]:
    """One more layer can idle, so the best value never falls."""
    ordered = sorted(
        rows,
        key=lambda row: (row.problem.q, row.problem.degree or 0, row.claim.unread, row.claim.p),
    )
    for _, series in groupby(ordered, key=lambda row: (row.problem, row.claim.unread)):
        record: ReadRow | None = None
        for _, same_depth in groupby(series, key=lambda row: row.claim.p):
            best = max(same_depth, key=lambda row: row.claimed_nu)
            if record is None or best.claimed_nu > record.claimed_nu:
                record = best
            elif record.claimed_nu - best.claimed_nu > _step(record) + _step(best):
                yield best, f"falls below the value claimed at p={record.claim.p}"


def passed_bounds(rows: Sequence[ReadRow]) -> Iterator[tuple[ReadRow, str]]:
    for row in rows:
        if row.problem.degree is not None:
            bound, name = (
                math.sqrt((row.problem.degree - 1) / (2 * row.problem.q)),
                "a fraction of 0 to 1",
            )
        elif row.problem.q in PARISI_VALUES:
            bound, name = (
                PARISI_VALUES[row.problem.q],
                f"the Parisi value, ν={PARISI_VALUES[row.problem.q]}",
            )
        else:
            bound, name = RANDOM_ENERGY_BOUND, "ν=√ln 2"
        if abs(row.claimed_nu) - _step(row) > bound:
            yield row, f"passes its bound: {name}"


def _step(row: ReadRow) -> float:
    return row.sample.precision.shown_unit / row.slope
