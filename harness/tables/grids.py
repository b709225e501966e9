"""Rows of cells, from any tabular syntax, to records: headers, ragged tails, continuation lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from harness.tables.claims import Cell, Record, Unreadable
from harness.tables.columns import ANGLE_ROLES, Columns, settings_in
from harness.tables.printed import is_blank, is_whole, tidy
from harness.tables.reshaping import Line, reshaped, roles_of


@dataclass
class Grid:
    lines: list[Line]
    caption: str = ""
    typeset: bool = False  # in print, an empty q or degree repeats the one above
    notes: list[str] = field(default_factory=list)


def header_strength(cells: Sequence[str], columns: Columns) -> int:
    """How many roles these cells name; 0 unless they can be a header."""
    if not cells or sum(bool(re.match(r"\W*\d*[.,]\d", cell)) for cell in cells[:50]) > 0:
        return 0
    roles = columns.roles(cells)
    places = sum(1 for cell in cells if not columns(cell) and _place(cell) != ({}, ()))
    if roles & {"p", *ANGLE_ROLES} and len(roles) + places >= 2:
        return len(roles) + places
    return places + 1 if sum("p" in _place(cell)[0] for cell in cells) >= 2 else 0


def _place(name: str) -> tuple[dict[str, str], tuple[str, ...]]:
    """What a heading such as "D=3", or a bare "3", says of the values under it."""
    if is_whole(name):
        return {}, (tidy(name),)
    return (settings_in(name) if len(name) < 40 else {}), ()


def grid_records(grid: Grid, columns: Columns) -> Iterator[Record | Unreadable]:
    for caption, header, body in _sections(grid, columns):
        settings = settings_in(grid.caption, prose=True) | settings_in(caption, prose=True)
        header, body = reshaped(header, body, columns)
        for record in _section_records(header, body, settings, columns, typeset=grid.typeset):
            if isinstance(record, Record):
                record.caption = f"{grid.caption} {caption}"
            yield record


def _sections(grid: Grid, columns: Columns) -> Iterator[tuple[str, Line, list[Line]]]:
    """Cut at each header. Lone text is a title before a header, and a footnote at the end."""
    header: Line | None = None
    caption = ""
    body: list[Line] = []
    prose: list[Line] = []
    for line in grid.lines:
        if not line.filled:
            continue
        if not line.fault and header_strength(line.cells, columns):
            if header:
                yield caption, header, body
            caption = " ".join(cell for title in prose for cell in title.filled) or caption
            header, body, prose = line, [], []
        elif header and not body and _is_subheader(line, header, columns):
            grid.notes.append(f"line {line.number} is taken for part of the header")
        elif header is None or _is_prose(line):
            prose.append(line)
        else:
            heading = " ".join(cell for title in prose for cell in title.filled)
            if settings_in(heading, prose=True):
                yield caption, header, body
                caption, body = heading, []
            elif grid.typeset:
                grid.notes += [f"line {text.number} is taken for a subheading" for text in prose]
            else:
                body += [Line(text.number, [], "holds text, not a row") for text in prose]
            body.append(line)
            prose = []
    if header:
        yield caption, header, body
        grid.notes += [f"line {text.number} is taken for a footnote" for text in prose]
    elif len(prose) > 1:
        grid.notes.append(f"the table at line {prose[0].number} has no known header: left out")


def _is_subheader(line: Line, header: Line, columns: Columns) -> bool:
    """Units, or the layer numbers under a spanning γ."""
    if line.fault or len(line.filled) < 2:
        return False
    under = zip(roles_of(header, columns), line.cells, strict=False)
    has_no_depth = any(role == "p" and not tidy(cell) for role, cell in under)
    return not re.search(r"\d", "".join(line.cells)) or (
        has_no_depth and all(map(is_whole, line.filled))
    )


def _is_prose(line: Line) -> bool:
    if line.fault or re.search(r"\d[.,]\d{3}", " ".join(line.filled)):
        return False
    return not re.match(r"\W*(\d|pi\b|π)", line.filled[0]) and (
        len(line.filled) == 1 or not any(re.fullmatch(r"[-+\d.,\s]+", c) for c in line.filled)
    )


def _section_records(
    header: Line, body: list[Line], settings: dict[str, str], columns: Columns, *, typeset: bool
) -> Iterator[Record | Unreadable]:
    names, roles = header.cells, roles_of(header, columns)
    places = {
        index: _place(name)
        for index, name in enumerate(names)
        if roles[index] is None and _place(name) != ({}, ())
    }
    if set(roles) & {"value", *ANGLE_ROLES}:
        places = {}
    unused = {  # a column that is empty throughout says nothing
        index
        for index, role in enumerate(roles)
        if role in ("q", "degree")
        and all(is_blank("".join(line.cells[index : index + 1])) for line in body)
    }
    records: list[Record | Unreadable] = []
    above: list[str] = []
    for line in body:
        if line.fault:
            records.append(Unreadable(line.number, line.fault))
            continue
        cells = line.cells + [""] * (len(names) - len(line.cells))
        last = records[-1] if records and not places else None
        if isinstance(last, Record) and _continues(cells, roles, above):
            _append(last, _named_cells(names, roles, cells, unused))
            above = [old if tidy(old) else new for old, new in zip(above, cells, strict=False)]
            continue
        if typeset and above:
            for index, role in enumerate(roles):
                if role in ("q", "degree") and not tidy(cells[index]):
                    cells[index] = above[index]
        above = cells
        named = _named_cells(names, roles, cells, unused)
        for index, (fixed, keys) in places.items():
            if not is_blank(cells[index]):
                records.append(Record(line.number, named, settings | fixed, keys, cells[index]))
        if not places:
            overflows = len(named) > len(names) - len(unused) or any(
                tidy(cell) and not tidy(name)
                for name, cell in zip_longest(names, cells, fillvalue="")
            )
            records.append(Record(line.number, named, settings, overflows=overflows))
    yield from records


def _continues(cells: list[str], roles: list[str | None], above: list[str]) -> bool:
    """More angles; and perhaps the value, if it is set beside a later line of its row."""
    filled = {role for role, cell in zip(roles, cells, strict=False) if tidy(cell)}
    taken = {role for role, cell in zip(roles, above, strict=False) if tidy(cell)}
    open_roles = {*ANGLE_ROLES} | ({"value"} - taken if "p" in roles else set())
    return bool({"p", "value"} & set(roles)) and bool(filled) and filled <= open_roles


def _append(record: Record, more: list[tuple[str, Cell]]) -> None:
    for index, ((name, cell), (_, extra)) in enumerate(zip(record.cells, more, strict=False)):
        if isinstance(cell, list):
            cell.extend(extra)
        elif not tidy(cell):
            record.cells[index] = name, extra


def _named_cells(
    names: list[str], roles: list[str | None], cells: list[str], unused: set[int]
) -> list[tuple[str, Cell]]:
    """Cells under no name extend the angles on their left, or else are a tail of angles."""
    named: list[tuple[str, Cell]] = []
    last_named = max(index for index, name in enumerate(names) if tidy(name))
    open_list: list[str] | None = None
    for index, cell in enumerate(cells):
        name = names[index] if index < len(names) else ""
        if tidy(name) not in ("", "...") and not re.fullmatch(r"Unnamed: \d+", name):
            open_list = [cell] if roles[index] in ANGLE_ROLES else None
            if index not in unused:
                named.append((name, cell if open_list is None else open_list))
        elif open_list is not None:
            open_list.append(cell)
        elif index > last_named and tidy(cell) and not set(roles) & {*ANGLE_ROLES}:
            open_list = [cell]
            named.append(("angles", open_list))
    return named
