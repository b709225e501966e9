"""Which columns a header spans. It then stands in the first of them."""

import re
from itertools import product

from harness.reading.sources.pdf.columns import Row, Span, overlapped, rules_across
from harness.reading.sources.pdf.ink import rules_between
from harness.reading.sources.pdf.lines import Cell, Line, is_number


def header_spans(
    line: Line, covers: list[range], columns: list[Span], under: Row
) -> tuple[list[range], bool]:
    """What each header spans, given what it `covers`, and whether that is a guess.

    Rules tell where there are some. Otherwise a centred header takes in the columns on both sides
    that have no label of their own, or one that recurs, as in γ₁ γ₂ or γ β γ β.
    """
    ruled = [_ruled_span(cell, line, under.line, columns) for cell in line.cells]
    covers = [span or cover for span, cover in zip(ruled, covers, strict=True)]
    if len(line.cells) == 1 and not under.is_header:  # a title among the rows
        over_number = is_number(under.texts[covers[0].start])
        is_title = len(covers[0]) > 1 or (over_number and " " in line.text)
        return [range(1)] if is_title else covers, False
    unlabelled = _unlabelled_columns(under)
    grown = list(covers)
    guessed = [number for number, span in enumerate(ruled) if not span]
    for _, number in product(columns, guessed):  # in turns, a column to each side at a time
        wider = range(grown[number].start - 1, grown[number].stop + 1)
        free = {wider[0], wider[-1]} <= unlabelled.difference(*grown)
        if free and is_centred(line.cells[number], columns, wider, line):
            grown[number] = wider
    left_out = any(place > grown[0].start for place in unlabelled.difference(*grown))
    set_left = not any(ruled) and all(
        abs(cell.x0 - columns[cover.start][0]) < 0.2 * line.size
        for cell, cover in zip(line.cells, covers, strict=True)
    )
    if set_left and left_out:
        return covers, False
    return grown, left_out and any(len(grown[number]) > 1 for number in guessed)


def _unlabelled_columns(under: Row) -> set[int]:
    labels = [re.sub(r"[\d_]", "", text) if under.is_header else "" for text in under.texts]
    return {
        place
        for place, (label, text) in enumerate(zip(labels, under.texts, strict=True))
        if (labels.count(label) > 1 if label else text)
    }


def _ruled_span(cell: Cell, line: Line, below: Line, columns: list[Span]) -> range | None:
    """The columns between the rules on either side of a header, or over its own short rule."""
    left = rules_across(line, columns[0][1], cell.x0 + 0.1)
    right = rules_across(line, cell.x1 - 0.1, columns[-1][0])
    underlines = rules_between(line.ink.level, line.y, below.y - 0.5 * below.size)
    bounds = [(rule.start, rule.end) for rule in underlines]
    if left or right:
        bounds.insert(0, (max(left, default=columns[0][0]), min(right, default=columns[-1][1])))
    for x0, x1 in bounds:
        inside = [other for other in line.cells if x0 < (other.x0 + other.x1) / 2 < x1]
        hit = overlapped(columns, x0, x1)
        if inside == [cell] and 0 < len(hit) < len(columns):
            return range(hit[0], hit[-1] + 1)
    return None


def is_centred(cell: Cell, columns: list[Span], cover: range, line: Line) -> bool:
    middle = (columns[cover[0]][0] + columns[cover[-1]][1]) / 2
    return abs((cell.x0 + cell.x1) / 2 - middle) < line.size
