"""What a file claims, before any convention is applied."""

from dataclasses import dataclass
from enum import Enum, auto

from harness.model.conventions import Convention
from harness.model.location import Location
from harness.model.messages import Message
from harness.reading.tables.facts import Facts
from harness.reading.tables.printed import Printed


@dataclass(frozen=True)
class Claim:
    """One row. It has a value, angles, or both."""

    location: Location
    p: int
    value: Printed | None
    gamma: tuple[Printed, ...] = ()
    beta: tuple[Printed, ...] = ()
    q: int | None = None  # None: the row itself does not say
    degree: float | None = None  # as printed, so perhaps D; math.inf; None: the row does not say
    keys: tuple[float, ...] = ()  # numbers that the row is filed under, of unknown meaning
    joined: bool = False  # nothing says which of its angles are γ
    pending: bool = False  # its value is a placeholder, so it claims nothing
    unread: tuple[tuple[str, str], ...] = ()  # the names and texts of cells that may be parameters
    doubt: str = ""  # why it may have been misread


@dataclass(frozen=True)
class Unreadable:
    """A row that is malformed."""

    location: Location
    reason: Message
    p: int | None = None


class IfUnfit(Enum):
    """What becomes of a table whose numbers fit no reading."""

    UNDECIDED_ROWS = auto()  # its header says that these are claims
    PASSED_OVER_CLAIM = auto()  # it only looks like claims
    PASSED_OVER = auto()  # it was tried on the off chance


@dataclass(frozen=True)
class ClaimTable:
    """One column of values, with the angles of its rows and all that the file states of them."""

    location: Location
    rows: tuple[Claim | Unreadable, ...]
    facts: Facts
    value_column: str | None = None
    if_unfit: IfUnfit = IfUnfit.UNDECIDED_ROWS
    convention: Convention | None = None  # stated by a file in a format of ours
    citation: str | None = None
    notes: tuple[Message, ...] = ()

    @property
    def claims(self) -> list[Claim]:
        return [row for row in self.rows if isinstance(row, Claim)]


@dataclass(frozen=True)
class PassedOver:
    """A line, column or table that is not judged. If it may hold claims, the status is not 0."""

    location: Location
    reason: Message
    may_hold_claims: bool


@dataclass(frozen=True)
class Coverage:
    """All of one file that may hold a claim: the tables that took it, or why it was passed over."""

    name: str
    sha256: str
    bundle: str
    tables: tuple[ClaimTable, ...]
    passed_over: tuple[PassedOver, ...]
    notes: tuple[Message, ...]
