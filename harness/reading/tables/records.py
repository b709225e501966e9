"""Rows as any layout hands them over: named cells, still text."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain
from typing import Any

from harness.model.claims import Doubt, DoubtAbout, Fact, Unreadable
from harness.model.graph import Graph
from harness.model.location import Location
from harness.model.table_name import TableName
from harness.reading.tables.facts import Facts
from harness.reading.tables.names import Column, Names, Role, words_of
from harness.reading.tables.printed import has_decimals, values_in
from harness.reading.tables.problem_words import parameters_in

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

    @property
    def parameters(self) -> dict[str, float]:
        """A field or a number of colours. The cell stays spare, as the problem may have neither."""
        if self.role is not Role.UNKNOWN:
            return {}
        return dict(parameters_in(self.text, column=self.column.gives))

    def with_role(self, role: Role) -> "Field":
        column = Column(self.column.name, role, settings=self.column.settings)
        return replace(self, column=column)


@dataclass(frozen=True)
class Record:
    """One row."""

    location: Location
    fields: tuple[Field, ...]
    inherited: tuple[Field, ...] = ()  # from the keys and the headers above it, the nearest first
    keys: tuple[str, ...] = ()
    overflows: bool = False  # it has more cells than its header
    unordered: bool = False  # its two lists of angles were told by their lengths, not their names
    doubts: tuple[Doubt, ...] = ()
    marks: tuple[str, ...] = ()
    comment: str = ""  # the last one above it, or its own
    graph: Graph | None = None  # only the user, or a format of ours, gives one

    @property
    def has_numbers(self) -> bool:
        """Whether a cell could be a value or an angle."""
        texts = [part for field in self.fields for part in field.parts]
        return any(has_decimals(text) or values_in(text) for text in texts)

    @property
    def graph_name(self) -> str:
        cells = (f for f in (*self.fields, *self.inherited) if f.role is Role.UNKNOWN)
        return next((f.text.strip() for f in cells if _spelled(f.column.name) == "graph"), "")

    def parameters(self, *, besides: Collection[Field] = ()) -> tuple[tuple[str, float], ...]:
        cells = sorted((*reversed(self.inherited), *self.fields), key=lambda f: f.column.chosen)
        found = (cell.parameters.items() for cell in cells if cell not in besides)
        return tuple(dict(chain.from_iterable(found)).items())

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
    name: TableName = field(default=TableName(""))
    remarks: tuple[Fact[str], ...] = ()  # its own words, which may raise a doubt
    proposals: tuple[Facts, ...] = ()
    shortened: Location | None = None  # where dots stand for rows or columns
    stated: Mapping[str, Any] = field(default_factory=dict)
    citation: str | None = None

    @property
    def has_numbers(self) -> bool:
        """Decimals; or, where values are said to be, whole numbers that may be in small units."""
        return any(record.has_numbers for record in self.records) or any(
            re.fullmatch(r"\d{3,}", field.text)
            and (field.role is Role.VALUE or self.facts.quantity)
            for record in self.records
            for field in record.fields
            if record.setting(Role.P)
        )

    @property
    def records(self) -> list[Record]:
        return [row for row in self.rows if isinstance(row, Record)]


@lru_cache(maxsize=4096)
def _spelled(name: str) -> str:
    return " ".join(words_of(name[:80]))


def garbled(reason: str) -> tuple[Doubt, ...]:
    """A reader's doubt about some cells, if it has one."""
    return (Doubt(reason, DoubtAbout.CELLS),) if reason else ()


def setting_fields(settings: tuple[tuple[str, str], ...]) -> tuple[Field, ...]:
    """Settings such as ("D", "3"), as cells."""
    return tuple(Field(Names()(name), (number,)) for name, number in settings)
