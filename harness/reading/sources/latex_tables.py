"""The rows and cells of a tabular, or of a bare body of rows."""

import re
from dataclasses import dataclass, field, replace

from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Grid, GridLine, Passage
from harness.reading.sources.grids import styled, typeset_grid
from harness.reading.sources.latex_text import plain_text, shown
from harness.reading.sources.latex_tokens import (
    MAY_BE_HIDDEN,
    STRAY_BRACE,
    Token,
    TokenStream,
    source_of,
)
from harness.reading.sources.outline import Caption, stands_alone
from harness.reading.sources.typography import STYLE, finished, noted

_WITH_WIDTH = r"tabular[*xy]|xltabular|NiceTabular[*X]"
_NAMES = rf"{_WITH_WIDTH}|tabular|longtable\*?|supertabular|array|(?:long|tall)?tblr|NiceTabular"
TABLE_START = re.compile(rf"\\begin\{{(?:{_NAMES})\}}")
_TABLE_END = re.compile(rf"\\end\{{(?:{_NAMES})\}}")
ROW_ENDS = ("\\\\", r"\tabularnewline", r"\cr")
# A table that was never closed ends at one of these.
_PAST_THE_END = re.compile(r"\\(?:begin|end)\{(?:table|figure|document)\*?\}|\\(?:sub)*section")
_PAGE_PARTS = (r"\endfirsthead", r"\endhead", r"\endfoot", r"\endlastfoot")
_LENGTH = re.compile(r"\s*-?[\d.]*\s*(?:pt|e[mx]|[cm]m|in|\\[a-z]+)\s*")


def read_tabular(start: Token, stream: TokenStream, depth: int = 0) -> list[Grid]:
    """The table that begins here, and after it any whole tables that stood in its cells."""
    limits.check_nesting(depth, start.location.line)
    for _ in range(2 if re.search(_WITH_WIDTH, start.text) else 1):
        stream.option()
        columns = stream.group_without_rows()
    return read_rows(stream, depth, _joints(TokenStream(columns)))


def _joints(columns: TokenStream) -> dict[int, str]:
    """The columns that hold the first part of a number, as in r@{.}l, with what follows each."""
    joints, count = {}, 0
    for _ in range(limits.WIDEST_SPAN):
        if not columns:
            break
        if columns.option() is not None or columns.group() is not None:
            continue  # a width, or what >{...} puts in each cell
        letter = columns.word()
        if letter == "*":
            times, repeated = columns.word(), columns.argument()
            columns.put_back(repeated * int(times if re.fullmatch(r"\d\d?", times) else 1))
        elif letter in ("@", "!"):
            between = shown(source_of(columns.argument()))
            if between == "," or finished(between) in (".", "±", "×", "/"):
                joints[count - 1] = finished(between)
            elif not between:
                joints[count - 1] = ""
        count += letter.isalpha()
    return joints


def read_rows(
    stream: TokenStream, depth: int = 0, joints: dict[int, str] | None = None
) -> list[Grid]:
    rows = _Rows(depth)
    while stream:
        token = stream.take()
        if _TABLE_END.fullmatch(token.text):
            break
        if _PAST_THE_END.fullmatch(token.text):
            stream.put_back([token])
            break
        rows.add(token, stream)
    rows.end_row()
    lines = rows.lines + rows.foot
    joints = {at: text for at, text in (joints or {}).items() if text or _runs_on(lines, at + 1)}
    grid = replace(typeset_grid(lines, joints), caption=rows.caption, label=rows.label)
    return [replace(grid, notes=(*grid.notes, *rows.notes)), *rows.inner_tables]


def _runs_on(lines: list[GridLine], column: int) -> bool:
    """Whether a column holds the ends of numbers, such as .6925 or ±0.01."""
    cells = (finished(cell) for line in lines for cell in line.cells[column : column + 1])
    ends = [cell for cell in cells if re.match(r"\W*\d", cell)]
    return bool(ends) and all(re.match(r"[.,±]|\(\d+\)", cell) for cell in ends)


def ends_rows(token: str) -> bool:
    return bool(_TABLE_END.fullmatch(token) or _PAST_THE_END.fullmatch(token))


def read_caption(command: Token, stream: TokenStream) -> Caption | None:
    """The argument of a caption or a heading."""
    stream.skip("*")
    stream.option()
    source = source_of(stream.group_without_rows())
    label = re.search(r"\\label\s*\{([^{}]*)\}", source)
    passage = Passage(command.location, plain_text(source))
    return Caption(passage, label=label[1] if label else "") if passage.text else None


@dataclass
class _Rows:
    """A table, as far as it has been read. Its cells are not yet `finished`."""

    depth: int
    lines: list[GridLine] = field(default_factory=list)
    foot: list[GridLine] = field(default_factory=list)
    inner_tables: list[Grid] = field(default_factory=list)
    notes: list[Passage] = field(default_factory=list)  # of the stacks of lines in its cells
    caption: Passage | None = None
    label: str = ""
    _cell: list[Token] = field(default_factory=list)
    _cells: list[str] = field(default_factory=list)
    _marks: list[str] = field(default_factory=list)
    _location: Location | None = None
    _open_braces: int = 0
    _open_environments: int = 0
    _fault: str = ""
    _doubt: str = ""
    _head_length: int = 0
    _cell_count: int = 0

    def add(self, token: Token, stream: TokenStream) -> None:
        text = token.text
        if token.is_doubted and re.search(r"[\d&]", text):
            self._doubt = MAY_BE_HIDDEN
        if token.is_code:
            stream.set_aside.append(token)
        elif TABLE_START.fullmatch(text):
            self._add_inner_table(token, stream)
        elif text == r"\caption":
            if (caption := read_caption(token, stream)) and not self.caption:
                self.caption, self.label = caption.passage, caption.label
        elif text == r"\label":
            label = stream.word()
            self.label = self.label or label
        elif text in _PAGE_PARTS:
            self._end_page_part(text)
        elif text == "&" and not self._open_environments:
            if self._open_braces:
                self._fault = "a brace is not closed within its cell"
            self._end_cell(token.location)
        elif text in ROW_ENDS and not (self._open_braces or self._open_environments):
            self.end_row()
            _skip_spacing(token, stream)
        else:
            self._open_braces = max(0, self._open_braces + (text == "{") - (text == "}"))
            opens = text.startswith(r"\begin{") - text.startswith(r"\end{")
            self._open_environments = max(0, self._open_environments + opens)
            if text == STRAY_BRACE:
                self._doubt = "its braces do not match"
            self._cell.append(token)

    def _add_inner_table(self, start: Token, stream: TokenStream) -> None:
        inner, *deeper = read_tabular(start, stream, self.depth + 1)
        if stands_alone(inner.lines):
            self.inner_tables.append(inner)
        else:
            text = " ".join(cell for line in inner.lines for cell in line.cells)
            text += "".join(noted(mark) for line in inner.lines for mark in line.marks)
            self._cell.append(Token(" " + re.sub(r"[\\{}]", "", text) + " ", start.location))
            self.notes += inner.notes
            for line in inner.lines:
                self._fault, self._doubt = self._fault or line.fault, self._doubt or line.doubt
        self.inner_tables += deeper

    def _end_page_part(self, mark: str) -> None:
        """A longtable gives its head twice, and its foot before its body."""
        self.end_row()
        if "foot" in mark:
            self.foot += self.lines[self._head_length :]
        if "foot" in mark or self._head_length:
            del self.lines[self._head_length :]
        self._head_length = len(self.lines)

    def _end_cell(self, end: Location) -> None:
        source = source_of(self._cell)
        text = shown(source)
        self._marks += STYLE.findall(source)
        if (macro := source.strip("${} \n")).startswith("\\") and macro[1:] == finished(text):
            self._marks.append(macro)  # nobody defined it, so it may stand for a number
        if self._location is None:
            tokens = self._cell if finished(text) else []
            printed = [token for token in tokens if re.search(r"\w", token.text)]
            self._location = printed[-1].location if printed else end
        if upwards := re.search(r"\\multirow\s*(?:\[\w\])?\{\s*-(\d{1,4})", source):
            text = self._moved_up(text, int(upwards[1]) - 1)
        span = re.search(r"\\multicolumn\s*\{?\s*(\d{1,9})", source)
        width = min(int(span[1]), limits.WIDEST_SPAN) if span else 1
        self._cells += [text] + [""] * (width - 1)
        self._cell_count += max(width, 1)
        limits.check(self._cell_count, limits.MOST_CELLS, "cells")
        self._cell, self._open_braces = [], 0

    def _moved_up(self, text: str, rows: int) -> str:
        """Put the text in the first row that it spans, and return what stays in this one."""
        column = len(self._cells)
        if not 0 < rows <= len(self.lines):
            return text
        cells = self.lines[-rows].cells
        if column >= len(cells) or finished(cells[column]):
            return text
        moved = (*cells[:column], text, *cells[column + 1 :])
        self.lines[-rows] = replace(self.lines[-rows], cells=moved)
        return ""

    def end_row(self) -> None:
        if self._open_environments:
            self._fault = "an environment is not closed within its cell"
        if self._cell or self._location:
            self._end_cell(self._location or self._cell[-1].location)
        if self._location:
            cells = tuple(self._cells)
            line = GridLine(self._location, cells, fault=self._fault, doubt=self._doubt)
            self.lines.append(styled(line, self._marks))
            limits.check(len(self.lines), limits.MOST_ROWS, "rows")
        self._cells, self._location, self._fault, self._doubt = [], None, "", ""
        self._marks = []


def _skip_spacing(row_end: Token, stream: TokenStream) -> None:
    """[2pt] belongs to the row's end, but [0.1, 0.2] begins the next row."""
    stream.skip("*")
    option = stream.option()
    if option is not None and not _LENGTH.fullmatch(source_of(option)[:100]):
        location = option[0].location if option else row_end.location
        stream.put_back([Token("[", location), *option, Token("]", location)])
