"""CSV, TSV and their relatives. The delimiter is the one that makes a header of some line."""

import csv
import re
from collections.abc import Iterator

from harness.tables.columns import Columns, only_settings
from harness.tables.grids import Grid, header_strength
from harness.tables.reshaping import Line

_DELIMITERS = (",", ";", "\t", "|", " ")
_COMMENT_LINE = re.compile(r"\s*\"?(?:#|%|//)+")
_TRAILING_COMMENT = re.compile(r"\s(?:#|//)[^\",;\t]*$|(?<=[\d\"\]])\s*(?:#|\s//)\s[^\"]*$")
_MOST_LINES_ABOVE_HEADER = 1000
_MOST_LINES_IN_A_CELL = 200


def delimited_grid(text: str, columns: Columns) -> Grid:
    lines = text.split("\n")
    start, delimiter = _find_header(lines, columns)
    caption = " ; ".join(
        line for line in lines[:start] if not _COMMENT_LINE.match(line) or only_settings(line)
    )
    lines[start] = _uncommented(lines[start])
    return Grid(list(_rows(lines, start, delimiter)), caption)


def _uncommented(line: str) -> str:
    return re.sub(r"^\s*(?:#|%|//)+", "", line)


def _find_header(lines: list[str], columns: Columns) -> tuple[int, str]:
    """The line that names most roles. NumPy writes it as a comment; a title may name some too."""
    best, found = (0.0, 0), None
    for index, line in enumerate(lines[:_MOST_LINES_ABOVE_HEADER]):
        commented = bool(_COMMENT_LINE.match(line))
        if found and not commented and re.search(r"\d[.,]\d\d", line):
            break
        for delimiter in _DELIMITERS:
            cells = _split(_uncommented(line), delimiter) or []
            strength = header_strength(cells, columns)
            if delimiter == " " and 2 * strength <= len(cells):
                continue  # a sentence
            score = (strength / (100 if commented else 10 if delimiter == " " else 1), index)
            if strength and score[0] > best[0]:
                best, found = score, (index, delimiter)
    if found is None:
        first = next((line for line in lines if line.strip() and not _COMMENT_LINE.match(line)), "")
        raise ValueError(
            f"has no header that names the depth, the value and the angles (it begins "
            f"{first[:80]!r}); add one such as p,nu,gamma,beta, or name the columns with "
            "--column p=NAME --column value=NAME --column gamma=NAME --column beta=NAME"
        )
    return found


def _rows(lines: list[str], start: int, delimiter: str) -> Iterator[Line]:
    index = start
    while index < len(lines):
        number, line = index + 1, lines[index]
        index += 1
        if _COMMENT_LINE.match(line):
            if only_settings(line):  # "# q=3" heads the rows below it
                yield Line(number, [f"for {line}"])
            continue
        cells = _split(line, delimiter)
        if cells is None:  # a quoted cell may run over several lines
            for end in range(index, min(index + _MOST_LINES_IN_A_CELL, len(lines))):
                if lines[end].count('"') % 2:
                    cells = _split("\n".join(lines[index - 1 : end + 1]), delimiter)
                if cells is not None:
                    index = end + 1
                    break
        yield (
            Line(number, [line], "a quote is not closed") if cells is None else Line(number, cells)
        )


def _split(line: str, delimiter: str) -> list[str] | None:
    line = _TRAILING_COMMENT.sub("", line) if "#" in line or "//" in line else line
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        return _rejoin_brackets(line.split(delimiter), delimiter)
    if delimiter != " ":
        line = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line)
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return _rejoin_brackets(cells, delimiter)


def _rejoin_brackets(cells: list[str], delimiter: str) -> list[str]:
    """An unquoted [0.1, 0.2] is one cell."""
    joined: list[str] = []
    start = None
    for cell in cells:
        joined.append(cell)
        opened = sum(map(cell.count, "[({")) - sum(map(cell.count, "])}"))
        if opened > 0 and start is None:
            start = len(joined) - 1
        elif opened < 0 and start is not None:
            joined[start:] = [delimiter.join(joined[start:])]
            start = None
    return joined
