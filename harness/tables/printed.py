"""Numbers as they stand in a table: the value, and how many digits were printed."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal

from harness.support.numerals import angle_parts, parse_angle

_MINUS_SIGNS = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | {"⁄": "/", "·": "*", "×": "*"})
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_WRAPPER = re.compile(r"(?:np\.|numpy\.)?(?:float\d*|array|tensor)\s*(?=\()|,\s*dtype=[\w.]+")
_POWER_OF_TEN = re.compile(r"\s*[*x]\s*10\s*\^\s*\(?([+-]?\d+)\)?|(?<=\d)d([+-]\d+)", re.I)
_COMMA_DECIMAL = re.compile(r"(?<![\d.])(\d+),(\d+)")
_BLANKS = {"", "-", "--", "---", "nan", "na", "n/a", "null", "none"}
_INFINITE = {"inf", "+inf", "infty", "infinity", "infinite", "∞", "oo"}
_LONGEST_NUMBER = 200  # characters; more than any precision that people print


@dataclass(frozen=True)
class Printed:
    text: str
    value: float
    places: int | None  # decimals; None for an exact expression such as pi/8
    digits: int = 0  # significant ones
    scale: float = 1.0  # what multiplies the digits: π in 0.125π

    def times(self, factor: float) -> "Printed":
        return replace(self, value=self.value * factor, scale=self.scale * factor)

    def unit(self, places: int | None) -> float:
        """The size of a step in the given decimal place."""
        return 0.0 if places is None else self.scale * 10.0 ** -min(places, 300)


def tidy(text: str) -> str:
    """Undo what word processors and spreadsheets do to a cell."""
    if not text.isascii():
        text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text)).translate(_MINUS_SIGNS)
    return text.strip().removeprefix('="').strip("'\"“”‘’").strip()


def is_blank(text: str) -> bool:
    return tidy(text).lower() in _BLANKS


def parse_printed(text: str) -> Printed:
    """
    >>> [(n.value, n.places) for n in map(parse_printed, ["0,6490", "−1.5e-3", "1/2", "75.5%"])]
    [(0.649, 4), (-0.0015, 4), (0.5, None), (0.755, 3)]
    """
    shown = tidy(text)
    if len(shown) > _LONGEST_NUMBER:
        raise ValueError(f"{shown[:20]!r}... is too long for a number")
    plain = _with_exponents(_WRAPPER.sub("", shown)).strip("()[]≈~ ").removesuffix("...")
    plain = _COMMA_DECIMAL.sub(r"\1.\2", plain, count=1)
    if plain.endswith("%"):
        plain = plain[:-1].strip() + "e-2"
    try:
        value = parse_angle(plain)
        factor, has_pi, divisor = angle_parts(plain)
        _, digits, exponent = Decimal(factor).as_tuple()
    except (ValueError, ArithmeticError):
        raise ValueError(f"{shown!r} is not a finite number") from None
    if (has_pi or "/" in plain) and factor.lstrip("+-").isdigit():
        return Printed(shown, value, None)
    scale = (math.pi if has_pi else 1.0) / float(divisor)
    return Printed(shown, value, max(0, -int(exponent)), len(digits), scale)


def _with_exponents(text: str) -> str:
    return _POWER_OF_TEN.sub(lambda match: f"e{match[1] or match[2]}", text)


def split_list(text: str, *, expected: int | None = None) -> list[str]:
    """The numbers in one cell, however they are separated.

    >>> split_list("[0.1, pi / 8]"), split_list("0,1; 0,2"), split_list("1,2", expected=2)
    (['0.1', 'pi/8'], ['0,1', '0,2'], ['1', '2'])
    """
    text = _with_exponents(_WRAPPER.sub("", tidy(text)))
    text = re.sub(r" ?([/*]) ?", r"\1", " ".join(text.split()))
    text = re.sub(r"(?<![\d.]-)(?<=[+-]) ", "", text)
    at_commas = re.findall(r"[^][(){}\s;|,'\"]+", text)
    if "." in text:
        return at_commas
    with_commas = re.findall(r"[^][(){}\s;|,'\"]+(?:(?<=\d),\d[^][(){}\s;|,'\"]*)?", text)
    return at_commas if len(at_commas) == expected else with_commas


def parse_whole(text: str, *, name: str, least: int, infinite: bool = False) -> float:
    """A depth, a q or a degree.

    >>> parse_whole("3.0", name="p", least=1), parse_whole("∞", name="D", least=1, infinite=True)
    (3, inf)
    """
    shown = tidy(text)
    if infinite and shown.lower() in _INFINITE:
        return math.inf
    if infinite and re.fullmatch(r"\d{1,3}(?:[., ']000){2,}|1(?:[., ']000)", shown):
        shown = re.sub(r"\D", "", shown)
    elif infinite and re.fullmatch(r"\d{1,3}[.,]000", shown):
        raise ValueError(f"{name} {shown!r} may or may not be thousands: write it in digits alone")
    try:
        number = parse_printed(shown).value
    except ValueError:
        number = math.nan
    if not number.is_integer() or not least <= number < 1e18:
        raise ValueError(f"{name} must be a whole number from {least} up, but is {shown[:40]!r}")
    return int(number)


def is_whole(text: str) -> bool:
    """
    >>> is_whole("12"), is_whole("inf"), is_whole("0.5")
    (True, True, False)
    """
    shown = tidy(text).lower()
    return shown in _INFINITE or bool(re.fullmatch(r"\d{1,17}(?:\.0+)?", shown))
