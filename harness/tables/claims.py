"""What a file says, before any convention is applied."""

from dataclasses import dataclass, field

from harness.model.conventions import Convention
from harness.tables.printed import Printed


@dataclass(frozen=True)
class Claim:
    """One row. It has a value, angles, or both."""

    line: int
    p: int
    value: Printed | None
    gamma: tuple[Printed, ...] = ()
    beta: tuple[Printed, ...] = ()
    q: int | None = None  # None: the file does not say
    degree: float | None = None  # as printed, so perhaps D; math.inf; None: the file does not say
    keys: tuple[float, ...] = ()  # numbers that the row is filed under, of unknown meaning
    joined: bool = False  # the angles came as one list, and were cut in the middle
    stance: str | None = None  # what the table calls the value: "optimum", or a lower "bound"


@dataclass(frozen=True)
class Unreadable:
    line: int
    reason: str
    p: int | None = None


@dataclass(frozen=True)
class Table:
    name: str
    sha256: str
    rows: tuple[Claim | Unreadable, ...]
    value_column: str | None = None
    convention: Convention | None = None  # stated by a file in our own format, whose value is ν
    citation: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def claims(self) -> list[Claim]:
        return [row for row in self.rows if isinstance(row, Claim)]


Cell = str | list[str]


@dataclass
class Record:
    """A row as any reader hands it over: named cells, still text."""

    line: int
    cells: list[tuple[str, Cell]]
    settings: dict[str, str] = field(default_factory=dict)  # p, q or degree from its surroundings
    keys: tuple[str, ...] = ()
    value: str | None = None  # a value that has no column name, only a place
    caption: str = ""
    overflows: bool = False  # it has more cells than its header
