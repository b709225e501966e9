"""Words into lines of cells, in the order of reading. Distances are in ems."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from harness.reading.sources.pdf.ink import UNKNOWN, Ink, Rule, rules_between
from harness.reading.sources.pdf.margins import LONGEST_TICK, marginal_numbers
from harness.reading.sources.pdf.pages import Page
from harness.reading.sources.pdf.words import Word, word_count, words_of

T = TypeVar("T")

_WIDE_GAP = 0.8  # parts two cells, whatever they hold
_WIDEST_SPACE = 0.42
_TIGHTEST_COLUMNS = 3.95  # points: REVTeX's, which at 12 pt are barely more than a space apart
_SAME_LINE = 0.3

EQUATION_NUMBER = re.compile(r"\((?:[A-Z]\.?|[1-9]\d?\.)?[1-9]\d{0,2}[a-z]?\)")
# It may end in a remark, such as a unit or a footnote's mark.
_NUMBER = re.compile(
    rf"[-–+±~≈<>≤≥(\[{{{UNKNOWN} ]*+(?:\.?\d|π)(?:[^\w=]|[\d_eEπ]|pi)*+(?:[a-z]{{1,7}}\)?)?"
)
_DECIMAL = re.compile(rf"\d[.:{UNKNOWN}]\d|0,\d\d|(?<![\w.])\.\d|\d ?[%°]|\d[eE]-\d")
_OPERATORS = tuple("=±×·/<>≤≥≈→")
CAPTION = re.compile(
    r"(?:Supplementary |Extended Data )?(?:(?P<table>Table|TABLE|Tab\.)|Figure|FIGURE|Fig\.|FIG\.)"
    r" ?(?:[A-Z]?\.?\d+(?:\.\d+)*|[IVXL]+)(?: ?[:.|–—-](?!\d)|$| [A-Z(])"
)


def is_number(text: str) -> bool:
    """Or a list of numbers, however garbled."""
    return bool(_NUMBER.fullmatch(text)) and not EQUATION_NUMBER.fullmatch(text)


@dataclass(frozen=True)
class Cell:
    """Words with no more than spaces between them."""

    text: str
    x0: float
    x1: float
    apart: bool = False  # a wide gap or a rule is on its left

    @cached_property
    def is_number(self) -> bool:
        return is_number(self.text)

    @cached_property
    def is_decimal(self) -> bool:
        return self.is_number and bool(_DECIMAL.search(self.text))

    @property
    def is_measure(self) -> bool:
        """A number that is not whole, as a value or an angle is and a label is not."""
        return self.is_decimal or (self.is_number and any(sign in self.text for sign in "/π"))


@dataclass(frozen=True, eq=False)
class Line:
    """The cells on one baseline."""

    cells: tuple[Cell, ...]
    y: float
    size: float
    bold: bool
    page: int
    number: int
    flow: int  # which of the page's columns of text it is in
    ink: Ink  # for the rules around it
    doubt: str
    is_marginal: bool  # it holds ticks of a plot, or line numbers
    is_turned: bool  # from the direction of most of the page
    marks: tuple[str, ...]  # of footnotes

    @cached_property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)

    @property
    def x0(self) -> float:
        return self.cells[0].x0

    @property
    def x1(self) -> float:
        return self.cells[-1].x1

    def rules_within(self, top: float, bottom: float) -> list[Rule]:
        """Level rules between two heights, over or under this line and longer than a bar."""
        return [
            rule
            for rule in rules_between(self.ink.level, top, bottom)
            if min(rule.end, self.x1) > max(rule.start, self.x0)
            and rule.end - rule.start > 4 * self.size
        ]

    def drop_to(self, lower: "Line") -> float:
        """How far below it that line is; infinite in another column of text."""
        if (self.page, self.flow) != (lower.page, lower.flow):
            return float("inf")
        return (lower.y - self.y) / min(self.size, lower.size)


def lines_of(page: Page) -> list[Line]:
    lines: list[Line] = []
    for flow, (ink, words, is_marginal) in enumerate(_page_flows(page)):
        for row in _by_baseline(words):
            main = max(row, key=lambda word: (round(word.size), len(word.text)))
            spelled = [word for word in row if re.search("[A-Za-z]{3}", word.text)]
            line = Line(
                cells=tuple(_cells(row, ink.upright)),
                y=main.y,
                size=main.size,
                bold=all(word.bold for word in spelled or row),
                page=page.number,
                number=len(lines) + 1,
                flow=flow,
                ink=ink,
                doubt=page.doubt,
                is_marginal=is_marginal,
                is_turned=ink is not page.inks[0],
                marks=tuple(mark for word in row for mark in word.marks),
            )
            lines.append(line)
    return lines


def _page_flows(page: Page) -> Iterator[tuple[Ink, list[Word], bool]]:
    for ink in page.inks:
        words = words_of(ink)
        marginal = marginal_numbers(words, ink)
        for flow in _flows([word for word in words if word not in marginal], ink.level):
            yield ink, flow, False
        yield ink, [word for word in words if word in marginal], True


def _flows(words: list[Word], rules: list[Rule]) -> Iterator[list[Word]]:
    """Cut where the drawing goes up and right, to another column of text or a table beside."""
    start = 0
    for place, (before, word) in enumerate(pairwise(words), start=1):
        if before.y - word.y < 1.5 * word.size or word.x0 < before.x1:
            continue
        first = last = place
        while first > start and words[first - 1].x1 < word.x0:
            if words[first - 1].y < word.y - 2 * word.size:
                break
            first -= 1
        edge = max(left.x1 for left in words[first - (first == place) : place])
        while last < len(words) and words[last].x0 > edge:
            last += 1
        # It also does so after a cell that wraps, or a label that spans rows.
        across = [
            rule
            for rule in rules_between(rules, word.y - 3 * word.size, word.y)
            if rule.start < before.x0 and word.x1 < rule.end
        ]
        in_one_row = bool(across) and before.y - word.y < 10 * word.size
        if not in_one_row and _stand_alone(
            _as_drawn(words[first:place]), _as_drawn(words[place:last])
        ):
            yield words[start:place]
            start = place
    yield words[start:]


def runs(items: Iterable[T], goes_on: Callable[[list[T], T], bool]) -> list[list[T]]:
    """The items in order, cut before each that does not go on with the run so far."""
    found: list[list[T]] = []
    for item in items:
        if not (found and goes_on(found[-1], item)):
            found.append([])
        found[-1].append(item)
    return found


def _as_drawn(words: list[Word]) -> list[list[Word]]:
    return runs(words, lambda line, word: abs(word.y - line[-1].y) < _SAME_LINE * word.size)


def _stand_alone(left: list[list[Word]], right: list[list[Word]]) -> bool:
    """Whether a side has a caption, or several lines of prose or of a table."""
    for side in (left, right):
        texts = [" ".join(word.text for word in line) for line in side]
        long_lines = sum(
            word_count(text) >= 4 or any(_gap(*pair) > _WIDE_GAP for pair in pairwise(line))
            for line, text in zip(side, texts, strict=True)
        )
        if any(map(CAPTION.match, texts)) or (long_lines >= 3 and len(left) >= 3):
            return True
    return False


def _by_baseline(words: list[Word]) -> list[list[Word]]:
    rows = runs(
        sorted(words, key=lambda word: word.y),
        lambda row, word: word.y - row[0].y < _SAME_LINE * max(word.size, row[0].size),
    )
    return [sorted(row, key=lambda word: word.x0) for row in rows]


def _cells(row: list[Word], upright: list[Rule]) -> Iterator[Cell]:
    ruled = [_is_ruled(before, word, upright) for before, word in pairwise(row)]
    tight = not any(ruled) and all(_gap(*pair) <= _WIDE_GAP for pair in pairwise(row))
    cell = Cell(row[0].text, row[0].x0, row[0].x1)
    for (before, word), rule in zip(pairwise(row), ruled, strict=True):
        apart = rule or _gap(before, word) > _WIDE_GAP * (2 if _is_open(cell.text) else 1)
        if apart or (not _is_bound(cell.text, word.text) and _is_parted(before, word, tight)):
            yield cell
            cell = Cell(word.text, word.x0, word.x1, apart)
        else:
            cell = Cell(f"{cell.text} {word.text}", cell.x0, max(cell.x1, word.x1), cell.apart)
    yield cell


def _gap(before: Word, word: Word) -> float:
    return (word.x0 - before.x1) / max(before.size, word.size)


def _is_ruled(before: Word, word: Word, upright: list[Rule]) -> bool:
    em = word.size
    return any(
        rule.start < word.y - 0.3 * em < rule.end and rule.end - rule.start > LONGEST_TICK * em
        for rule in rules_between(upright, before.x1 - 0.1 * em, word.x0 + 0.1 * em)
    )


def _is_open(text: str) -> bool:
    """Whether a bracket is still open, as in NumPy's `[0.38  0.665]`."""
    return sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))


def is_unfinished(text: str) -> bool:
    return text.endswith((",", ";")) or _is_open(text)


def _is_bound(left: str, right: str) -> bool:
    abbreviated = re.search(r"[a-z][.:]$", left) and right[0].isalpha()  # TeX widens that space
    operated = left.endswith(_OPERATORS) or right.startswith(_OPERATORS)
    return bool(is_unfinished(left) or abbreviated or operated)


def _is_parted(before: Word, word: Word, tight: bool) -> bool:
    """Programs that draw their spaces draw none between cells. `tight`: no gap here is wide."""
    gap = _gap(before, word)
    if before.last.spaced is False or gap > _WIDEST_SPACE:
        return True
    if word.x0 - before.x1 > _TIGHTEST_COLUMNS and gap > (0.39 if before.bold else 0.33):
        return True
    numbers = all(re.fullmatch(r"-?[\d.]+", side.text) for side in (before, word))
    return numbers and tight
