"""Grids as an .xlsx workbook, whose number formats show the printed digits."""

import io
import re

import openpyxl

from tests.generated.text_formats import header_groups

_NUMBER = re.compile(r"[-+]?\d+(?:\.(?P<decimals>\d+))?(?P<exponent>e[-+]\d+)?")


def workbook(rng, grids):
    """Each grid with a heading starts a sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for grid in grids:
        if grid.heading or not book.worksheets:
            sheet = book.create_sheet(f"Sheet{len(book.worksheets) + 1}")
            _write_cell(sheet["A1"], grid.heading)
            _write_cell(sheet["A2"], grid.caption)
        top = sheet.max_row + 2
        if grid.remark:
            sheet.cell(top - 1, 1, grid.remark)
        if grid.header:
            top += _write_header(sheet, top, grid.header)
        for row, line in enumerate(grid.lines, start=top):
            for column, text in enumerate(line, start=1):
                _write_cell(sheet.cell(row, column), text)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _write_header(sheet, top, header):
    """Numbered columns share a merged cell. Returns the number of rows taken."""
    groups, column = header_groups(header), 1
    height = 2 if any(numbers for _, numbers in groups) else 1
    for name, numbers in groups:
        _write_cell(sheet.cell(top, column), name)
        for offset, number in enumerate(numbers):
            sheet.cell(top + 1, column + offset, int(number))
        last = column + max(0, len(numbers) - 1)
        if height == 2:
            bottom = top if numbers else top + 1
            sheet.merge_cells(start_row=top, start_column=column, end_row=bottom, end_column=last)
        column = last + 1
    return height


def _write_cell(cell, text):
    if number := _NUMBER.fullmatch(text):
        cell.value = float(text)
        decimals = "." + "0" * len(number["decimals"]) if number["decimals"] else ""
        cell.number_format = "0" + decimals + ("E+00" if number["exponent"] else "")
    elif text:
        cell.value = text
