"""Text to lines of cells. The delimiter is the one that makes a header of some line."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from harness.reading.sources.document import Passage
from harness.reading.tables.lines import Line, header_strength
from harness.reading.tables.names import Names, Role
from harness.reading.tables.printed import has_decimals, is_whole

_DELIMITERS = (",", ";", "\t", "|", "&", " ")
_COMMENT_MARK = re.compile(r"\s*(?:#|%|//)+|(?=\s*\"[#%])")
_TRAILING_COMMENT = re.compile(r"\s(?:#|//)[^\",;\t]*$|(?<=[\d\"\]])\s*(?:#|\s//)\s[^\"]*$")
_NUMBER_CELL = re.compile(
    r"(?:^|[,;\t|&\s\"[(])[-−+]?(?:\d*\.\d+|0,\d\d+|\d+,\d{3,}|pi/\d|π/\d)(?:$|[^\w.]|e[-+]?\d)"
)
_RULE = re.compile(r"[-=+|:_─━┼│\s]*|sep=.")
_MOST_LINES_IN_A_CELL = 200
_MOST_LINES_ABOVE_ROWS = 200


def delimited_lines(text: Sequence[Passage], names: Names, *, doubt: str = "") -> Iterator[Line]:
    """Each table in the text may have a delimiter of its own."""
    delimiter, header, index, text = "", None, 0, list(_with_quoted_breaks_joined(text))
    while index < len(text):
        start = index
        while index < len(text) and not _is_row(text[index].text):
            index += 1
        above, row = text[start:index], text[index].text if index < len(text) else ""
        titles = _titles(above, row)
        others = [passage for passage in above[-_MOST_LINES_ABOVE_ROWS:] if passage not in titles]
        found = _best_header(others, row, header, names)
        header_source, delimiter, header = found or (None, delimiter, header)
        delimiter = delimiter if header else _likeliest_delimiter(row)
        for passage in above:
            if header and passage is header_source:
                yield header
            elif passage in titles:
                yield Line(passage.location, (passage.text.strip(),))
            else:
                yield _line(passage, delimiter, header, names)
        if index < len(text):
            yield replace(_line(text[index], delimiter, header, names), doubt=doubt)
            index += 1


def _titles(above: Sequence[Passage], row: str) -> set[Passage]:
    """Phrases with commas name no columns that spaces separate, if a nearer line can."""
    if not above or not row or _likeliest_delimiter(row) != " ":
        return set()
    filled = [passage for passage in above if not _RULE.fullmatch(passage.text)]
    return {
        passage
        for passage in filled[:-1]
        if not _COMMENT_MARK.match(passage.text)
        if re.search(r"\w \w+, \w|\w, [\w-]+ \w", re.sub(r"[([][^][()]*[])]", "", passage.text))
    }


def _is_row(line: str) -> bool:
    return bool(_NUMBER_CELL.search(line)) and not _COMMENT_MARK.match(line)


def _uncommented(line: str) -> str:
    return line[mark.end() :] if (mark := _COMMENT_MARK.match(line)) else line


def _best_header(
    lines: Sequence[Passage], row: str, current: Line | None, names: Names
) -> tuple[Passage, str, Line] | None:
    """The line that names most. NumPy writes it as a comment; a title may name something too."""
    best, found = 0.0, None
    for passage in lines:
        commented = bool(_COMMENT_MARK.match(passage.text))
        for delimiter in _DELIMITERS:
            text = _uncommented(passage.text)
            if commented or delimiter == " ":
                text = re.sub(r"^\s*[^\W\d][\w ]*:\s", "", text)  # "Columns: p nu"
            line = Line(passage.location, tuple(_split(text, delimiter) or ()))
            below = Line(passage.location, tuple(_split(row, delimiter) or ()))
            strength = header_strength(line, names)
            matches = len(line.cells) == len(below.cells) > 1
            if delimiter == " " and 2 * strength <= len(line.cells) and not matches:
                continue  # a sentence
            if commented and current and (not matches or line.cells == current.cells):
                continue
            if not strength and matches and line.is_text and not commented and not current:
                strength = 0.01
            score = strength / (100 if commented else 10 if delimiter == " " else 1)
            score /= 1000 if row and len(below.cells) < 2 else 1
            if score and (score > best or (score == best and found and found[0] is not passage)):
                best, found = score, (passage, delimiter, line)
    return found


def _likeliest_delimiter(row: str) -> str:
    row = re.sub(r"\b0,(?=\d\d)", "0.", row) if "." not in row else row
    return (
        min(_DELIMITERS[:-1], key=lambda d: (row + d).index(d))
        if re.search("[,;\t|&]", row)
        else " "
    )


def _with_quoted_breaks_joined(text: Sequence[Passage]) -> Iterator[Passage]:
    """A quoted cell may run over several lines."""
    index = 0
    while index < len(text):
        first, index = text[index], index + 1
        if first.text.count('"') % 2 and not _COMMENT_MARK.match(first.text):
            ends = range(index, min(index + _MOST_LINES_IN_A_CELL, len(text)))
            end = next((end for end in ends if '"' in text[end].text), None)
            while end is not None and end in ends and not text[end].text.count('"') % 2:
                end += 1  # it closes one cell and opens another
            whole = "\n".join(passage.text for passage in text[index - 1 : (end or 0) + 1])
            if end in ends and any(d in whole and _split(whole, d) for d in _DELIMITERS[:3]):
                first, index = replace(first, text=whole), (end or 0) + 1
        yield first


def _line(passage: Passage, delimiter: str, header: Line | None, names: Names) -> Line:
    if _RULE.fullmatch(passage.text):
        return Line(passage.location, ())
    if _COMMENT_MARK.match(passage.text):
        return _commented_line(passage, delimiter, header, names)
    cells = _split(passage.text, delimiter)
    if cells is None:
        fault = "a quote is not closed" * _is_row(passage.text)
        return Line(passage.location, (passage.text,), fault=fault)
    is_fixed = header and delimiter == " " and names(header.cells[-1]).role is not Role.ANGLES
    if header and is_fixed and len(cells) == len(header.cells) + 1 and is_whole(cells[0]):
        cells = cells[1:]  # the index that pandas prints
    comment = _TRAILING_COMMENT.search(passage.text) if _has_mark(passage.text) else None
    return Line(passage.location, tuple(cells), remark=comment[0].strip() if comment else "")


def _has_mark(line: str) -> bool:
    return "#" in line or "//" in line


def _commented_line(passage: Passage, delimiter: str, header: Line | None, names: Names) -> Line:
    """A remark; or a row whose label begins with the mark, as "#4" does; or a row commented out."""
    text = _uncommented(passage.text)
    cells = _split(text, delimiter) or []
    numbers = sum(has_decimals(cell) or is_whole(cell) for cell in cells)
    is_as_wide = header and len(cells) >= header.width
    if (
        numbers < 2
        or not any(map(has_decimals, cells))
        or not (is_as_wide or numbers == len(cells))
    ):
        return Line(passage.location, (text,), comment=True)
    is_label = header and names(header.cell(0)).role in (Role.UNKNOWN, Role.IGNORED)
    if is_label and not text[0].isspace():
        return Line(passage.location, tuple(cells))
    fault = "looks like a row, but is commented out: remove the mark, or the line"
    return Line(passage.location, tuple(cells), fault=fault)


def _split(line: str, delimiter: str) -> list[str] | None:
    line = _TRAILING_COMMENT.sub("", line) if _has_mark(line) else line
    if delimiter == " ":
        line = " ".join(re.sub(r"\s*(±|\+/-)\s*", r"\1", line).split())
    elif delimiter == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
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
