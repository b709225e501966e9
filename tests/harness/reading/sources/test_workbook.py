import datetime
import io
import re
import zipfile

import pytest
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.number_formats import shown
from harness.reading.sources.registry import read_source
from harness.reading.sources.source import Source

SHEET = "xl/worksheets/sheet1.xml"


def workbook(*rows):
    book = Workbook()
    book.active.title = "Runs"
    for row in rows:
        book.active.append(row)
    return book


def saved(book, *changes):
    """`changes` are patterns in the first sheet's XML, each with what replaces it."""
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    for pattern, replacement in changes:
        members[SHEET], count = re.subn(pattern, replacement, members[SHEET])
        assert count
    return zipped(members)


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return stream.getvalue()


def grids(content):
    return read_source(Source("a.xlsx", content)).blocks


def cells(content):
    return [line.cells for line in grids(content)[0].lines]


@pytest.mark.parametrize(
    ("number", "code", "text"),
    [
        (0.30326533, "General", "0.30326533"),
        (3.0, "General", "3"),
        (1e-07, "@", "1e-07"),
        (0.649, "0.0000", "0.6490"),
        (0.285, "0.00", "0.29"),  # the double is just under 0.285, but a spreadsheet rounds up
        (0.125, "#.00", "0.13"),
        (0.5, "0.0##", "0.5"),
        (0.69245, "0%", "69%"),
        (0.69245, '0.00"%"', "0.69%"),
        (0.000123456, "0.00E+00", "1.23E-04"),
        (12345, "##0.0E+0", "12.3E+03"),
        (1234567.891, "#,##0.00", "1234567.89"),
        (-0.3927, "0.000;[Red]0.00", "-0.39"),
        (-0.3927, r"_(* #,##0.00_);_(* \(#,##0.00\);_(* \"-\"??_)", "-0.39"),
        (0.3927, "+0.00;-0.00", "0.39"),
        (3, '"p = "0', "p = 3"),
        (22.5, "0.0°", "22.5°"),
        (0.3927, "# ?/?", "0.3927"),
        (0.3927, ";;;", "0.3927"),
        (0.3927, "[<1]0.00;0", "0.3927"),
    ],
)
def test_a_number_has_the_digits_that_its_format_shows(number, code, text):
    assert shown(number, code) == text


def test_every_sheet_is_read_with_its_name_and_the_names_of_its_cells():
    book = workbook(["SK model"], [], ["p", "nu"], [1, 0.30326533])
    book.active["B4"].number_format = "0.000"
    book.create_sheet("Empty")
    hidden = book.create_sheet("q = 3")
    hidden["C7"], hidden.sheet_state = 0.25, "hidden"
    first, second = grids(saved(book))
    assert [line.cells for line in first.lines] == [
        ("SK model", ""),
        ("", ""),
        ("p", "nu"),
        ("1", "0.303"),
    ]
    assert first.lines[-1].cell_names == ("A4", "B4")
    assert (second.headings[0].text, str(second.lines[0].location)) == ("q = 3", "sheet q = 3, C7")


def test_dates_stay_dates_and_a_raised_mark_is_no_digit():
    def script(base, side, mark):
        return CellRichText(base, TextBlock(InlineFont(vertAlign=side), mark))

    row = [
        datetime.date(2024, 1, 2),
        True,
        script("0.3033", "superscript", "2"),
        script("γ", "subscript", "1"),
    ]
    assert cells(saved(workbook(row))) == [("2024-01-02", "TRUE", "0.3033", "γ_1")]


def test_a_merged_range_of_any_size_shows_only_its_first_cell():
    merged = '</sheetData><mergeCells><mergeCell ref="B1:XFD1048576"/></mergeCells>'
    content = saved(workbook(["p", "γ", "old"], [1, "old"]), ("</sheetData>", merged))
    assert cells(content) == [("p", "γ"), ("1", "")]


def test_a_formula_gives_its_stored_result_or_a_fault():
    book = workbook([1, "=1/4"], [2, "=1/5"], [3, "#DIV/0!"], [4, '=""'])
    stored = (r"(<f>1/4</f>)<v ?(/>|></v>)", r"\1<v>0.25</v>"), ('r="B4"', 'r="B4" t="str"')
    lines = grids(saved(book, *stored))[0].lines
    assert [(line.cells, line.fault) for line in lines[::3]] == [
        (("1", "0.25"), ""),
        (("4", ""), ""),
    ]
    assert re.match("B2 is a formula with no stored result; .*recalculate", lines[1].fault)
    assert lines[2].fault.startswith("B3 shows the error #DIV/0!")


@pytest.mark.parametrize("asks_to_calculate", [True, False])
def test_a_stored_zero_may_be_no_result(asks_to_calculate):
    book = workbook([1, 0.3], [2, "=1/5"])
    book.calculation.fullCalcOnLoad = asks_to_calculate  # as XlsxWriter does
    lines = grids(saved(book, (r"</f><v ?(/>|></v>)", "</f><v>0</v>")))[0].lines
    found = [(bool(line.fault), bool(line.doubt)) for line in lines]
    assert found == [(False, False), (asks_to_calculate, not asks_to_calculate)]


def test_a_format_does_not_round_a_rounded_number_the_wrong_way():
    book = workbook([0.6925, 0.6924], [0.7559, 0.7559], [0.79239, 0.79239])
    for row in book.active:
        for cell in row:
            cell.number_format = "#,##0.000"
    assert cells(saved(book)) == [("0.6925", "0.692"), ("0.7559", "0.756"), ("0.792", "0.792")]


def test_comments_escapes_and_what_is_struck_out():
    mended = CellRichText(TextBlock(InlineFont(strike=True), "0.5"), "0.6")
    book = workbook(["p", "nu"], [1, "0.3_x000D_\n0.4"], [2, 0.5], [3, mended])
    book.active["B2"].comment = Comment("A rerun.", "someone")
    book.active["B3"].font = Font(strike=True)
    (grid,) = grids(saved(book))
    assert [(line.cells, line.marks) for line in grid.lines[1:]] == [
        (("1", "0.3 0.4"), ("comment",)),
        (("3", "0.6"), ()),
    ]
    assert ([note.text for note in grid.notes], grid.label) == (["A rerun."], "Runs")


def test_the_recorded_size_and_the_order_of_rows_are_not_trusted():
    book = workbook(["p", "nu"], [1, 0.3])
    book.active["XFD1048576"] = "far"
    swapped = (r'(<row r="1".*?</row>)(<row r="2".*?</row>)', r"\2\1")
    content = saved(book, (r'<dimension ref=".*?"', '<dimension ref="A1:A1"'), swapped)
    assert cells(content) == [
        ("p", "nu", "", ""),
        ("1", "0.3", "", ""),
        ("",) * 4,
        ("", "", "", "far"),
    ]


def test_a_sparse_sheet_meets_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 100)
    with pytest.raises(BadInput, match="more cells than the limit"):
        grids(saved(workbook(*([None] * n + [n] for n in range(11)))))


def test_a_missing_sheet_is_damage():
    book = workbook([1])
    book.create_sheet("More")["A1"] = 2
    with zipfile.ZipFile(io.BytesIO(saved(book))) as archive:
        members = {name: archive.read(name) for name in archive.namelist() if name != SHEET}
    with pytest.raises(BadInput, match="a sheet that it lists is missing"):
        grids(zipped(members))


@pytest.mark.parametrize(
    "content",
    [
        b"\xd0\xcf\x11\xe0" + bytes(600),
        zipped({"xl/workbook.bin": ""}),
        zipped({"content.xml": ""}),
    ],
    ids=["xls", "xlsb", "ods"],
)
def test_other_kinds_of_workbook_are_refused_with_how_to_export(content):
    with pytest.raises(BadInput, match=r"save it as \.xlsx"):
        grids(content)
