"""The seam: reading ends in this frozen data, and the audit begins with it.

Text in it is for people. The audit may compare a label or pass it on, and never reads one.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from pathlib import Path
from typing import Any, Generic, TypeVar

from harness.model.case import Case
from harness.model.location import Location
from harness.model.messages import Message, Setting
from harness.model.problem import Problem
from harness.model.quantities import Units
from harness.model.table_name import TableName

_TINY_RANGE = 0.01
MOST_PLACES = 10  # later digits depend on the order of a float64 sum

_Value = TypeVar("_Value", covariant=True)


class Stance(StrEnum):
    """What a number is claimed to be."""

    VALUE = "value"
    OPTIMUM = "optimum"
    LOWER_BOUND = "lower-bound"


class Stated(Enum):
    """How much the user gave for one table. All that was read out of a document is guessed."""

    NOTHING = auto()
    CONVENTION = auto()
    ALL = auto()


@dataclass(frozen=True, kw_only=True)
class ClaimedValue:
    """A printed value with its digits, in the table's quantity."""

    text: str
    value: float
    places: int
    unit: float  # a step in the last place
    shown_unit: float  # larger where it is unclear whether zeros were stripped or added
    error: float = 0.0  # its own


@dataclass(frozen=True)
class ClaimedAngles:
    """A row's angles, in its problem's own convention."""

    case: Case
    rounding: tuple[float, ...]  # half a step of each angle, all γ first
    coarse: bool = False  # they may be exact, or rounded too hard to fix the value


@dataclass(frozen=True)
class Trait:
    """One of a row's other cells, or a footnote mark. Equal contents are equal strings."""

    label: str
    content: str  # empty for a blank cell
    remedy: Setting | None = None  # says that it does not matter
    is_decimal: bool = False


class DoubtAbout(Enum):
    """What may be amiss, which says what can settle it."""

    CELLS = auto()  # they may be garbled: nothing
    MEANING = auto()  # the number may claim something else: the user
    PROBLEM = auto()  # the user, or a row as deep that holds under the same doubt


@dataclass(frozen=True)
class Doubt:
    """A reason not to accuse a row, if it misses by no more than this on either side."""

    reason: str
    about: DoubtAbout
    below: float = math.inf
    above: float = math.inf
    unless: tuple[str, ...] = ()  # the kinds of problem that would explain it


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One row under its table's reading. It has a value, angles, or both."""

    location: Location
    p: int
    problem: Problem
    units: Units
    value: ClaimedValue | None
    angles: ClaimedAngles | None = None
    stance: Stance = Stance.VALUE
    traits: tuple[Trait, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    unplaced: Message = field(default_factory=Message)  # why no reading of it is settled
    pending: bool = False  # its value is a placeholder, so it claims nothing

    @property
    def nu(self) -> float:
        """The claimed value as ν; 0 if there is none."""
        return self.units.nu(self.value.value) if self.value else 0.0

    @property
    def slope(self) -> float:
        """A step in the value for each step in ν."""
        return abs(self.units.slope)

    def scaled(self, tolerance: float) -> float:
        """It shrinks with a value that can only be tiny, as on a graph of tiny weights."""
        bounds = self.problem.bounds
        return tolerance * min(1.0, self.slope * (bounds.highest - bounds.lowest) / _TINY_RANGE)


@dataclass(frozen=True)
class Unreadable:
    """A row that is malformed."""

    location: Location
    reason: Message
    p: int | None = None


@dataclass(frozen=True)
class Rival:
    """Another reading that fits the rows tried. It has the claims that it changes, by position."""

    description: Message
    claims: Mapping[int, Claim]


@dataclass(frozen=True)
class Fact(Generic[_Value]):
    """Something that the document says, and where."""

    value: _Value
    source: str  # "the header", "the caption", "a heading"
    location: Location


@dataclass(frozen=True, kw_only=True)
class TableAsRead:
    """Which column this is and how it was read, for the report."""

    location: Location
    name: TableName
    selector: tuple[Setting, ...]  # limits a call to this table, if the call has others
    value_column: str | None
    has_values: bool
    has_angles: bool
    is_second: bool  # the angles of its table back another column
    lenders: tuple[tuple[int, TableName], ...]  # of its angles, each with the number of its file
    facts: Mapping[str, Fact[object]]
    settled: bool
    inferred: bool
    reading: str | None  # in words; None unless rows hold under it, or the user gave it
    settings: tuple[Setting, ...]  # those that pin it
    guess: Mapping[str, Any]  # the settled reading, as fields of the settings
    factors: Mapping[Problem, float]  # by which the values are ours, if they are ratios
    evidence: Message
    cause: Message  # the likely one, where many rows miss alike
    notes: tuple[Message, ...]
    citation: str | None

    def stating(self, problem: Problem) -> tuple[Setting, ...]:
        """The settings with which the user would state all of this, for one problem."""
        own = [one for one in problem.settings if one.name != "graph"]  # given already
        return tuple(dict.fromkeys((*self.selector, *own, *self.settings)))


@dataclass(frozen=True, kw_only=True)
class ClaimSet:
    """The claims of one column of one table."""

    table: TableAsRead
    rows: tuple[Claim | Unreadable, ...]
    stated: Stated
    rivals: tuple[Rival, ...] = ()
    vouchers: tuple[Claim, ...] = ()  # cheap rows that are not selected, but bear out the reading
    is_stance_stated: bool = False  # the user says that they are optima, or bounds
    remark: str = ""  # for each row that holds


@dataclass(frozen=True)
class PassedOver:
    """A line, column or table that is not judged. If it may hold claims, the status is not 0."""

    location: Location
    reason: Message
    may_hold_claims: bool
    table: TableName | None = None
    is_comparison: bool = False  # a column of numbers in which nothing holds
    skipped_as: str = ""  # the user's reason to skip a table


@dataclass(frozen=True)
class FileClaims:
    """All that one file claims, or one member of a folder or an archive."""

    name: str
    sha256: str
    sets: tuple[ClaimSet, ...]
    passed_over: tuple[PassedOver, ...]
    notes: tuple[Message, ...] = ()
    has_prose: bool = False
    source: Path | None = None  # the file, archive or folder that the user named
    table_names: tuple[TableName, ...] = ()  # of all its tables of numbers
    number: int = -1  # among the files of the call
