"""The glyphs and rules of a page, in points, with y running down as the text is read."""

import math
import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, zip_longest
from statistics import median

from pdfminer.layout import LTChar, LTComponent, LTCurve, LTImage

UNKNOWN = "\ufffd"  # stands for a glyph of which the file does not say what it is
_THICKEST_RULE = 2.5  # points

_BOLD = re.compile(r"bold|black|demi|-medi|cmb|cmmib|sfbx|bx\d", re.IGNORECASE)
# TeX's large delimiters have no Unicode in most files. These are their places in its font.
_TEX_DELIMITERS = {
    code: sign
    for sign, codes in {
        "(": (0, 16, 18, 32),
        ")": (1, 17, 19, 33),
        "[": (2, 20, 34, 104),
        "]": (3, 21, 35, 105),
        "{": (8, 26, 40, 110),
        "}": (9, 27, 41, 111),
        "⟨": (10, 28, 42, 68),
        "⟩": (11, 29, 43, 69),
        "Σ": (80, 88),
        "Π": (81, 89),
        "√": (112, 113, 114, 115),
    }.items()
    for code in codes
}
# The font Symbol has Greek at the places of Latin letters, and Word moves those to a private range.
_SYMBOL_FONT = {0xF000 + code: chr(code) for code in b" %()+,-./0123456789<=>[]"} | {
    offset + ord(latin): greek
    for latin, greek in zip("abgdeqlmnprstfGDP", "αβγδεθλμνπρστφΓΔΠ", strict=True)
    for offset in (0, 0xF000)
}
_TEX_LARGE = "CMEX|MathExtension"
_TEX_SYMBOLS = "CMB?SY|MathSymbols|[tp]xsy"
_TEX_CODES = {
    _TEX_LARGE: _TEX_DELIMITERS,
    _TEX_SYMBOLS: {48: "′", 54: "\u0338", 104: "⟨", 105: "⟩"},
    "^unknown$": {  # bitmaps of its text fonts
        **{16: "“", 17: "”", 21: "–", 22: "—"},
        **dict(enumerate(("ff", "fi", "fl", "ffi", "ffl"), start=27)),
    },
}


@dataclass(frozen=True, slots=True)
class Glyph:
    """One character. `y` is its baseline, and `order` its place in the page's drawing."""

    text: str
    x0: float
    x1: float
    y: float
    size: float
    order: int
    bold: bool = False
    hangs: bool = False  # TeX draws roots and large delimiters down from their top
    spaced: bool | None = None  # whether a space is drawn next; None where none ever is, as in TeX


@dataclass(frozen=True, slots=True)
class Rule:
    """A level line at y = `at`, or an upright one at x = `at`."""

    at: float
    start: float
    end: float


@dataclass(frozen=True)
class Ink:
    """The glyphs of a page that run in one direction, and the rules as they lie to those."""

    glyphs: list[Glyph]
    level: list[Rule]  # both in the order of `at`
    upright: list[Rule]


def ink_of(items: list[LTComponent]) -> list[Ink]:
    """One for each direction of writing, the commonest first."""
    by_angle: dict[int, list[LTChar]] = defaultdict(list)
    for item in items:
        if isinstance(item, LTChar):
            by_angle[round(math.degrees(math.atan2(*item.matrix[1::-1]))) % 360].append(item)
    strokes = [stroke for item in items for stroke in _strokes(item)]
    return [
        _turned(chars, strokes, angle)
        for angle, chars in sorted(by_angle.items(), key=lambda entry: -len(entry[1]))
    ]


_Point = tuple[float, float]


def _strokes(item: LTComponent) -> Iterator[tuple[_Point, _Point]]:
    if not isinstance(item, LTCurve | LTImage):
        return
    if min(item.width, item.height) <= _THICKEST_RULE:
        x, y = (item.x0 + item.x1) / 2, (item.y0 + item.y1) / 2
        wide = item.width > item.height
        yield ((item.x0, y), (item.x1, y)) if wide else ((x, item.y0), (x, item.y1))
    elif isinstance(item, LTCurve) and item.stroke and len(item.pts) <= 5:
        yield from pairwise([*item.pts, item.pts[0]] if len(item.pts) == 4 else item.pts)


def _turned(chars: list[LTChar], strokes: list[tuple[_Point, _Point]], angle: int) -> Ink:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))

    def turn(x: float, y: float) -> _Point:
        return x * cos + y * sin, x * sin - y * cos

    glyphs: dict[str, list[Glyph]] = defaultdict(list)
    spaced = {_family(char.fontname) for char in chars if char.get_text().isspace()}
    for order, (char, after) in enumerate(zip_longest(chars, chars[1:])):
        x, y = turn(*char.matrix[4:])
        width = abs(char.adv) * math.hypot(*char.matrix[:2])
        space = (
            bool(after and after.get_text().isspace()) if _family(char.fontname) in spaced else None
        )
        size = char.height if abs(cos) > abs(sin) else char.width
        font = str(char.fontname)
        text, bold, hangs = _decoded(char.get_text(), font)
        if text:
            glyphs[font].append(Glyph(text, x, x + width, y, size, order, bold, hangs, space))
    level, upright = [], []
    for first, second in strokes if angle % 90 == 0 else ():
        (x0, y0), (x1, y1) = turn(*first), turn(*second)
        if abs(y1 - y0) < 0.1:
            level.append(Rule(round(y0, 1), min(x0, x1), max(x0, x1)))
        elif abs(x1 - x0) < 0.1:
            upright.append(Rule(round(x0, 1), min(y0, y1), max(y0, y1)))
    sized = [glyph for font in glyphs.values() for glyph in _with_true_size(font)]
    return Ink(sorted(sized, key=lambda glyph: glyph.order), _joined(level), _joined(upright))


@lru_cache(maxsize=256)
def _family(font: object) -> str:
    return re.sub(r"^[A-Z]{6}\+|[-,].*", "", str(font))


@lru_cache(maxsize=4096)
def _decoded(text: str, font: str) -> tuple[str, bool, bool]:
    """The text as a person would type it, whether it is bold, and whether it hangs."""
    if code := re.fullmatch(r"\(cid:(\d+)\)", text):
        known = next((signs for name, signs in _TEX_CODES.items() if re.search(name, font)), {})
        text = known.get(int(code[1]), UNKNOWN)
    if _family(font) in ("Symbol", "SymbolMT"):
        text = text.translate(_SYMBOL_FONT)
    text = "".join(map(_plain, text.strip()))
    hangs = re.search(_TEX_LARGE, font) or (text == "√" and re.search(_TEX_SYMBOLS, font))
    return text, bool(_BOLD.search(font)), bool(hangs)


def _plain(character: str) -> str:
    kind = unicodedata.category(character)
    if character in "−‐‑\xad":
        return "-"
    if kind == "Cf":
        return ""
    if kind.startswith("C"):
        return UNKNOWN
    # Ligatures and mathematical italics become plain letters; ² must not become a digit.
    return unicodedata.normalize("NFKC", character) if kind in ("Ll", "Lu", "Nd") else character


def _with_true_size(font: list[Glyph]) -> Iterable[Glyph]:
    """A bitmap font may state any size; its glyphs are about half as wide as the true one."""
    font = [glyph for glyph in font if glyph.size > 0]
    share = median((glyph.x1 - glyph.x0) / glyph.size for glyph in font) if font else 0
    if share == 0 or 0.1 < share < 2:
        return font
    return (replace(glyph, size=glyph.size * share * 2) for glyph in font)


def _joined(pieces: list[Rule]) -> list[Rule]:
    """Most programs draw a table's rule cell by cell."""
    rules: list[Rule] = []
    for piece in sorted(pieces, key=lambda rule: (rule.at, rule.start)):
        if rules and rules[-1].at == piece.at and piece.start <= rules[-1].end + 1:
            rules[-1] = replace(rules[-1], end=max(rules[-1].end, piece.end))
        else:
            rules.append(piece)
    return rules


def rules_between(rules: list[Rule], low: float, high: float) -> list[Rule]:
    first = bisect_left(rules, low, key=lambda rule: rule.at)
    return rules[first : bisect_right(rules, high, first, key=lambda rule: rule.at)]
