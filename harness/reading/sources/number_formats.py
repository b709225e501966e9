"""What a spreadsheet shows of a number, since those digits count as the digits printed."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(
    r"""(?P<digits>General|(?:[0\#?][0\#?,]*(?:\.[0\#?]*)?|\.[0\#?]+),*(?:E[+-][0\#]+)?)
    |"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<unseen>[_*].|\[[^]<>=]*\])|(?P<plain>.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_SPREADSHEET_DIGITS = 15  # a spreadsheet rounds to these first, and pads further ones with zeros
_ROUNDING = Context(prec=1000, rounding=ROUND_HALF_UP)


class _Section(NamedTuple):
    """The part of a format that serves numbers of one sign."""

    before: str
    digits: str
    after: str
    power_of_ten: int


def shown(number: float, number_format: str, *, finer: bool = False) -> str:
    """Separators of thousands are left out, and a negative number always has its minus sign.

    With `finer`, a number that has just one digit more than its format keeps that digit.

    >>> [shown(0.69245, code) for code in ("0.0000", "0.0%", "0.00E+00", '0.00"π"', "General")]
    ['0.6925', '69.2%', '6.92E-01', '0.69π', '0.69245']
    """
    sections = _sections(number_format)
    wanted = 1 if number < 0 else 2 if number == 0 else 0
    section = sections[wanted if wanted < len(sections) else 0]
    if section is None or not abs(number) < math.inf:
        return _shortest(number)
    if section.digits == "GENERAL":
        digits = _shortest(abs(number))
    else:
        size = Decimal(format(Decimal(abs(number)), f".{_SPREADSHEET_DIGITS}g"))
        digits = _rounded(size.scaleb(section.power_of_ten), section.digits, finer)
    return f"{section.before}{'-' if number < 0 else ''}{digits}{section.after}".strip()


def _shortest(number: float) -> str:
    return repr(number).removesuffix(".0")


def _rounded(size: Decimal, pattern: str, finer: bool) -> str:
    mantissa, scientific, _ = pattern.partition("E")
    whole, _, decimals = mantissa.replace(",", "").partition(".")
    exponent = 0
    if scientific and size:
        # ##0.0E+0 keeps the exponent a multiple of three; 00.0E+0 keeps two digits in front.
        step = size.adjusted() % len(whole) if "#" in whole else len(whole) - 1
        exponent = size.adjusted() - step
    size = size.scaleb(-exponent)
    places = len(decimals)
    places += finer and _ROUNDING.normalize(size).as_tuple().exponent == -places - 1
    rounded = _ROUNDING.quantize(size, Decimal(1).scaleb(-places))
    front, _, back = f"{rounded:f}".partition(".")
    back = back.rstrip("0").ljust(len(decimals.rstrip("#?")), "0")
    return front + (f".{back}" if back else "") + (f"E{exponent:+03d}" if scientific else "")


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section | None]:
    parts: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format):
        if token["plain"] == "[":  # a condition chooses the section: show every digit instead
            return [None]
        if token["plain"] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts]


def _section(tokens: list[re.Match[str]]) -> _Section | None:
    """None unless it shows one run of digits, as a fraction or a hidden number does not."""
    runs = [place for place, token in enumerate(tokens) if token["digits"]]
    if len(runs) != 1:
        return None
    before, after = (
        "".join(token["quoted"] or token["escaped"] or token["plain"] or "" for token in side)
        for side in (tokens[: runs[0]], tokens[runs[0] + 1 :])
    )
    if re.search(r"\d", before + after):
        return None
    digits = tokens[runs[0]]["digits"].upper()
    percents = sum(token["plain"] == "%" for token in tokens)
    thousands = len(digits) - len(digits.rstrip(","))
    return _Section(before.rstrip("(+-−"), digits, after.rstrip(") "), 2 * percents - 3 * thousands)
