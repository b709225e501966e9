"""Good angles that were found earlier, by problem and depth. Reading them loads no NumPy."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from harness.compute.methods import Method, Value
from harness.model.case import Case, Problem

if TYPE_CHECKING:
    from iterations.optimiser import Optimum


@dataclass(frozen=True)
class AtlasRow:
    """Angles in the paper's convention, with the value that was computed at them."""

    case: Case
    value: Value

    @property
    def is_estimate(self) -> bool:
        """Such a value is approximate, and its angles are good but no converged optimum."""
        return self.value.method is not Method.PRODUCTION


class Atlas:
    """At most one row for each problem and depth. Of two that are given, the later counts."""

    def __init__(self, rows: Iterable[AtlasRow] = ()) -> None:
        self._series: dict[Problem, dict[int, AtlasRow]] = {}
        for row in sorted(rows, key=_in_order):
            self._series.setdefault(row.case.problem, {})[row.case.p] = row

    def __iter__(self) -> Iterator[AtlasRow]:
        return (row for series in self._series.values() for row in series.values())

    @property
    def problems(self) -> list[Problem]:
        return list(self._series)

    def row(self, p: int, problem: Problem) -> AtlasRow | None:
        return self._series.get(problem, {}).get(p)

    def series(self, problem: Problem) -> list[AtlasRow]:
        """In order of depth."""
        return list(self._series.get(problem, {}).values())

    def optima(self, problem: Problem) -> "list[Optimum]":
        """Its exact rows, for a climb to start from. Their gradient is known only by its bound."""
        from iterations.optimiser import CONVERGED_GRADIENT, Optimum

        return [
            Optimum(
                row.case.p,
                row.value.nu,
                [*row.case.gamma],
                [*row.case.beta],
                CONVERGED_GRADIENT,
                True,
            )
            for row in self.series(problem)
            if not row.is_estimate
        ]

    def nearest(self, problem: Problem) -> list[Problem]:
        """The stored problems of the same q, the nearest in degree first."""
        return sorted(
            (other for other in self._series if other.q == problem.q),
            key=lambda other: abs(_inverse_branching(other) - _inverse_branching(problem)),
        )


def _inverse_branching(problem: Problem) -> float:
    """1/D: the best angles, in the paper's convention, move almost linearly in it."""
    return 1 / (problem.degree - 1) if problem.degree else 0.0


def _in_order(row: AtlasRow) -> tuple[int, float, int]:
    return row.case.q, -_inverse_branching(row.case.problem), row.case.p
