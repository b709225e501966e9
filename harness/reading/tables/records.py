"""Rows as any layout hands them over: named cells, still text."""

from dataclasses import dataclass, replace

from harness.model.conventions import Convention
from harness.model.location import Location
from harness.reading.tables.claims import Unreadable
from harness.reading.tables.facts import Facts
from harness.reading.tables.names import Column, Names, Role

NAMELESS_VALUE = Column("", Role.VALUE)


@dataclass(frozen=True)
class Field:
    """One named cell; or several cells, where a list of angles runs over them."""

    column: Column
    parts: tuple[str, ...]
    location: Location | None = None  # where that is more exact than the record's

    @property
    def text(self) -> str:
        return " ".join(self.parts)

    @property
    def role(self) -> Role:
        return self.column.role

    def with_role(self, role: Role) -> "Field":
        return replace(self, column=Column(self.column.name, role))


@dataclass(frozen=True)
class Record:
    """One row."""

    location: Location
    fields: tuple[Field, ...]
    inherited: tuple[Field, ...] = ()  # from the keys and the headers above it, the nearest first
    keys: tuple[str, ...] = ()
    overflows: bool = False  # it has more cells than its header
    unordered: bool = False  # its two lists of angles were told by their lengths, not their names
    doubt: str = ""

    def having(self, *roles: Role) -> list[Field]:
        """Its own cells of these roles, the likeliest first."""
        return sorted((f for f in self.fields if f.role in roles), key=lambda f: f.column.rank)

    def setting(self, role: Role) -> Field | None:
        return next(
            iter([*self.having(role), *(f for f in self.inherited if f.role is role)]), None
        )


@dataclass(frozen=True)
class RecordTable:
    """The rows under one header, or in one collection."""

    location: Location
    rows: tuple[Record | Unreadable, ...]
    facts: Facts  # of its caption and headings
    guessed: bool = False  # its header is borrowed or made up, or its roles come from its contents
    convention: Convention | None = None
    citation: str | None = None

    @property
    def records(self) -> list[Record]:
        return [row for row in self.rows if isinstance(row, Record)]


def setting_fields(settings: tuple[tuple[str, str], ...]) -> tuple[Field, ...]:
    """Settings such as ("D", "3"), as cells."""
    return tuple(Field(Names()(name), (number,)) for name, number in settings)
