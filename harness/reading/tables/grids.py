"""A header and its lines to records: ragged tails, continuation lines, a column a problem."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from harness.model.claims import Unreadable
from harness.model.messages import Message
from harness.reading.tables.lines import Line
from harness.reading.tables.names import (
    ANGLE_ROLES,
    Column,
    Names,
    Role,
)
from harness.reading.tables.printed import is_blank, is_whole, tidy
from harness.reading.tables.records import Field, Record, garbled

_TAIL = Column("angles", Role.ANGLES)


def grid_records(
    header: Line, body: list[Line], names: Names, *, typeset: bool
) -> Iterator[Record | Unreadable]:
    """In a typeset table, an empty setting, such as the degree, repeats the one above."""
    columns = _columns(header, body, names)
    # Where the first cell is empty, labels stand in the middle of their groups, or at the end.
    repeating = [
        index
        for index, column in enumerate(columns if typeset and body else ())
        if column and column.is_setting and tidy(body[0].cell(index))
    ]
    above: list[str] = []
    rows: list[Unreadable | tuple[Line, list[Field]]] = []
    for line in body:
        if line.fault:
            rows.append(Unreadable(line.location, Message(line.fault)))
            continue
        cells = [line.cell(index) for index in range(max(len(line.cells), len(columns)))]
        if (
            rows
            and not isinstance(last := rows[-1], Unreadable)
            and _continues(cells, columns, above)
        ):
            first, fields = last
            more = _fields(line, cells, columns)
            first = replace(first, doubt=first.doubt or line.doubt, marks=first.marks + line.marks)
            rows[-1] = first, _extended(fields, more)
            above = [old if tidy(old) else new for old, new in zip(above, cells, strict=False)]
            continue
        for index in repeating if above else ():
            if not tidy(cells[index]):
                cells[index] = above[index]
        above = cells
        rows.append((line, _fields(line, cells, columns)))
    for row in rows:
        yield row if isinstance(row, Unreadable) else _record(*row, header)


def _columns(header: Line, body: list[Line], names: Names) -> list[Column | None]:
    """None for a column with no name, and for one that repeats the name of the angles before it."""
    columns: list[Column | None] = []
    seen: Counter[str] = Counter()
    for index, column in enumerate(names.header(header.cells)):
        name = tidy(column.name)
        is_repeat = column.role in ANGLE_ROLES and index and header.cells[index - 1] == column.name
        if name in ("", "...") or re.fullmatch(r"Unnamed: \d+", name) or is_repeat:
            columns.append(None)
            continue
        if column.role in (Role.Q, Role.DEGREE) and all(is_blank(ln.cell(index)) for ln in body):
            column = replace(column, role=Role.IGNORED)
        seen[name] += 1
        columns.append(replace(column, name=f"{name} ({seen[name]})" if seen[name] > 1 else name))
    return _with_numbered_values_as_places(columns)


def _with_numbered_values_as_places(columns: list[Column | None]) -> list[Column | None]:
    """Under a spanning "fraction", the columns 3, 4 and 5 are filed under those numbers."""
    values = [column for column in columns if column and column.role is Role.VALUE]
    parts = [
        re.fullmatch(r"(.*\D)[ _](\d+|∞)", column.name) for column in values if not column.place
    ]
    stems = {match and match[1] for match in parts}
    if len(parts) < 2 or len(stems) > 1 or None in stems:
        return columns
    keyed = {match[0]: (match[1], match[2]) for match in parts if match}
    return [
        replace(column, name=keyed[column.name][0], keys=keyed[column.name][1:])
        if column and column.name in keyed
        else column
        for column in columns
    ]


def _continues(cells: list[str], columns: list[Column | None], above: list[str]) -> bool:
    """More angles; and perhaps the value, if it is set beside a later line of its row."""
    roles: list[Role] = []
    for column in columns:
        roles.append(column.role if column else roles[-1] if roles else Role.UNKNOWN)
    own = [(role, cell) for role, cell in zip(roles, cells, strict=False) if tidy(cell)]
    filled = {role for role, cell in own if not (role is Role.UNKNOWN and is_whole(cell))}
    taken = {role for role, cell in zip(roles, above, strict=False) if tidy(cell)}
    open_roles = ANGLE_ROLES | ({Role.VALUE} - taken if Role.P in roles else set())
    return bool({Role.P, Role.VALUE} & set(roles)) and bool(filled) and filled <= open_roles


def _extended(fields: list[Field], more: list[Field]) -> list[Field]:
    extra = {field.column: field for field in more}
    return [
        replace(field, parts=field.parts + extra[field.column].parts)
        if field.role in ANGLE_ROLES and field.column in extra
        else field
        if tidy(field.text)
        else extra.get(field.column, field)
        for field in fields
    ]


def _fields(line: Line, cells: list[str], columns: list[Column | None]) -> list[Field]:
    """Cells under no name extend the angles on their left, or else are a tail of angles."""
    has_angles = any(column and column.role in ANGLE_ROLES for column in columns)
    last_named = max(index for index, column in enumerate(columns) if column)
    has_tail = not has_angles and sum(bool(tidy(cell)) for cell in cells[last_named + 1 :]) > 1
    groups: list[tuple[int, Column, list[str]]] = []
    for index, cell in enumerate(cells):
        column = columns[index] if index < len(columns) else None
        if not column and groups and groups[-1][1].role in ANGLE_ROLES:
            groups[-1][2].append(cell)
        elif column or tidy(cell):
            nameless = Column(f"column {index + 1}", Role.UNKNOWN)
            groups.append(
                (index, column or (_TAIL if has_tail and index > last_named else nameless), [cell])
            )
    return [Field(column, tuple(parts), line.place(index)) for index, column, parts in groups]


def _record(line: Line, fields: list[Field], header: Line) -> Record:
    overflows = any(tidy(cell) and not tidy(header.cell(i)) for i, cell in enumerate(line.cells))
    return Record(
        line.location,
        tuple(fields),
        overflows=overflows,
        doubts=garbled(line.doubt),
        marks=line.marks,
        comment=line.remark,
    )
