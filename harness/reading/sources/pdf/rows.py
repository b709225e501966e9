"""Lines into rows, where a cell wraps, or stands midway down the rows that it spans."""

import re
from itertools import groupby, pairwise

from harness.reading.sources.pdf.columns import Row, has_measure, joined_texts
from harness.reading.sources.pdf.lines import is_unfinished

_CENTRED = 0.4  # ems, between a label and the middle of its rows
_LEAST_PITCH = 0.75  # ems: lines that are nearer overlap


def assemble(rows: list[Row]) -> list[Row]:
    assembled: list[Row] = []
    header: list[list[str]] = []
    for (is_header, *_), run in groupby(
        rows, key=lambda row: (row.is_header, row.line.page, row.line.flow, len(row.texts))
    ):
        found = (_header if is_header else _body)(list(run))
        if is_header:
            texts = [row.texts for row in found]
            if texts == header and assembled[-1].line.drop_to(found[0].line) == float("inf"):
                continue  # repeated at the top of a page
            header = texts
        assembled += found
    return assembled


def _header(rows: list[Row]) -> list[Row]:
    """A label midway between two lines of a header joins the lower one."""
    for above, row, below in zip(rows, rows[1:], rows[2:], strict=False):
        between = max(above.line.drop_to(row.line), row.line.drop_to(below.line)) < 1.4
        stacked = any(a and b for a, b in zip(row.texts, below.texts, strict=True))
        if between and any(above.texts) and not stacked:
            below.texts = joined_texts(row.texts, below.texts)
            row.texts = [""] * len(row.texts)
    return [row for row in rows if any(row.texts)]


def _body(rows: list[Row]) -> list[Row]:
    rows = _with_labels_lifted(_unwrapped(rows))
    for upper, lower in pairwise(rows):
        if upper.line.drop_to(lower.line) < _LEAST_PITCH:
            upper.doubt = lower.doubt = "its cells do not stand on one line"
        broken = any(
            re.search(r"\.\d*$|[-–eE]$", above) and re.fullmatch(r"\d+", below)
            for above, below in zip(upper.texts, lower.texts, strict=True)
        )
        if broken and not has_measure(lower.line):
            upper.doubt = "a number in it may run on into the next line"
    return rows


def _unwrapped(rows: list[Row]) -> list[Row]:
    """A list that ends in a comma goes on below, and the lines that it runs through are one row."""
    merged = []
    first = 0
    while first < len(rows):
        texts, last = rows[first].texts, first
        while any(map(is_unfinished, texts)) and last + 1 < len(rows):
            below = rows[last + 1].texts
            if any(a and b and not is_unfinished(a) for a, b in zip(texts, below, strict=True)):
                break
            texts, last = joined_texts(texts, below), last + 1
        row = rows[first]
        doubt = next((line.doubt for line in rows[first : last + 1] if line.doubt), "")
        merged.append(Row(row.line, texts, False, rows[last].bottom, doubt))
        first = last + 1
    return merged


def _with_labels_lifted(rows: list[Row]) -> list[Row]:
    """A cell that is centred on several rows moves to the first of them."""
    columns = range(len(rows[0].texts))
    measures = [c for c in columns if any(re.search(r"\.\d", row.texts[c]) for row in rows)]
    # A line that holds only such cells, between two rows, is no row itself.
    filled = [sum(bool(row.texts[c]) for row in rows) for c in columns]
    fullest = [c for c in measures if filled[c] == max(filled[c] for c in measures)]
    real = [
        row
        for place, row in enumerate(rows)
        if any(row.texts[c] for c in fullest) or not _is_between(rows, place)
    ]
    known: list[list[int]] = []
    for column in columns:
        labels = [row for row in rows if row.texts[column]]
        if not labels or not real or labels == real:
            continue
        is_label = column < min(measures, default=0)
        leads = is_label and max(filled[:column], default=0) < len(real)
        late = labels[0] is not real[0]
        off_line = not set(labels) <= set(real)
        starts = _span_starts(labels, real)
        if starts and (
            off_line or starts in known or (leads and (late or _are_ruled_off(starts, real)))
        ):
            known.append(starts)
            texts = [label.texts[column] for label in labels]
            for label in labels:
                label.texts[column] = ""
            for start, text in zip(starts, texts, strict=True):
                real[start].texts[column] = text
        elif off_line or (late and (leads or (is_label and starts))):
            for row in rows:
                row.doubt = "it is unclear which rows the table's labels span"
    return [row for row in rows if any(row.texts)]


def _is_between(rows: list[Row], place: int) -> bool:
    if not 0 < place < len(rows) - 1:
        return False
    above, row, below = rows[place - 1 : place + 2]
    alone = not any(
        a and (b or c) for a, b, c in zip(row.texts, above.texts, below.texts, strict=True)
    )
    return alone and below.line.y - above.bottom < 2.4 * row.line.size


def _span_starts(labels: list[Row], rows: list[Row]) -> list[int] | None:
    """The first row of each label, if the rows divide so that each label is in their middle."""
    starts, start = [], 0
    for label in labels:
        if start == len(rows):
            return None
        bottom = label.line.y + label.bottom - rows[start].line.y
        end = start
        while end + 1 < len(rows) and (rows[end].bottom + rows[end + 1].bottom) / 2 < bottom:
            end += 1
        if abs(rows[end].bottom - bottom) > 2 * _CENTRED * label.line.size:
            return None
        starts.append(start)
        start = end + 1
    return starts if start == len(rows) else None


def _are_ruled_off(starts: list[int], rows: list[Row]) -> bool:
    lines = [row.line for row in rows]
    return all(
        lines[start].rules_within(lines[start - 1].y, lines[start].y) for start in starts[1:]
    )
