"""A field or colours that a table gives for a row, and that the row's problem may lack.

MaxCut is tried on every table. Its values must not be confirmed for a row of another problem.
"""

from dataclasses import dataclass

from harness.model.messages import Message, Setting
from harness.model.problem import Problem, setting_of
from harness.problems.registry import FAMILIES, usual_values
from harness.reading.tables.printed_tables import PrintedRow, PrintedTable
from harness.reading.tables.problem_words import kinds_taking

_DIGITS_OF_A_SETTING = 2


@dataclass(frozen=True)
class GivenParameters:
    """Those of one table that only some families take."""

    table: PrintedTable
    names: tuple[str, ...]
    k_means: str | None  # if the table's own words leave it one meaning

    @classmethod
    def of(cls, table: PrintedTable, named: list[type[Problem]]) -> "GivenParameters":
        """`named` are the families that its own words speak of."""
        names = tuple(name for name in usual_values() if not _is_measured(table, name))
        meanings = {family.k_means for family in named}
        return cls(table, names, meanings.pop() if len(meanings) == 1 else None)

    @property
    def unusual(self) -> set[str]:
        """Those in which some row differs from MaxCut."""
        usual, rows = usual_values(), self.table.readable
        return {n for n in self.names for row in rows if self._said(n, row) not in (None, usual[n])}

    def conflict(self, row: PrintedRow, problem: Problem) -> Message:
        """Why the row is not of this problem, if the table says so."""
        for name in (name for name in self.names if name not in problem.parameters):
            said, its = self._said(name, row), problem.implies(name) or (usual_values()[name],)
            if said in its or (said is None and name != self.k_means):
                continue
            family = FAMILIES[kinds_taking(name)[0]]
            read = f"the table is read as {problem.title}, where {name} = {its[0]:g}"
            if said is None:
                return Message(f"it is about {family.title} and gives no {name}, but {read}")
            own = Setting("problem", family.kind), setting_of(name, f"{said:g}")
            advice = Message("; try ", *own) if "graph" not in problem.parameters else ""
            return Message(f"{name} = {said:g} is given for it, but {read}", advice)
        return Message()

    def _said(self, name: str, row: PrintedRow) -> float | None:
        said = self.table.said(name, row)
        return self.table.said("q", row) if said is None and name == self.k_means else said


def _is_measured(table: PrintedTable, name: str) -> bool:
    """A column `H` may be the energy. Then its numbers are long, and none comes twice."""
    cells = [x for row in table.readable for key, x in row.parameters if key == name]
    long = sum(float(f"{x:.{_DIGITS_OF_A_SETTING}g}") != x for x in cells)
    return 1 < len(set(cells)) == len(cells) < 2 * long
