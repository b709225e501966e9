"""A table's lines into columns. Its numbers say where those are; other cells are fitted to them."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from harness.sources.pdf.ink import rules_between
from harness.sources.pdf.lines import Cell, Line
from harness.sources.pdf.words import word_count

Span = tuple[float, float]


@dataclass(eq=False)
class Row:
    """A line, with one text for each column."""

    line: Line
    texts: list[str]
    is_header: bool
    bottom: float  # the baseline of its last line
    doubt: str = ""


@dataclass
class Section:
    """Consecutive lines whose cells stand under one another."""

    lines: list[Line] = field(default_factory=list)
    columns: list[Span] = field(default_factory=list)


def has_measure(line: Line) -> bool:
    return any(cell.is_measure for cell in line.cells)


def is_headless(lines: list[Line]) -> bool:
    """Whether they start with a row, as the rest of a table does."""
    return has_measure(lines[0]) or lines[0].cells[0].is_number


def rows_of(lines: list[Line]) -> list[Row]:
    rows: list[Row] = []
    before: list[Span] = []
    for section in _sections(lines):
        first = section.lines[0]
        headless = bool(rows) and is_headless(section.lines)
        columns = _with_text_columns(section)
        if headless and len(columns) < len(before) and _merged(before, columns) is not None:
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


def _sections(lines: list[Line]) -> list[Section]:
    """A new one begins on a new page, at a new header, and where numbers straddle the columns."""
    sections = [Section()]
    for line in lines:
        section = sections[-1]
        if section.lines and section.lines[-1].drop_to(line) == float("inf"):
            sections.append(section := Section())
        spans = [(c.x0, c.x1) for c in line.cells if c.is_number and has_measure(line)]
        merged = _merged(section.columns, spans)
        if merged is None or _is_new_header(line, section.lines):
            merged = None
            header: list[Line] = []
            while not has_measure(section.lines[-1]):
                header.insert(0, section.lines.pop())
            sections.append(section := Section(header))
        section.lines.append(line)
        section.columns = spans if merged is None else merged
    return sections


def _is_new_header(line: Line, above: list[Line]) -> bool:
    if len(line.cells) < 2 or is_headless([line]) or len(above) < 2 or not has_measure(above[-1]):
        return False
    return above[-1].drop_to(line) > 1.25 * above[-2].drop_to(above[-1])


def _overlapped(columns: list[Span], x0: float, x1: float) -> list[int]:
    return [place for place, (start, end) in enumerate(columns) if x0 < end and start < x1]


def _merged(columns: list[Span], spans: list[Span]) -> list[Span] | None:
    """The columns, widened or added to; None unless each span has a column to itself."""
    hits = [_overlapped(columns, *span) for span in spans]
    taken = [place for hit in hits for place in hit]
    if any(len(hit) > 1 for hit in hits) or len(set(taken)) < len(taken):
        return None
    merged = list(columns)
    for (x0, x1), hit in zip(spans, hits, strict=True):
        if hit:
            merged[hit[0]] = min(x0, columns[hit[0]][0]), max(x1, columns[hit[0]][1])
        else:
            merged.append((x0, x1))
    return sorted(merged)


def _with_text_columns(section: Section) -> list[Span]:
    """Adds the columns of names, and those that have only a header."""
    columns = list(section.columns)
    rows = [line for line in section.lines if has_measure(line)]
    for line in rows:
        for cell in line.cells:
            if not cell.is_number:
                columns = _merged(columns, [(cell.x0, cell.x1)]) or columns
    others = [line for line in section.lines if not has_measure(line) and len(line.cells) > 1]
    others.sort(key=lambda line: -len(line.cells))
    if others:
        columns = _with_halves_joined(columns, rows, others[0])
    for line in others:
        if _is_in_step(line, columns):
            continue
        # One that is set left over numbers that are set right may miss them altogether.
        strays = [cell for cell in line.cells if not _overlapped(columns, cell.x0, cell.x1)]
        headed = {place for cell in line.cells for place in _overlapped(columns, cell.x0, cell.x1)}
        offers = [
            (max(columns[place][0] - cell.x1, cell.x0 - columns[place][1]), place, cell)
            for cell in strays
            for place in _neighbours(columns, cell, line)
        ]
        for _, place, cell in sorted(offers, key=lambda offer: offer[0]):
            if place not in headed and cell in strays:
                headed.add(place)
                strays.remove(cell)
        # In a typewriter font a space is as wide as a gap between columns may be.
        phrases = [pair for pair in pairwise(line.cells) if _is_phrase(*pair)]
        own = [cell for cell in strays if not any(cell in pair for pair in phrases)]
        columns = sorted([*columns, *((cell.x0, cell.x1) for cell in own)])
    return columns or [(section.lines[0].x0, section.lines[0].x1)]


def _is_phrase(left: Cell, right: Cell) -> bool:
    return not right.apart and word_count(f"{left.text} {right.text}") > 1


def _with_halves_joined(columns: list[Span], rows: list[Line], header: Line) -> list[Span]:
    """A spreadsheet sets numbers right and text left, so that one column may look like two."""
    columns = list(columns)
    for place in reversed(range(len(columns) - 1)):
        left, right = columns[place : place + 2]
        both = any(
            all(any(_overlapped([half], c.x0, c.x1) for c in line.cells) for half in (left, right))
            for line in (header, *rows)
        )
        if len(columns) > len(header.cells) and not (
            both or _rules_across(header, left[1], right[0])
        ):
            columns[place : place + 2] = [(left[0], right[1])]
    return columns


def _is_in_step(line: Line, columns: list[Span]) -> bool:
    """Whether it has a cell for each column, and none is over or past that of another."""
    ends = [-math.inf, *(end for _, end in columns)]
    starts = [*(start for start, _ in columns), math.inf]
    return len(line.cells) == len(columns) and all(
        ends[place] <= cell.x0 and cell.x1 <= starts[place + 1]
        for place, cell in enumerate(line.cells)
    )


def _neighbours(columns: list[Span], cell: Cell, line: Line) -> list[int]:
    """The columns on either side that no rule parts from the cell, the nearer first."""
    right = sum(end <= cell.x0 for _, end in columns)
    gaps = {}
    if right > 0:
        gaps[right - 1] = columns[right - 1][1], cell.x0
    if right < len(columns):
        gaps[right] = cell.x1, columns[right][0]
    free = [place for place, gap in gaps.items() if not _rules_across(line, *gap)]
    return sorted(free, key=lambda place: gaps[place][1] - gaps[place][0])


def _rules_across(line: Line, x0: float, x1: float) -> list[float]:
    middle = line.y - 0.3 * line.size
    return [
        rule.at
        for rule in rules_between(line.ink.upright, x0, x1)
        if rule.start < middle < rule.end
    ]


def _place(lines: list[Line], columns: list[Span]) -> list[Row]:
    """From the bottom up, since what a header spans depends on the labels under it."""
    first_measure = next((n for n, line in enumerate(lines) if has_measure(line)), 0)
    rows: list[Row] = []
    doubt = ""
    for number, line in reversed(list(enumerate(lines))):
        is_header = not has_measure(line) and not _labels_rows(
            line, lines[number + 1 : number + 2], number < first_measure
        )
        covers = _covered_columns(line, columns)
        if is_header and rows:
            covers, unsure = _widened(line, covers, columns, _under(rows))
            doubt = doubt or "it is unclear which columns the table's headers span" * unsure
        texts = [""] * len(columns)
        for cell, cover in zip(line.cells, covers, strict=True):
            texts[cover.start] = f"{texts[cover.start]} {cell.text}".strip()
        rows.append(Row(line, texts, is_header, line.y))
        shared = any(
            b.apart and x.start == y.start
            for (_, x), (b, y) in pairwise(zip(line.cells, covers, strict=True))
        )
        if shared and is_header:
            doubt = "the table's headers do not stand over its columns"
        elif shared:
            rows[-1].doubt = "two of its cells stand in one column"
    for row in rows:
        row.doubt = row.doubt or doubt
    return rows[::-1]


def _under(rows: list[Row]) -> Row:
    """The row last placed; if it is a header, filled in from the headers under it."""
    lower = list(takewhile(lambda row: row.is_header, reversed(rows))) or rows[-1:]
    texts = [
        next(filter(None, column), "") for column in zip(*(r.texts for r in lower), strict=True)
    ]
    return replace(rows[-1], texts=texts)


def _with_remarks_joined(rows: list[Row]) -> list[Row]:
    """Words that wrap in a column of remarks go to the nearest row."""
    body = [row for row in rows if has_measure(row.line)]
    numeric = {
        place for row in body for place, text in enumerate(row.texts) if Cell(text, 0, 0).is_number
    }
    kept: list[Row] = []
    for row in rows:
        used = {place for place, text in enumerate(row.texts) if text}
        if not (body and row.is_header and min(used) > 0 and not used & numeric) or not any(
            len(above.line.cells) > 1 for above in kept
        ):
            kept.append(row)
            continue
        nearest = min(body, key=lambda other: abs(other.line.y - row.line.y))
        if (
            abs(nearest.line.y - row.line.y) > abs(kept[-1].line.y - row.line.y) + 1
            and kept[-1].is_header
        ):
            kept.append(row)  # the second line of a header
            continue
        pairs = zip(nearest.texts, row.texts, strict=True)
        step = 1 if nearest.line.y < row.line.y else -1
        nearest.texts = [" ".join(pair[::step]).strip() for pair in pairs]
    return kept


def _labels_rows(line: Line, below: list[Line], above_all_measures: bool) -> bool:
    """Whether a line without measures is a row all the same, or the label of some."""
    return not above_all_measures and (
        line.cells[0].is_number
        or (len(line.cells) == 1 and any(line.drop_to(b) < 1.1 for b in below))
    )


def _covered_columns(line: Line, columns: list[Span]) -> list[range]:
    if _is_in_step(line, columns):
        return [range(place, place + 1) for place in range(len(columns))]
    hits = [_overlapped(columns, cell.x0, cell.x1) for cell in line.cells]
    taken = {place for hit in hits for place in hit}
    covers = []
    for cell, hit in zip(line.cells, hits, strict=True):
        if not hit:
            beside = _neighbours(columns, cell, line)
            free = [place for place in beside if place not in taken]
            if len(free) == 2 and not _is_centred(
                cell, columns, range(min(free), max(free) + 1), line
            ):
                free = free[:1]
            nearest = min(range(len(columns)), key=lambda place: abs(columns[place][0] - cell.x0))
            hit = sorted(free) or beside[:1] or [nearest]
            taken.update(hit)
        covers.append(range(hit[0], hit[-1] + 1))
    return covers


def _is_centred(cell: Cell, columns: list[Span], cover: range, line: Line) -> bool:
    middle = (columns[cover[0]][0] + columns[cover[-1]][1]) / 2
    return abs((cell.x0 + cell.x1) / 2 - middle) < line.size


def _widened(
    line: Line, covers: list[range], columns: list[Span], under: Row
) -> tuple[list[range], bool]:
    """What each header spans, and whether that is a guess.

    Rules tell where there are some. Otherwise a centred header takes in the columns on both sides
    that have no label of their own, or one that recurs, as in γ₁ γ₂ or γ β γ β.
    """
    labels = [re.sub(r"[\d_]", "", text) if under.is_header else "" for text in under.texts]
    counts = Counter(labels)
    needy = {
        place
        for place, label in enumerate(labels)
        if (counts[label] > 1 if label else bool(under.texts[place]))
    }
    ruled = [_ruled_span(cell, line, under.line, columns) for cell in line.cells]
    covers = [span or cover for span, cover in zip(ruled, covers, strict=True)]
    if len(line.cells) == 1 and not under.is_header:  # a title among the rows
        over_number = Cell(under.texts[covers[0].start], 0, 0).is_number
        is_title = len(covers[0]) > 1 or (over_number and " " in line.text)
        return [range(1)] if is_title else covers, False
    grown = list(covers)
    for _ in columns:
        for number, (cell, cover) in enumerate(zip(line.cells, grown, strict=True)):
            free = needy.difference(*grown)
            wider = range(cover.start - 1, cover.stop + 1)
            if (
                not ruled[number]
                and {wider[0], wider[-1]} <= free
                and _is_centred(cell, columns, wider, line)
            ):
                grown[number] = wider
    set_left = all(
        abs(cell.x0 - columns[cover.start][0]) < 0.2 * line.size and not span
        for cell, cover, span in zip(line.cells, covers, ruled, strict=True)
    )
    left_out = needy.difference(*grown) - set(range(grown[0].start))
    if set_left and (left_out or grown == covers):
        return covers, False
    return grown, bool(left_out) and any(
        len(c) > 1 and not s for c, s in zip(grown, ruled, strict=True)
    )


def _ruled_span(cell: Cell, line: Line, below: Line, columns: list[Span]) -> range | None:
    """The columns between the rules on either side of a header, or over its own short rule."""
    left = _rules_across(line, columns[0][1], cell.x0 + 0.1)
    right = _rules_across(line, cell.x1 - 0.1, columns[-1][0])
    bounds = (
        [(max(left, default=columns[0][0]), min(right, default=columns[-1][1]))]
        if left or right
        else []
    )
    bounds += [
        (rule.start, rule.end)
        for rule in rules_between(line.ink.level, line.y, below.y - 0.5 * below.size)
    ]
    for x0, x1 in bounds:
        inside = [other for other in line.cells if x0 < (other.x0 + other.x1) / 2 < x1]
        hit = _overlapped(columns, x0, x1)
        if inside == [cell] and 0 < len(hit) < len(columns):
            return range(hit[0], hit[-1] + 1)
    return None
