"""Each cell of a table's lines into its column, with a doubt wherever that is not plain."""

from dataclasses import replace
from itertools import pairwise, takewhile

from harness.reading.sources.pdf.columns import (
    Row,
    Span,
    all_columns,
    has_measure,
    is_headless,
    is_in_step,
    joined_texts,
    merged_columns,
    neighbours,
    overlapped,
    sections_of,
)
from harness.reading.sources.pdf.headers import header_spans, is_centred
from harness.reading.sources.pdf.lines import Line, is_number


def rows_of(lines: list[Line]) -> list[Row]:
    rows: list[Row] = []
    before: list[Span] = []
    for section in sections_of(lines):
        first = section.lines[0]
        headless = bool(rows) and is_headless(section.lines)
        columns = all_columns(section)
        if headless and len(columns) < len(before) and merged_columns(before, columns) is not None:
            columns = before
        found = _with_remarks_joined(_place(section.lines, columns))
        if headless and (len(columns) != len(before) or rows[-1].line.drop_to(first) < 10):
            for row in found:
                row.doubt = "its cells do not stand under those of the rows before"
        rows += found
        before = columns
    if any(row.doubt for row in rows) and len({len(line.cells) for line in lines}) == 1:
        # They may have been typed with single spaces, in no columns at all.
        for row in rows:
            row.texts = [cell.text for cell in row.line.cells]
            row.doubt = "the table's cells do not stand under one another"
    return rows


def _place(lines: list[Line], columns: list[Span]) -> list[Row]:
    """From the bottom up, since what a header spans depends on the labels under it."""
    first_row = next((number for number, line in enumerate(lines) if has_measure(line)), 0)
    rows: list[Row] = []
    doubt = ""
    for number, line in reversed(list(enumerate(lines))):
        is_row = has_measure(line) or (number >= first_row and _is_label(line, rows))
        covers = _covered_columns(line, columns)
        if rows and not is_row:
            covers, guessed = header_spans(line, covers, columns, _under(rows))
            if guessed:
                doubt = "it is unclear which columns the table's headers span"
            if _joins_across_a_column_gap(line, covers):
                doubt = "two of the table's headers stand over one column"
        row = Row(line, [""] * len(columns), not is_row, line.y)
        for cell, cover in zip(line.cells, covers, strict=True):
            if row.texts[cover.start] and cell.apart:
                if is_row:
                    row.doubt = "two of its cells stand in one column"
                else:
                    doubt = "the table's headers do not stand over its columns"
            row.texts[cover.start] = f"{row.texts[cover.start]} {cell.text}".strip()
        rows.append(row)
    for row in rows:
        row.doubt = row.doubt or doubt
    return rows[::-1]


def _joins_across_a_column_gap(line: Line, covers: list[range]) -> bool:
    """Whether words in one column are as far apart as others that stand in two."""
    within: list[float] = []
    between: list[float] = []
    for (left, right), (one, other) in zip(pairwise(line.cells), pairwise(covers), strict=True):
        (within if one.start == other.start else between).append(right.x0 - left.x1)
    return bool(within and between) and max(within) > 0.95 * min(between)


def _is_label(line: Line, below: list[Row]) -> bool:
    """Whether a line without measures starts a row all the same, or stands between two."""
    between = len(line.cells) == 1 and bool(below) and line.drop_to(below[-1].line) < 1.1
    return line.cells[0].is_number or between


def _under(rows: list[Row]) -> Row:
    """The row last placed; if it is a header, filled in from the headers under it."""
    lower = list(takewhile(lambda row: row.is_header, reversed(rows))) or rows[-1:]
    texts = [
        next(filter(None, column), "") for column in zip(*(r.texts for r in lower), strict=True)
    ]
    return replace(rows[-1], texts=texts)


def _covered_columns(line: Line, columns: list[Span]) -> list[range]:
    if is_in_step(line, columns):
        return [range(place, place + 1) for place in range(len(columns))]
    hits = [overlapped(columns, cell.x0, cell.x1) for cell in line.cells]
    taken = {place for hit in hits for place in hit}
    covers = []
    for cell, hit in zip(line.cells, hits, strict=True):
        if not hit:
            beside = neighbours(columns, cell, line)
            free = [place for place in beside if place not in taken]
            gap = range(min(free, default=0), max(free, default=0) + 1)
            if not is_centred(cell, columns, gap, line):
                free = free[:1]
            nearest = min(range(len(columns)), key=lambda place: abs(columns[place][0] - cell.x0))
            hit = sorted(free) or beside[:1] or [nearest]
            taken.update(hit)
        covers.append(range(hit[0], hit[-1] + 1))
    return covers


def _with_remarks_joined(rows: list[Row]) -> list[Row]:
    """Words that wrap in a column of remarks go to the nearest row."""
    body = [row for row in rows if has_measure(row.line)]
    numeric = {place for row in body for place, text in enumerate(row.texts) if is_number(text)}
    kept: list[Row] = []
    for row in rows:
        in_remarks = row.is_header and not any(row.texts[place] for place in {0, *numeric})
        if body and in_remarks and any(len(above.line.cells) > 1 for above in kept):
            y = row.line.y
            nearest = min(body, key=lambda other: abs(other.line.y - y))
            ends_header = kept[-1].is_header and y - kept[-1].line.y < abs(nearest.line.y - y) - 1
            if not ends_header:
                upper, lower = sorted((nearest, row), key=lambda each: each.line.y)
                nearest.texts = joined_texts(upper.texts, lower.texts)
                continue
        kept.append(row)
    return kept
