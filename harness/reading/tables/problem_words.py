"""The words that each family of problems brings. They choose which families are tried."""

import re
from collections.abc import Iterator
from contextlib import suppress

from harness.model.errors import BadInput
from harness.problems.registry import FAMILIES, defaults_of
from harness.reading.tables.printed import parse_printed


def kinds_named(text: str) -> tuple[str, ...]:
    """
    >>> kinds_named("MaxCut and Max-3-Cut"), kinds_named("the field of study")
    (('xorsat', 'k-cut'), ())
    """
    return tuple(kind for kind, one in FAMILIES.items() if re.search(one.named_by, text, re.I))


def kinds_at_home_with(words: str) -> tuple[str, ...]:
    """Those in whose tables these words are no sign of another problem."""
    return tuple(
        kind
        for kind, one in FAMILIES.items()
        if re.search(f"{one.named_by}|{one.hinted_by}", words, re.I)
        or any(re.fullmatch(name, words, re.I) for name in one.column_names.values())
    )


def kinds_taking(parameter: str) -> tuple[str, ...]:
    return tuple(kind for kind, one in FAMILIES.items() if parameter in defaults_of(one))


def tied_in(text: str) -> bool | None:
    """
    >>> [tied_in(text) for text in ("two angles", "free", "triangle-free", "tied or 3-angle")]
    [True, False, None, None]
    """
    is_tied = re.search(r"(?i)\btied\b|\b(?:two|2)[- ]angles?\b", text)
    is_free = re.search(r"(?i)^free$|\(free\)|\buntied|\b(?:three|3|free)[- ]angles?\b", text)
    return bool(is_tied) if bool(is_tied) != bool(is_free) else None


def parameter_named(words: str) -> str:
    """That of a column with these words, if some family knows it."""
    known = (pair for family in FAMILIES.values() for pair in family.column_names.items())
    return next((name for name, pattern in known if re.fullmatch(pattern, words, re.I)), "")


def parameters_in(text: str, *, column: str) -> Iterator[tuple[str, float]]:
    """What a cell gives. `column` is the parameter that its column is named for, if any."""
    if text in ("tied", "free"):
        yield "tied", text == "tied"
    elif match := re.fullmatch(r"(?i)max\W?(\d{1,3})\W?cut", text):
        yield "colours", float(match[1])
    elif column:
        with suppress(BadInput):
            yield column, parse_printed(text).value
