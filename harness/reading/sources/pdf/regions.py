"""Lines into tables, captions, headings and paragraphs. Distances are in ems."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby, pairwise
from statistics import median

from harness.reading.sources.pdf.lines import CAPTION, EQUATION_NUMBER, Line, runs
from harness.reading.sources.pdf.margins import is_in_even_steps
from harness.reading.sources.pdf.words import word_count

_FARTHEST_ROW = 4.2  # from the row before: a ruled table may have an empty row in it
_CLOSE = 2.3  # as rows and their header are
_SECTION_NUMBER = re.compile(r"(?:\d+|[A-Z]|[IVX]+)(?:\.\d+)*\.?(?= [A-Z])")
_PAGE_NUMBER = re.compile(r"(Page )?[-– ]*\d{1,5}[-– ]*((of|/) ?\d+)?")
_SUBCAPTION = re.compile(r"\([a-h]\) ")
_CONTINUED = re.compile(r"\(?continue[ds](?: on| from)?(?: the)?(?: next| previous)? page", re.I)


class Role(Enum):
    """What a run of lines is."""

    TABLE = auto()
    CAPTION = auto()  # of a table
    HEADING = auto()
    PARAGRAPH = auto()
    NUMBERS = auto()  # shaped like rows, but in no table
    ASIDE = auto()  # running heads, page numbers, the ticks of plots: they part no table


@dataclass(frozen=True)
class Region:
    """Consecutive lines of one role."""

    role: Role
    lines: list[Line]
    title: "Region | None" = None  # of a table that is one part of a larger one

    @property
    def text(self) -> str:
        joined = "\n".join(line.text for line in self.lines)
        return re.sub(r"(?<=[a-z])-\n(?=[a-z])", "", joined).replace("\n", " ")


def regions_of(lines: list[Line]) -> list[Region]:
    margins = _running_lines(lines)
    aside = {
        line for line in lines if line.is_marginal or line in margins or _CONTINUED.match(line.text)
    }
    body = [line for line in lines if line not in aside]
    prose = [line for line in body if _is_prose(line)] or body or lines
    drops = [a.drop_to(b) for a, b in pairwise(prose) if 1 < a.drop_to(b) < 2.6]
    style = _BodyText(median(line.size for line in prose), median(drops) if drops else 1.2)
    regions: list[Region] = []
    for _, flow in groupby(body, key=lambda line: (line.page, line.flow)):
        regions += _flow_regions(list(flow), style)
    return regions + [Region(Role.ASIDE, [line]) for line in lines if line in aside]


@dataclass(frozen=True)
class _BodyText:
    """How the document's running text is set."""

    size: float
    leading: float

    def runs_on(self, upper: Line, lower: Line) -> bool:
        small_capitals = upper.text.isupper() and lower.text.isupper()
        return (
            lower.y - upper.y < 1.2 * self.leading * max(upper.size, lower.size)
            and (abs(upper.size - lower.size) < 0.05 * upper.size or small_capitals)
            and lower.x0 < upper.x1
            and not lower.rules_within(upper.y, lower.y - 0.7 * lower.size)
        )

    def is_heading(self, line: Line) -> bool:
        number = _SECTION_NUMBER.match(line.text)
        if line.is_turned or any(cell.apart for cell in line.cells[2 if number else 1 :]):
            return False
        if not re.search("[A-Za-z]{3}", line.text) or any(c.is_measure for c in line.cells[1:]):
            return False
        if re.fullmatch(r"(?:[IVX]+|[A-H])\. [A-Z][^,.]{3,60}", line.text):
            return True
        return (line.bold and not line.text.endswith(".")) or line.size > 1.12 * self.size


def _running_lines(lines: list[Line]) -> set[Line]:
    """Page numbers, and heads and feet that recur at one height."""
    found = set()
    recurring: dict[tuple[object, int], list[Line]] = defaultdict(list)
    for _, page in groupby(lines, key=lambda line: line.page):
        for line in _outermost(list(page)):
            if _PAGE_NUMBER.fullmatch(line.text):
                found.add(line)
            elif not (_is_row(line) or CAPTION.match(line.text) or _is_ruled_in(line)):
                # One that names the section is known by its page number instead.
                ends = (line.cells[0].text, line.cells[-1].text)
                numbers = [int(end) - line.page for end in ends if re.fullmatch(r"\d{1,5}", end)]
                words = re.sub(r"(?i)page \d+|\d+/\d+$", "", line.text)
                recurring[numbers[-1] if numbers else words, round(line.y)].append(line)
    return found.union(*(same for same in recurring.values() if same[0].page < same[-1].page))


def _outermost(page: list[Line]) -> Iterator[Line]:
    """The top and bottom lines in each direction of writing, if they stand off from the rest."""
    for _, direction in groupby(page, key=lambda line: id(line.ink)):
        downwards = sorted(direction, key=lambda line: line.y)
        for lines in (downwards, downwards[::-1]):
            outer = [line for line in lines if abs(line.y - lines[0].y) < 1]
            inner = lines[len(outer) :]
            gap = abs(inner[0].y - lines[0].y) / lines[0].size if inner else 0
            if not inner or gap > (3 if _is_row(inner[0]) else 1.9):
                yield from outer


def _is_ruled_in(line: Line) -> bool:
    return bool(line.rules_within(line.y - 1.8 * line.size, line.y - 0.6 * line.size))


def _is_prose(line: Line) -> bool:
    for left, right in pairwise(line.cells):  # a wide gap may only begin a sentence
        if right.apart and (right.is_number or not re.search(r"[a-z)][.:?]$", left.text)):
            return False
    return word_count(line.text) >= 4 + sum(cell.is_number for cell in line.cells)


def _could_be_prose(line: Line, above: Line) -> bool:
    """A few words, or a line that is justified with the one above."""
    if len(line.cells) == 1:
        return not line.cells[0].is_measure
    flush = abs(line.x1 - above.x1) < 0.2 * line.size and line.x0 < above.x0 + 0.2 * line.size
    return (
        flush
        and word_count(line.text) > sum(cell.is_decimal for cell in line.cells)
        and not any(cell.apart for cell in line.cells)
    )


def _is_equation(line: Line) -> bool:
    numbered = EQUATION_NUMBER.fullmatch(line.cells[-1].text)
    return bool(numbered) and not any(cell.is_decimal for cell in line.cells)


def _is_row(line: Line) -> bool:
    """Several cells, and a decimal that is not just the number of a section."""
    if word_count(line.text) > len(line.cells) / 2 and not any(
        cell.apart and cell.is_number for cell in line.cells
    ):
        return False
    return any(cell.is_decimal for cell in line.cells[1:]) or (
        line.cells[0].is_decimal and any(cell.is_number for cell in line.cells[1:2])
    )


def _has_cells(line: Line) -> bool:
    return len(line.cells) > 1 and not _is_prose(line)


def _flow_regions(lines: list[Line], style: _BodyText) -> Iterator[Region]:
    roles = _roles(lines, style)
    tables = dict(_tables(lines, roles))
    for first, last in tables.items():
        roles[first:last] = [Role.TABLE] * (last - first)
    for place, line in enumerate(lines):
        if roles[place] is Role.NUMBERS and not _is_row_shaped(line):
            roles[place] = Role.PARAGRAPH

    def goes_on(run: list[int], place: int) -> bool:
        if roles[place] is Role.TABLE:
            return place not in tables  # one may begin where the one before ends
        return roles[place] is roles[run[0]] and style.runs_on(lines[place - 1], lines[place])

    for run in runs(range(len(lines)), goes_on):
        yield Region(roles[run[0]], [lines[place] for place in run])


def _roles(lines: list[Line], style: _BodyText) -> list[Role]:
    """NUMBERS is for now any line that could be part of a table."""
    roles: list[Role] = []
    for place, line in enumerate(lines):
        before = roles[-1] if place and style.runs_on(lines[place - 1], line) else None
        caption = CAPTION.match(line.text)
        runs_on = before is Role.PARAGRAPH and _could_be_prose(line, lines[place - 1])
        if caption and (before is not Role.PARAGRAPH or ":" in caption[0]):
            roles.append(Role.CAPTION if caption["table"] else Role.PARAGRAPH)
        elif _SUBCAPTION.match(line.text) and before is not Role.CAPTION and not _is_row(line):
            roles.append(Role.CAPTION if before is not Role.PARAGRAPH else before)
        elif before is Role.CAPTION and not any(c.apart for c in line.cells) and not _is_row(line):
            roles.append(Role.CAPTION)
        elif before is not Role.PARAGRAPH and style.is_heading(line):
            roles.append(Role.HEADING)
        elif _is_prose(line) or _is_equation(line) or runs_on:
            roles.append(Role.PARAGRAPH)
        else:
            roles.append(Role.NUMBERS)
    return roles


def _tables(lines: list[Line], roles: list[Role]) -> Iterator[tuple[int, int]]:
    """The first line of each, and the one past its last."""

    within = _within_columns(lines, roles)

    def belongs(place: int) -> bool:
        if roles[place] is Role.NUMBERS or place in within:
            return True
        if roles[place] is Role.CAPTION or not 0 < place < len(lines) - 1:
            return False
        above, line, below = lines[place - 1 : place + 2]  # a title between a table's rows
        close = max(above.drop_to(line), line.drop_to(below)) < _CLOSE
        return close and _has_cells(above) and roles[place - 1] is Role.NUMBERS and _is_row(below)

    def goes_on(run: list[int], place: int) -> bool:
        return run[-1] == place - 1 and _follows(lines[place - 1], lines[place])

    for run in runs(filter(belongs, range(len(lines))), goes_on):
        core = [p for p in run if _has_cells(lines[p]) or lines[p].cells[0].is_measure]
        if not core:
            continue
        first, last = core[0], core[-1]
        while first > run[0] and _is_spanning_header(lines[first - 1], lines[first]):
            first -= 1
        while last < run[-1] and _is_last_row(lines[last], lines[last + 1]):
            last += 1
        table = lines[first : last + 1]
        captioned = Role.CAPTION in roles[max(run[0] - 1, 0) : run[-1] + 2]
        # A line alone at a page's edge may be the first or the last of a table that runs over.
        whole = len(table) > 1 or first == 0 or last == len(lines) - 1
        if whole and (any(map(_is_row, table)) or (captioned and any(map(_has_cells, table)))):
            yield first, last + 1


def _within_columns(lines: list[Line], roles: list[Role]) -> set[int]:
    """Lines that look like prose or headings, but are the wrapped cells of a row beside them."""
    within = set()
    for place, row in enumerate(lines):
        if roles[place] is not Role.NUMBERS or not any(cell.apart for cell in row.cells):
            continue
        for step in (-1, 1):
            other = place + step
            while 0 <= other < len(lines) and roles[other] in (Role.PARAGRAPH, Role.HEADING):
                line, second = lines[other], row.cells[1].x0
                indented = line.x0 > max(row.cells[0].x1 + row.size, second - 2 * row.size)
                if not indented or abs(lines[other - step].drop_to(line)) > _CLOSE:
                    break
                within.add(other)
                other += step
    return within


def _follows(upper: Line, lower: Line) -> bool:
    ruled = lower.rules_within(upper.y, lower.y)
    return upper.drop_to(lower) < (_FARTHEST_ROW if ruled or _is_row(lower) else 3)


def _is_spanning_header(line: Line, below: Line) -> bool:
    return line.drop_to(below) < _CLOSE and (_is_ruled_in(line) or line.x0 > below.cells[0].x1)


def _is_last_row(above: Line, line: Line) -> bool:
    return above.drop_to(line) < _CLOSE and line.cells[0].is_number


def _is_row_shaped(line: Line) -> bool:
    """Mostly numbers, some of them measures, and not the even steps of a plot's axis."""
    words = line.text.split()
    numbers = re.findall(r"(?<![\w.^])-?\d+(?:\.\d+)?", line.text)
    if len(numbers) < max(2, len(words) / 2) or not any(cell.is_decimal for cell in line.cells):
        return False
    return len(numbers) < 4 or not is_in_even_steps([float(number) for number in numbers])
