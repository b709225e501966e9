"""An .xlsx workbook: one grid for each sheet, with the cells as the sheet shows them."""

import datetime
import io
import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import COMMENTS_NS
from openpyxl.xml.functions import fromstring

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.confined import blaming_the_file, confined, damaged
from harness.reading.sources.document import Block, Document, Grid, GridLine, Passage, Unread
from harness.reading.sources.grids import finished_grid, styled
from harness.reading.sources.number_formats import shown
from harness.reading.sources.source import Source
from harness.reading.sources.typography import STRUCK, noted, raised

_HALFWAY = re.compile(r"\.\d*5(?!\d)")
_RECALCULATE = "open the workbook in a spreadsheet program, recalculate it and save it"


@dataclass(frozen=True)
class _SheetCell:
    """What a cell shows, not yet `finished`, and what is wrong with it."""

    text: str
    fault: str = ""
    formula: bool = False
    zero: bool = False
    finer: str = ""  # the stored number, if its format cuts off just one digit
    comment: str = ""
    style: str = ""


_Rows = dict[int, dict[int, _SheetCell]]


class _SheetParser(WorkSheetParser):
    """openpyxl's parser, which gives only the cells that exist, and here also marks formulas.

    Its public sheets will not do: one kind trusts the recorded size and order of rows, and the
    other makes an object for each cell of a merged range, however large.
    """

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        cell["formula"] = element.find(FORMULA_TAG) is not None
        return cell


def read(source: Source) -> Document:
    if not source.content.startswith(b"PK"):
        raise BadInput(
            "is an old Office file such as .xls, or an encrypted one; save it as .xlsx or CSV, "
            "with no password"
        )
    return confined(_parse, source)


def _parse(source: Source) -> Document:
    with blaming_the_file():
        members = zipfile.ZipFile(io.BytesIO(source.content)).namelist()
        if "xl/workbook.xml" not in members:
            raise BadInput("is an .xlsb or OpenDocument file; save it as .xlsx, CSV or PDF")
        sheets = list(_sheets(source.content))
    blocks: list[Block] = []
    cells = 0
    for name, rows in sheets:
        if rows:
            used = {column for row in rows.values() for column in row}
            # Gaps stay where they cost little, so that a nameless column has the sheet's number.
            columns = [*range(min(used), max(used) + 1)] if max(used) < 27 else _with_gaps(used)
            cells += len(columns) * len(rows)
            limits.check(cells, limits.MOST_CELLS, "cells")
            blocks.append(_grid(source, name, rows, columns))
    if any(member.startswith(("xl/media/", "xl/drawings/drawing")) for member in members):
        blocks.append(Unread(source.at(), "pictures, charts and text boxes", may_hold_claims=False))
    if not blocks:
        raise BadInput("is empty")
    return source.document(blocks)


def _sheets(content: bytes) -> Iterator[tuple[str, _Rows]]:
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False, rich_text=True)
    reader.read()
    paths = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    if len(paths) != len(reader.parser.sheets) or set(paths) != set(reader.wb.sheetnames):
        raise damaged("a sheet that it lists is missing")
    # XlsxWriter stores 0 for a result that it was not given, and asks for all to be calculated.
    asks = re.search(rb'fullCalcOnLoad="(?:1|true)"', reader.archive.read("xl/workbook.xml"))
    cells = 0
    for sheet in reader.wb.worksheets:
        comments = dict(_comments(reader.archive, paths[sheet.title]))
        with reader.archive.open(paths[sheet.title]) as stream:
            parser = _SheetParser(stream, reader.shared_strings, data_only=True, rich_text=True)
            rows: _Rows = {}
            for _, row in parser.parse():
                cells += len(row)
                limits.check(cells, limits.MOST_CELLS, "cells")
                for stored in row:
                    formula = stored.pop("formula")
                    if formula and asks and stored["value"] == 0 and stored["data_type"] == "n":
                        stored["value"] = None
                    own = ReadOnlyCell(sheet, **stored)
                    cell = _as_shown(own, formula, reader.wb.epoch)
                    if comments and own.coordinate in comments:
                        cell = replace(cell, comment=comments[own.coordinate])
                    if cell.text.strip() or cell.fault or cell.comment:
                        rows.setdefault(stored["row"], {})[stored["column"]] = cell
                limits.check(len(rows), limits.MOST_ROWS, "rows")
        if rows:
            get_column_letter(max(max(row) for row in rows.values()))  # raises past the last
        _clear_covered(rows, parser.merged_cells.mergeCell if parser.merged_cells else ())
        yield sheet.title, {number: row for number, row in rows.items() if row}


def _comments(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[str, str]]:
    folder, _, name = sheet.rpartition("/")
    if (links := f"{folder}/_rels/{name}.rels") in archive.namelist():
        for link in get_dependents(archive, links).find(COMMENTS_NS):
            tree: Any = fromstring(archive.read(link.target))
            comments: Any = CommentSheet.from_tree(tree)
            for comment in comments.commentList:
                yield comment.ref, noted("comment", unescape(comment.text.content))


def _as_shown(cell: Any, formula: bool, epoch: datetime.datetime) -> _SheetCell:
    value = cell.value
    if value is None:
        if formula and cell.data_type != "str":  # that would be a result of ""
            fault = f"{cell.coordinate} is a formula with no stored result; {_RECALCULATE}"
            return _SheetCell("", fault)
        return _SheetCell("")
    if cell.font.strike and not isinstance(value, CellRichText):
        return _SheetCell(STRUCK)
    if cell.data_type == "e":
        return _SheetCell(value, f"{cell.coordinate} shows the error {value}; mend or clear it")
    if isinstance(value, bool):
        text = str(value).upper()
    elif isinstance(value, int | float):
        if is_date_format(code := cell.number_format):
            return _SheetCell(_date(value, epoch))
        text, finer = shown(value, code), shown(value, code, finer=True)
        finer, style = finer * (finer != text), _style(cell)
        return _SheetCell(text, formula=formula, zero=value == 0, finer=finer, style=style)
    elif isinstance(value, CellRichText):
        text = "".join(_run_text(run, is_struck=cell.font.strike) for run in value)
    else:
        text = str(value)
    return _SheetCell(unescape(text).encode(errors="replace").decode(), formula=formula)


def _style(cell: Any) -> str:
    ink, fill = cell.font.color, getattr(cell.fill, "patternType", None) and cell.fill.fgColor
    is_black = not ink or ink.value in (1, 8, "FF000000", "00000000")  # by theme, index or RGB
    said = [] if is_black else [f"colour {ink.value}"]
    said += [f"fill {fill.value}"] if fill else []
    return " ".join(said + ["italic"] * bool(cell.font.i))


def _date(days: float, epoch: datetime.datetime) -> str:
    try:
        return str(from_excel(days, epoch)).removesuffix(" 00:00:00")
    except (OverflowError, ValueError):
        return "########"


def _run_text(run: str | TextBlock, *, is_struck: bool) -> str:
    """A raised footnote mark must not pass for one more digit."""
    if isinstance(run, str):
        return STRUCK if is_struck else run
    if run.font.strike:
        return STRUCK
    if run.font.vertAlign == "superscript":
        return raised(run.text or "")
    return "_" * (run.font.vertAlign == "subscript") + (run.text or "")


def _clear_covered(rows: _Rows, merged: Iterable[Any]) -> None:
    """A merged range shows its first cell only, though the others may keep old contents."""
    numbers = sorted(rows)
    for span in merged:
        covered = numbers[bisect_left(numbers, span.min_row) : bisect_right(numbers, span.max_row)]
        for number in covered:
            for column in [c for c in rows[number] if span.min_col <= c <= span.max_col]:
                if (number, column) != (span.min_row, span.min_col):
                    del rows[number][column]


def _with_gaps(used: set[int]) -> list[int]:
    """The rows or columns in use, and one empty one for each gap between them.

    >>> _with_gaps({2, 3, 900})
    [2, 3, 4, 900]
    """
    return sorted(used | {number + 1 for number in used})[:-1]


def _text(cell: _SheetCell, is_finer: bool) -> str:
    return ((is_finer and cell.finer) or cell.text) + cell.comment


def _grid(source: Source, name: str, rows: _Rows, columns: list[int]) -> Grid:
    part = f"sheet {name}"
    letters = {column: get_column_letter(column) for column in columns}
    # Some libraries that write formulas store 0 for each, in place of its result.
    uncalculated = all(cell.zero for row in rows.values() for cell in row.values() if cell.formula)
    # A stored 0.6925 may be 0.69245 rounded, and then 0.693 is wrong by the format's fault. So a
    # column with a number that lies halfway keeps the digits that it was stored with.
    stored = {c for row in rows.values() for c, cell in row.items() if _HALFWAY.search(cell.finer)}
    lines = []
    for number in _with_gaps(set(rows)):
        row = rows.get(number, {})
        doubted = uncalculated and any(cell.formula for cell in row.values())
        line = GridLine(
            source.at(number, part=part, cell=f"{letters[min(row or columns)]}{number}"),
            tuple(_text(row[c], c in stored) if c in row else "" for c in columns),
            tuple(f"{letters[column]}{number}" for column in columns),
            fault=next((cell.fault for cell in row.values() if cell.fault), ""),
            doubt=f"every formula has 0 as its stored result; {_RECALCULATE}" * doubted,
        )
        lines.append(styled(line, (cell.style for cell in row.values() if cell.style)))
    return replace(
        finished_grid(lines), headings=(Passage(source.at(part=part), name),), label=name
    )
