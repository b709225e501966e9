"""From the cells of any markup to a Grid: marks and notes are set apart, and struck rows go."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest

from harness.reading.sources.document import Block, Grid, GridLine, Passage, Unread
from harness.reading.sources.typography import STRUCK, finished, with_marks

SHORTENED = 'shows a table shortened with "..."; print all of it, or save it as CSV'
_DOTS = ("...", "⋮", "⋯", "⋱")
_POLARS_TYPE = re.compile(
    r"[iuf](?:8|16|32|64|128)|str|bool|cat|enum|null|date|time|object|binary"
    r"|(?:list|array|struct|decimal|datetime|duration)\[.*"
)


def styled(line: GridLine, styles: Iterable[str]) -> GridLine:
    """A colour or a slant sets a row of numbers apart as a footnote mark does, but no header."""
    has_numbers = any(re.search(r"\d[.,]\d|\.\d\d", cell) for cell in line.cells)
    return replace(line, marks=(*line.marks, *styles)) if has_numbers else line


def finished_grid(lines: Iterable[GridLine]) -> Grid:
    """The lines' cells are not yet `finished`."""
    kept: list[GridLine] = []
    notes: dict[str, Passage] = {}
    left_over = False  # by a dropped row: a label that may span the rows below it
    for line in lines:
        read = [with_marks(cell) for cell in line.cells]
        cells, marks = tuple(text for text, _ in read), [mark for _, own in read for mark in own]
        left_over = left_over and not any(cells[:1])
        doubt = line.doubt or "the row that has its label is struck out" * left_over
        if any(STRUCK in old and not new for old, new in zip(line.cells, cells, strict=True)):
            if kept and not any(re.search(r"[.,]\d|π", cell) for cell in cells):
                left_over = left_over or bool(cells[0])
                continue
            doubt = doubt or "a part of it is struck out"
        for note in (note for _, note in marks if note):
            notes.setdefault(note, Passage(line.location, note))
        signs = tuple(dict.fromkeys([*line.marks, *(sign for sign, _ in marks)]))
        kept.append(replace(line, cells=cells, doubt=doubt, marks=signs))
    return Grid(tuple(kept), notes=tuple(notes.values()))


def typeset_grid(lines: Sequence[GridLine], joints: dict[int, str]) -> Grid:
    """A `finished_grid` with no empty lines.

    Where one number is set in two columns, `joints` has the first, and what stands between.
    """
    joined = []
    for line in lines:
        cells = list(line.cells)
        for column in sorted(filter(range(len(cells) - 1).__contains__, joints), reverse=True):
            left, right = (cell.strip() for cell in cells[column : column + 2])
            is_number = re.search(r"\d", right) and not finished(left)[-1:].isalpha()
            cells[column : column + 2] = [left + (joints[column] if is_number else " ") + right]
        joined.append(replace(line, cells=tuple(cells)))
    grid = finished_grid(joined)
    return replace(grid, lines=tuple(line for line in grid.lines if any(line.cells)))


def data_frame(grid: Grid, *, is_known: bool) -> list[Block]:
    """A table as pandas or Polars shows it. One that is not known to be such may tell by its types.

    A line of dots, which stands for rows, is left as it is.
    """
    types = [i for i, line in enumerate(grid.lines[:6]) if i and _are_types(line.cells)]
    if not (types or is_known):
        return [grid]
    head = grid.lines[: types[-1] + 1 if types else 2]
    columns = zip_longest(*(line.cells for line in head), fillvalue="")
    names = [[top, *(cell for cell in below if not _is_filler(cell))] for top, *below in columns]
    lines = list(grid.lines)
    if types or all(sum(map(bool, parts)) < 2 for parts in names):  # pandas' index has its own line
        cells = tuple(" ".join(parts).strip() for parts in names)
        lines[: len(head)] = [replace(head[0], cells=cells)]
    cut = [index for index, line in enumerate(lines) if _is_cut(line.cells)]
    for index in cut:
        lines[index] = replace(lines[index], doubt="it is shortened")
    unread = [Unread(lines[index].location, SHORTENED, may_hold_claims=True) for index in cut[:1]]
    return [replace(grid, lines=tuple(lines)), *unread]


def _is_filler(cell: str) -> bool:
    return cell in ("", "---") or bool(_POLARS_TYPE.fullmatch(cell))


def _are_types(cells: Sequence[str]) -> bool:
    shown = [cell for cell in cells if cell not in _DOTS]
    return all(map(_is_filler, shown)) and any(map(_POLARS_TYPE.fullmatch, shown))


def _is_cut(cells: Sequence[str]) -> bool:
    return any(cell.endswith(_DOTS) for cell in cells) and not set(cells) <= {"", *_DOTS}
