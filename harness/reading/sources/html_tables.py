"""HTML tables, and those that LaTeXML builds of spans, as grids."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from bs4 import Tag

from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Block, Grid, GridLine, Passage
from harness.reading.sources.grids import data_frame, styled, typeset_grid
from harness.reading.sources.html_text import classes, is_struck, plain_text, shown_text
from harness.reading.sources.latex_text import with_formulas
from harness.reading.sources.typography import STYLE, finished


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
            elif not is_table(child) and not is_struck(child):
                yield from _within(child, wanted)


class Tables:
    """Reads the tables of one page, and counts their cells together."""

    def __init__(self, locate: Callable[[Tag], Location]) -> None:
        self._locate = locate
        self._cells = 0

    def blocks(self, table: Tag) -> list[Block]:
        caption = table.find("caption", recursive=False)
        said = isinstance(caption, Tag) and Passage(self._locate(caption), plain_text(caption))
        grid = replace(self.grid(table), caption=said if said and said.text else None)
        grid = replace(grid, label=str(table.get("id") or ""))
        return data_frame(grid, is_known="dataframe" in classes(table)) if grid.lines else []

    def grid(self, table: Tag) -> Grid:
        lines = list(self._lines(table))
        return typeset_grid(lines, _joints(lines) if "ltx_tabular" in classes(table) else {})

    def _lines(self, table: Tag) -> Iterator[GridLine]:
        covered: dict[int, int] = {}  # for each column, the last row that a cell above spans
        section = None
        for number, row in enumerate(rows_of(table)):
            if row.parent is not section and row.name == "tr":  # no span leaves its section
                covered, section = {}, row.parent
            cells: list[str] = []
            for cell in cells_of(row):
                while covered.get(len(cells), -1) >= number:
                    cells.append("")
                width = min(_span(cell, "colspan") or 1, limits.WIDEST_SPAN)
                last_row = number + (_span(cell, "rowspan") or limits.MOST_ROWS) - 1
                covered.update(dict.fromkeys(range(len(cells), len(cells) + width), last_row))
                cells += [with_formulas(shown_text(cell)), *[""] * (width - 1)]
                limits.check(self._cells + len(cells), limits.MOST_CELLS, "cells")
            self._cells += len(cells)
            if not is_struck(row):
                yield styled(GridLine(self._locate(row), tuple(cells)), _styles(row))


def _styles(row: Tag) -> Iterator[str]:
    """Style sheets are not applied, so a class may be a colour. Generated ones are not."""
    for tag in row, *row.find_all(True):
        yield from STYLE.findall(f"<{tag.name}> {tag.get('style')}")
        own = (name for name in classes(tag) if name and not re.search(r"\d|^ltx_(?!.*ital)", name))
        yield from (f"class {name}" for name in sorted(own))


def _span(cell: Tag, name: str) -> int:
    said = re.match(r"\s*(\d{1,9})", str(cell.get(name)))
    said = said or re.search(rf"ltx_{name}_(\d{{1,9}})", " ".join(classes(cell)))
    return int(said[1]) if said else 1


def _joints(lines: list[GridLine]) -> dict[int, str]:
    """LaTeXML keeps the two columns of r@{.}l, and puts the point in one of them."""
    halves: dict[int, list[str]] = {}
    for line in lines:
        for column, pair in enumerate(pairwise(map(finished, line.cells))):
            if re.match(r"\W*\d", pair[1]):
                halves.setdefault(column, []).append("|".join(pair))
    split = re.compile(r"-?\d*\.\|\d+|-?0\|\.\d+|.*\d ?(?:±\||\|±).*")
    return {column: "" for column, pairs in halves.items() if all(map(split.fullmatch, pairs))}
