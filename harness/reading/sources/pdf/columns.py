"""Where a table's columns are. Its numbers say so first; names and headers add the rest."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

from harness.reading.sources.pdf.ink import rules_between
from harness.reading.sources.pdf.lines import Cell, Line
from harness.reading.sources.pdf.words import word_count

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


def joined_texts(upper: list[str], lower: list[str]) -> list[str]:
    return [f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)]


def has_measure(line: Line) -> bool:
    return any(cell.is_measure for cell in line.cells)


def is_headless(lines: list[Line]) -> bool:
    """Whether they start with a row, as the rest of a table does."""
    return has_measure(lines[0]) or lines[0].cells[0].is_number


def sections_of(lines: list[Line]) -> list[Section]:
    """A new one begins on a new page, at a new header, and where numbers straddle the columns."""
    sections = [Section()]
    for line in lines:
        section = sections[-1]
        if section.lines and section.lines[-1].drop_to(line) == float("inf"):
            sections.append(section := Section())
        spans = [(c.x0, c.x1) for c in line.cells if c.is_number and has_measure(line)]
        merged = merged_columns(section.columns, spans)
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


def overlapped(columns: list[Span], x0: float, x1: float) -> list[int]:
    return [place for place, (start, end) in enumerate(columns) if x0 < end and start < x1]


def merged_columns(columns: list[Span], spans: list[Span]) -> list[Span] | None:
    """The columns, widened or added to; None unless each span has a column to itself."""
    hits = [overlapped(columns, *span) for span in spans]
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


def all_columns(section: Section) -> list[Span]:
    """Adds the columns of names, and those that have only a header."""
    columns = list(section.columns)
    rows = [line for line in section.lines if has_measure(line)]
    for line in rows:
        for cell in line.cells:
            if not cell.is_number:
                columns = merged_columns(columns, [(cell.x0, cell.x1)]) or columns
    others = [line for line in section.lines if not has_measure(line) and len(line.cells) > 1]
    others.sort(key=lambda line: -len(line.cells))
    if others:
        columns = _with_halves_joined(columns, rows, others[0])
    for line in others:
        if is_in_step(line, columns):
            continue
        # One that is set left over numbers that are set right may miss them altogether.
        strays = [cell for cell in line.cells if not overlapped(columns, cell.x0, cell.x1)]
        headed = {place for cell in line.cells for place in overlapped(columns, cell.x0, cell.x1)}
        offers = [
            (max(columns[place][0] - cell.x1, cell.x0 - columns[place][1]), place, cell)
            for cell in strays
            for place in neighbours(columns, cell, line)
        ]
        for _, place, cell in sorted(offers, key=lambda offer: offer[0]):
            if place not in headed and cell in strays:
                headed.add(place)
                strays.remove(cell)
        phrases = [pair for pair in pairwise(line.cells) if _is_phrase(*pair)]
        own = [cell for cell in strays if not any(cell in pair for pair in phrases)]
        columns = sorted([*columns, *((cell.x0, cell.x1) for cell in own)])
    return columns or [(section.lines[0].x0, section.lines[0].x1)]


def _is_phrase(left: Cell, right: Cell) -> bool:
    """In a typewriter font, or after a formula, a space may be as wide as a gap between columns."""
    numeric = left.is_number or right.is_number
    return not (right.apart or numeric) and word_count(f"{left.text} {right.text}") > 0


def _with_halves_joined(columns: list[Span], rows: list[Line], header: Line) -> list[Span]:
    """One column may look like two, as where a spreadsheet sets numbers right and text left."""
    columns = list(columns)
    for place in reversed(range(len(columns) - 1)):
        left, right = columns[place : place + 2]
        if len(columns) <= len(header.cells) or rules_across(header, left[1], right[0]):
            continue
        if not any(_fills_both(line, left, right) for line in (header, *rows)):
            columns[place : place + 2] = [(left[0], right[1])]
    return columns


def _fills_both(line: Line, left: Span, right: Span) -> bool:
    first, second = (
        [c for c in line.cells if overlapped([half], c.x0, c.x1)] for half in (left, right)
    )
    return bool(first and second) and not _is_phrase(first[-1], second[0])


def is_in_step(line: Line, columns: list[Span]) -> bool:
    """Whether it has a cell for each column, and none is over or past that of another."""
    ends = [-math.inf, *(end for _, end in columns)]
    starts = [*(start for start, _ in columns), math.inf]
    return len(line.cells) == len(columns) and all(
        ends[place] <= cell.x0 and cell.x1 <= starts[place + 1]
        for place, cell in enumerate(line.cells)
    )


def neighbours(columns: list[Span], cell: Cell, line: Line) -> list[int]:
    """The columns on either side that no rule parts from the cell, the nearer first."""
    right = sum(end <= cell.x0 for _, end in columns)
    gaps = {}
    if right > 0:
        gaps[right - 1] = columns[right - 1][1], cell.x0
    if right < len(columns):
        gaps[right] = cell.x1, columns[right][0]
    free = [place for place, gap in gaps.items() if not rules_across(line, *gap)]
    return sorted(free, key=lambda place: gaps[place][1] - gaps[place][0])


def rules_across(line: Line, x0: float, x1: float) -> list[float]:
    middle = line.y - 0.3 * line.size
    return [
        rule.at
        for rule in rules_between(line.ink.upright, x0, x1)
        if rule.start < middle < rule.end
    ]
