"""HTML tables, and those that LaTeXML builds of spans, as grids."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from bs4 import Tag

from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Block, Grid, GridLine, Passage, Unread
from harness.reading.sources.html_text import classes, plain_text

SHORTENED = 'shows a table shortened with "..."; print all of it, or save it as CSV'
_DOTS = ("...", "⋮", "⋯", "⋱")
_MOST_COLUMNS_IN_A_SPAN = 1000  # as in a browser


def is_table(tag: Tag) -> bool:
    kinds = classes(tag)
    return "ltx_tabular" in kinds or (tag.name == "table" and "ltx_eqn_table" not in kinds)


def rows_of(table: Tag) -> Iterator[Tag]:
    return _within(table, lambda tag: tag.name == "tr" or "ltx_tr" in classes(tag))


def cells_of(row: Tag) -> Iterator[Tag]:
    return _within(row, lambda tag: tag.name in ("td", "th") or "ltx_td" in classes(tag))


def inner_tables(tag: Tag) -> Iterator[Tag]:
    return _within(tag, is_table)


def _within(parent: Tag, wanted: Callable[[Tag], bool]) -> Iterator[Tag]:
    """The outermost wanted elements, leaving out those of tables within."""
    for child in parent.children:
        if isinstance(child, Tag):
            if wanted(child):
                yield child
            elif not is_table(child):
                yield from _within(child, wanted)


class Tables:
    """Reads the tables of one page, and counts their cells together."""

    def __init__(self, locate: Callable[[Tag], Location]) -> None:
        self._locate = locate
        self._cells = 0

    def blocks(self, table: Tag) -> list[Block]:
        caption = table.find("caption", recursive=False)
        said = isinstance(caption, Tag) and Passage(self._locate(caption), plain_text(caption))
        grid = Grid(tuple(self.lines(table)), caption=said if said and said.text else None)
        if not grid.lines:
            return []
        return _data_frame(grid) if "dataframe" in classes(table) else [grid]

    def lines(self, table: Tag) -> Iterator[GridLine]:
        covered: dict[int, int] = {}  # for each column, the last row that a cell above spans
        section = None
        for number, row in enumerate(rows_of(table)):
            if row.parent is not section and row.name == "tr":  # no span leaves its section
                covered, section = {}, row.parent
            cells: list[str] = []
            for cell in cells_of(row):
                while covered.get(len(cells), -1) >= number:
                    cells.append("")
                width = min(_span(cell, "colspan") or 1, _MOST_COLUMNS_IN_A_SPAN)
                last_row = number + (_span(cell, "rowspan") or limits.MOST_ROWS) - 1
                covered.update(dict.fromkeys(range(len(cells), len(cells) + width), last_row))
                cells += [plain_text(cell), *[""] * (width - 1)]
                limits.check(self._cells + len(cells), limits.MOST_CELLS, "cells")
            self._cells += len(cells)
            if any(cells):
                yield GridLine(self._locate(row), tuple(cells))


def _span(cell: Tag, name: str) -> int:
    said = re.match(r"\s*(\d{1,9})", str(cell.get(name)))
    said = said or re.search(rf"ltx_{name}_(\d{{1,9}})", " ".join(classes(cell)))
    return int(said[1]) if said else 1


def _data_frame(grid: Grid) -> list[Block]:
    """pandas names its index on a line of its own, and leaves out what does not fit."""
    header, *rows = grid.lines
    pairs = list(zip(header.cells, rows[0].cells, strict=False)) if rows else []
    if len(pairs) == len(header.cells) and not any(above and below for above, below in pairs):
        header, rows = replace(header, cells=tuple(map("".join, pairs))), rows[1:]
    cut = [line for line in (header, *rows) if any(cell.endswith(_DOTS) for cell in line.cells)]
    lines = [
        replace(line, doubt="it is shortened")
        if any(c.endswith(_DOTS) for c in line.cells)
        else line
        for line in rows
        if not set(line.cells) <= {"", *_DOTS}
    ]
    unread = [Unread(line.location, SHORTENED, may_hold_claims=True) for line in cut[:1]]
    return [replace(grid, lines=(header, *lines)), *unread]
