"""What a file prints, before any convention is applied."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from harness.model.claims import Doubt, PassedOver, Trait, Unreadable
from harness.model.graph import Graph
from harness.model.location import Location
from harness.model.messages import Message
from harness.model.table_name import TableName
from harness.reading.sources.document import Document
from harness.reading.tables.facts import Facts
from harness.reading.tables.printed import Printed


@dataclass(frozen=True)
class PrintedRow:
    """One row. It has a value, angles, or both."""

    location: Location
    p: int
    value: Printed | None
    gamma: tuple[Printed, ...] = ()
    beta: tuple[Printed, ...] = ()
    field_angles: tuple[Printed, ...] = ()
    parameters: tuple[tuple[str, float], ...] = ()  # that only some families have
    graph: Graph | None = None
    graph_name: str = ""  # under the heading "graph"
    q: int | None = None  # None: the row itself does not say
    degree: float | None = None  # as printed, so perhaps D; math.inf; None: the row does not say
    keys: tuple[float, ...] = ()  # numbers that the row is filed under, of unknown meaning
    joined: bool = False  # nothing says which of its angles are γ
    pending: bool = False  # its value is a placeholder, so it claims nothing
    borrowed: bool = False  # its angles stand in another table
    traits: tuple[Trait, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def angles(self) -> tuple[Printed, ...]:
        return self.gamma + self.beta + self.field_angles

    @property
    def place(self) -> tuple[object, ...]:
        """Equal for rows of one problem."""
        return self.q, self.degree, self.parameters, self.graph, self.keys


class IfUnfit(Enum):
    """What becomes of a column in which nothing holds."""

    UNDECIDED_ROWS = auto()  # it is its table's column of values
    NOT_JUDGED = auto()  # its name or its shape says that it is ours
    COMPARISON = auto()


@dataclass(frozen=True)
class PrintedTable:
    """One column of values, with the angles of its rows and all that the file says of them."""

    location: Location
    name: TableName
    rows: tuple[PrintedRow | Unreadable, ...]
    facts: Facts
    value_column: str | None = None
    if_unfit: IfUnfit = IfUnfit.UNDECIDED_ROWS
    proposals: tuple[Facts, ...] = ()  # from farther off: they count only if rows hold by them
    stated: Mapping[str, Any] = field(default_factory=dict)  # settings, from a format of ours
    citation: str | None = None
    notes: tuple[Message, ...] = ()
    angle_columns: tuple[str, ...] = ()  # those of its own table
    is_second: bool = False  # they back another column
    is_chosen: bool = False  # the user named its column
    as_parameters: frozenset[str] = frozenset()  # what its column may give the others, as `h` does
    lenders: tuple[tuple[int, TableName], ...] = ()  # of its angles, each with its file
    file: int = 0  # its number in the call
    grid: int = 0  # the columns of one table share this number within their file

    @property
    def readable(self) -> list[PrintedRow]:
        return [row for row in self.rows if isinstance(row, PrintedRow)]

    def said(self, name: str, row: PrintedRow) -> float | None:
        """A parameter as printed for one of its rows: in the row, or else around the table."""
        own = dict(row.parameters).get(name, getattr(row, name, None))
        fact = getattr(self.facts, name, None)
        return fact.value if own is None and fact else own


@dataclass(frozen=True)
class Coverage:
    """All of one file that may hold a claim: the tables that took it, or why it was passed over."""

    document: Document
    tables: tuple[PrintedTable, ...]
    passed_over: tuple[PassedOver, ...]
    names: Mapping[TableName, Location]  # of each table of numbers, and each part that is unread
    has_lent: bool = False  # its β went into a table of another file

    @property
    def input_name(self) -> str:
        """Of the file, the archive or the folder that the user named."""
        return self.document.bundle or self.document.name
