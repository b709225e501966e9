"""Grids as a PDF with real text, drawn by matplotlib. Lengths are in points."""

import io
import itertools
import re

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

_FONT_SIZE = 9
_LETTER = 0.64 * _FONT_SIZE  # the width of a digit
_LINE = 14
_GAP = 18  # between columns
_MARGIN = 54
_PAGE = (612, 792)  # made wider for a table that needs it


def pdf(rng, grids):
    ruled = rng.random() < 0.6
    edges = {count: _column_edges(grids, count) for count in {len(g.lines[0]) for g in grids}}
    width = max(_PAGE[0], *(each[-1] + _MARGIN for each in edges.values()))
    height = max(_PAGE[1], 2 * _MARGIN + sum(_LINE * (len(grid.lines) + 7) for grid in grids))
    page = _Page(width, height)
    numbers = itertools.count(1)
    for grid in grids:
        if grid.heading:
            page.write([grid.heading], weight="bold")
            page.skip()
        if grid.caption:
            page.write([f"Table {next(numbers)}: {grid.caption}."])
        if grid.remark:
            page.write([grid.remark])
        columns = edges[len(grid.lines[0])]
        for block in filter(None, [[grid.header] if grid.header else [], grid.lines]):
            page.rule(columns[-1], drawn=ruled)
            for line in block:
                page.write([*map(_with_subscript, line)], columns)
        page.rule(columns[-1], drawn=ruled)
        page.skip()
    return page.saved()


def _column_edges(grids, count):
    """Shared by the grids with so many columns, so that a continued table stays aligned."""
    lines = [line for grid in grids for line in [grid.header, *grid.lines] if len(line) == count]
    widths = [_LETTER * max(map(len, column)) + _GAP for column in zip(*lines, strict=True)]
    return list(itertools.accumulate(widths, initial=_MARGIN))


def _with_subscript(text):
    return re.sub(r"[γβ]_\d", r"$\g<0>$", text)


class _Page:
    """A page that is filled from the top down."""

    def __init__(self, width, height):
        self._figure = Figure(figsize=(width / 72, height / 72))
        self._width, self._height, self._y = width, height, height - _MARGIN

    def write(self, texts, edges=(_MARGIN,), **style):
        self.skip()
        for text, x in zip(texts, edges, strict=False):
            self._figure.text(
                x / self._width, self._y / self._height, text, size=_FONT_SIZE, **style
            )

    def skip(self):
        self._y -= _LINE

    def rule(self, right, *, drawn):
        self._y -= _LINE / 3
        if drawn:
            ends = [_MARGIN / self._width, right / self._width]
            self._figure.add_artist(Line2D(ends, [self._y / self._height] * 2, color="k", lw=0.5))

    def saved(self):
        saved = io.BytesIO()
        with matplotlib.rc_context({"pdf.fonttype": 42}):  # TrueType, whose text can be read back
            self._figure.savefig(saved, format="pdf")
        return saved.getvalue()
