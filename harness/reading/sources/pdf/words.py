"""Glyphs into words, written on one line: π/8, ν̄_p, 10^-3. Distances are in ems."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise

from harness.reading.sources.pdf.ink import UNKNOWN, Glyph, Ink, Rule
from harness.reading.sources.typography import finished, fraction, raised, with_marks

_SPACE = 0.13  # the least gap between words
_THIN_SPACE = 0.22  # the most between groups of digits, as in 0.303 265
_SAME_BASELINE = 0.12
_FARTHEST_SCRIPT = 0.62  # from the baseline
_SCRIPT_SIZE = 0.9  # at most, of the size of its base
_GROUPS = re.compile(r"\.(\d{3})+$")
_ACCENTS = dict(zip("¯ˉ‾ˆ˜˙¨´", "\u0304\u0304\u0304\u0302\u0303\u0307\u0308\u0301", strict=True))
_ACCENTS |= {mark: mark for mark in map(chr, (*range(0x300, 0x370), 0x20D7))}


@dataclass(slots=True, eq=False)
class Word:
    """Glyphs that touch. It grows from the left, and `last` is the glyph that it ends with."""

    text: str
    x0: float
    x1: float
    y: float
    size: float
    order: int
    bold: bool
    last: Glyph
    base_x1: float  # where it ends without its last scripts
    scripts: dict[str, str] = field(default_factory=dict)  # that it ends in, by _ and ^
    marks: tuple[str, ...] = ()  # of footnotes, which are no part of its text

    def close_scripts(self) -> None:
        if "_" in self.scripts:
            self.text += "_" + self.scripts["_"]
        if "^" in self.scripts:
            self.text, marks = with_marks(self.text + raised(self.scripts["^"]))
            self.marks += tuple(sign for sign, _ in marks)
        self.scripts.clear()


def words_of(ink: Ink) -> list[Word]:
    """In the order of their drawing."""
    glyphs = _with_fractions(_with_accents(_lowered(ink.glyphs)), ink.level)
    return sorted(_joined(glyphs), key=lambda word: word.order)


def word_count(text: str) -> int:
    return len(re.findall(r"(?<!\S)[(“]?[A-Za-z][a-z’'-]+[.,;:)”]*(?!\S)", text))


def _lowered(glyphs: list[Glyph]) -> list[Glyph]:
    """A glyph that hangs from its top gets the baseline of what it encloses."""
    lowered = list(glyphs)
    for place in reversed(range(len(glyphs))):
        glyph = glyphs[place]
        if glyph.hangs:
            other = place - 1 if glyph.text in ")]}⟩" else place + 1
            if 0 <= other < len(glyphs) and 0 < lowered[other].y - glyph.y < 2.5 * glyph.size:
                lowered[place] = replace(glyph, y=lowered[other].y)
    return lowered


def _with_accents(glyphs: list[Glyph]) -> list[Glyph]:
    """An accent is drawn just before or after its letter."""
    marks: dict[int, str] = defaultdict(str)
    for place, accent in enumerate(glyphs):
        if accent.text in _ACCENTS:
            middle = (accent.x0 + accent.x1) / 2
            for other in (place + 1, place - 1):
                base = glyphs[other % len(glyphs)]
                over = base.x0 - 0.1 * base.size <= middle <= base.x1 + 0.1 * base.size
                if over and abs(base.y - accent.y) < base.size:
                    marks[other % len(glyphs)] += _ACCENTS[accent.text]
                    break
    return [
        replace(glyph, text=glyph.text + marks[place]) if place in marks else glyph
        for place, glyph in enumerate(glyphs)
        if glyph.text not in _ACCENTS
    ]


def _with_fractions(glyphs: list[Glyph], rules: list[Rule]) -> list[Glyph]:
    """A fraction's bar has glyphs above it and then, drawn next, glyphs below it.

    That tells it from a table's rule, where the rest of the row is drawn in between.
    """
    kept = dict(enumerate(glyphs))
    places = sorted(kept, key=lambda place: glyphs[place].y)
    heights = [glyphs[place].y for place in places]
    em = max((glyph.size for glyph in glyphs), default=0)
    for bar in sorted(rules, key=lambda rule: rule.end - rule.start):
        if not 0.1 * em < bar.end - bar.start < 10 * em:
            continue
        near = places[bisect_left(heights, bar.at - em) : bisect_right(heights, bar.at + 1.5 * em)]
        inside = sorted(place for place in near if place in kept and _is_at(kept[place], bar))
        above = [kept[place] for place in inside if kept[place].y < bar.at]
        below = [kept[place] for place in inside if kept[place].y >= bar.at]
        if not above or not below or not _is_fraction(above, below, bar):
            continue
        if any(p in kept and p not in inside for p in range(inside[0], inside[-1])):
            continue
        size = max(glyph.size for glyph in above + below)
        for place in inside:
            del kept[place]
        text = finished(fraction(_term(above), _term(below)))
        # The parts of a fraction within a line are of script size; the bar is on the line's axis.
        size = size / 0.7 if below[0].y - above[0].y < 1.25 * size else size
        whole = Glyph(text, bar.start, bar.end, bar.at + 0.25 * size, size, above[0].order)
        kept[inside[0]] = whole
    return [kept[place] for place in sorted(kept)]


def _is_at(glyph: Glyph, bar: Rule) -> bool:
    slack = 0.2 * glyph.size
    within = bar.start - slack <= glyph.x0 and glyph.x1 <= bar.end + slack
    return within and -glyph.size < glyph.y - bar.at < 1.4 * glyph.size


def _is_fraction(above: list[Glyph], below: list[Glyph], bar: Rule) -> bool:
    """Both terms are unbroken and centred, and the bar is as long as the longer."""
    em = max(glyph.size for glyph in above + below)
    widths = []
    for term in (above, below):
        x0, x1 = min(glyph.x0 for glyph in term), max(glyph.x1 for glyph in term)
        broken = any(b.x0 - a.x1 > 0.35 * em for a, b in pairwise(term))
        if broken or abs(x0 + x1 - bar.start - bar.end) > 0.6 * em:
            return False
        widths.append(x1 - x0)
    return bar.end - bar.start - max(widths) < 0.6 * em


def _term(glyphs: list[Glyph]) -> str:
    return "".join(word.text for word in _joined(glyphs))


def _joined(glyphs: list[Glyph]) -> list[Word]:
    """From left to right, whatever the order of drawing: browsers draw scripts last."""
    words: list[Word] = []
    band = max((glyph.size for glyph in glyphs), default=1)
    open_words: dict[int, list[Word]] = defaultdict(list)
    for glyph in sorted(glyphs, key=lambda glyph: glyph.x0):
        row = int(glyph.y // band)
        hosts = []
        for near in (row - 1, row, row + 1):
            open_words[near] = [w for w in open_words[near] if glyph.x0 - w.x1 < 0.4 * w.size]
            hosts += [word for word in open_words[near] if _continues(word, glyph)]
        if hosts:
            _append(min(hosts, key=lambda word: abs(word.y - glyph.y)), glyph)
        else:
            place = glyph.x0, glyph.x1, glyph.y, glyph.size, glyph.order
            word = Word(glyph.text, *place, glyph.bold, last=glyph, base_x1=glyph.x1)
            words.append(word)
            open_words[row].append(word)
    for word in words:
        word.close_scripts()
    return words


def _continues(word: Word, glyph: Glyph) -> bool:
    gap, shift = (glyph.x0 - word.x1) / word.size, abs(glyph.y - word.y) / word.size
    if glyph.size < _SCRIPT_SIZE * word.size:
        # Small text under a watermark is no script of its letters.
        beside = glyph.size > 0.45 * word.size and glyph.x0 > word.base_x1 - 0.3 * word.size
        return beside and gap < _THIN_SPACE and shift < _FARTHEST_SCRIPT
    if shift > _SAME_BASELINE:
        return False
    grouped = word.last.spaced is not False and glyph.text.isdigit() and _GROUPS.search(word.text)
    return gap < (_THIN_SPACE if grouped else _SPACE)


def _append(word: Word, glyph: Glyph) -> None:
    last, text, script = word.last, glyph.text, ""
    shift = (glyph.y - word.y) / word.size
    if glyph.size < _SCRIPT_SIZE * word.size and (abs(shift) > 0.05 or text.isdigit()):
        script = "^" if shift < -0.05 else "_"
    if abs(glyph.y - last.y) < _SAME_BASELINE * word.size:
        overlap = min(last.x1, glyph.x1) - glyph.x0
        if overlap > 0.6 * max(last.x1 - last.x0, glyph.x1 - glyph.x0):
            if text == last.text:  # drawn twice, to look bold
                return
            if text.isdigit() or last.text.isdigit():  # painted over: which one shows?
                text = UNKNOWN
    if script:
        word.scripts[script] = word.scripts.get(script, "") + text
    else:
        word.close_scripts()
        word.text += text
        word.base_x1 = glyph.x1
    word.x1, word.last = max(word.x1, glyph.x1), glyph
