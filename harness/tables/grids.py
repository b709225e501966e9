"""Rows of cells, from any tabular syntax, to records: headers, ragged tails, continuation lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from harness.tables.claims import Cell, Record, Unreadable
from harness.tables.columns import ANGLE_ROLES, Columns, settings_in
from harness.tables.printed import is_blank, is_whole, tidy


@dataclass
class Line:
    number: int
    cells: list[str]
    fault: str | None = None

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if tidy(cell)]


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
        if _runs_sideways(header, body, columns):
            header, body = _transposed(header, body)
        for record in _section_records(header.cells, body, settings, columns, typeset=grid.typeset):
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
        if not line.fault and header_strength(line.cells, columns) and not _is_row(line, header):
            if header:
                yield caption, header, body
            caption = " ".join(cell for title in prose for cell in title.filled) or caption
            header, body, prose = line, [], []
        elif header and not body and len(line.filled) > 1 and _is_wordy(line):
            grid.notes.append(f"line {line.number} is taken for units, and not applied")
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


def _is_row(line: Line, header: Line | None) -> bool:
    """A line of a sideways table, such as "p & 1 & 2" under "q & 2 & 2", starts no new table."""
    return (
        header is not None
        and is_whole(line.cells[0])
        and len(line.cells) == len(header.cells)
        and not is_whole(header.cells[0])
    )


def _is_wordy(line: Line) -> bool:
    return not line.fault and not re.search(r"\d", "".join(line.cells))


def _is_prose(line: Line) -> bool:
    if line.fault or re.search(r"\d[.,]\d{3}", " ".join(line.filled)):
        return False
    return not re.match(r"\W*(\d|pi\b|π)", line.filled[0]) and (
        len(line.filled) == 1 or not any(re.fullmatch(r"[-+\d.,\s]+", c) for c in line.filled)
    )


def _runs_sideways(header: Line, body: list[Line], columns: Columns) -> bool:
    """p along the top: the depths head the columns, and each line begins with a label."""
    first, *rest = header.filled
    return (
        columns.roles([first]) == {"p"}
        and all(map(is_whole, rest))
        and not any(line.cells and is_whole(line.cells[0]) for line in body)
    )


def _transposed(header: Line, body: list[Line]) -> tuple[Line, list[Line]]:
    lines = [header, *(line for line in body if line.cells)]
    number = lines[min(1, len(body))].number if len(lines) > 1 else header.number
    turned = zip_longest(*(line.cells for line in lines), fillvalue="")
    top, *rest = (Line(number, list(cells)) for cells in turned)
    return top, [line for line in rest if line.filled] + [line for line in body if line.fault]


def _section_records(
    names: list[str], body: list[Line], settings: dict[str, str], columns: Columns, *, typeset: bool
) -> Iterator[Record | Unreadable]:
    roles = [column.role if (column := columns(name)) else None for name in names]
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
        if records and isinstance(records[-1], Record) and _continues(cells, roles):
            _append(records[-1], _named_cells(names, roles, cells, unused))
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


def _continues(cells: list[str], roles: list[str | None]) -> bool:
    filled = {role for role, cell in zip(roles, cells, strict=False) if tidy(cell)}
    return bool({"p", "value"} & set(roles)) and bool(filled) and filled <= {*ANGLE_ROLES}


def _append(record: Record, more: list[tuple[str, Cell]]) -> None:
    for (_, cell), (_, extra) in zip(record.cells, more, strict=False):
        if isinstance(cell, list):
            cell.extend(extra)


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
