"""What a header, a caption or a heading says of a table. It proposes a reading, and no more."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Self, TypeVar

from harness.model.claims import Fact, Stance
from harness.model.location import Location
from harness.model.quantities import DegreeMeans, Quantity
from harness.reading.tables.printed import parse_printed, tidy
from harness.reading.tables.problem_words import kinds_named, kinds_taking, tied_in

_Stated = TypeVar("_Stated")
_LONGEST_PASSAGE = 2000


@dataclass(frozen=True, kw_only=True)
class Facts:
    """All that is said of one table. None is unsaid."""

    p: Fact[int] | None = None
    problem: Fact[tuple[str, ...]] | None = None  # each kind that is named
    q: Fact[int] | None = None  # or the k of another family
    field: Fact[float] | None = None
    tied: Fact[bool] | None = None  # the field angles
    degree: Fact[float] | None = None  # as printed
    degree_means: Fact[DegreeMeans] | None = None
    quantity: Fact[Quantity] | None = None
    value_scale: Fact[float] | None = None
    gamma_unit: Fact[float] | None = None  # in radians
    beta_unit: Fact[float] | None = None
    value_error: Fact[float] | None = None  # this and the next from the value's own header alone
    stance: Fact[Stance] | None = None

    def over(self, farther: "Facts") -> Self:
        """These facts, and of the farther ones those that are not stated here."""
        if self.degree:  # what one passage means by its degree says nothing of another's
            farther = replace(farther, degree_means=None)
        if self.problem and not set(self.problem.value) & set(kinds_taking("field")):
            farther = replace(farther, field=None)  # it speaks of another table
        open_names = [field.name for field in fields(self) if getattr(self, field.name) is None]
        return replace(self, **{name: getattr(farther, name) for name in open_names})

    def problem_alone(self) -> "Facts":
        names = "problem", "q", "field", "degree", "degree_means"
        return Facts(**{name: getattr(self, name) for name in names})


def nearest_first(all_facts: Iterable[Facts]) -> Facts:
    merged = Facts()
    for facts in all_facts:
        merged = merged.over(facts)
    return merged


_COUNTED = (
    r"restarts|runs|seeds|shots|samples|starts|trials|folds|iterations|steps|threads|cores|digits"
    r"|decimals|best"
)
_NUMBER = (
    rf"\d{{1,18}}(?:\.0+)?(?![\d.]\d|\d|\s*(?:[,–-]|\.\.|…|to|and|or)\s*[\d.…]|\s+(?:{_COUNTED})\b)"
    r"|∞|inf(?:inity|inite|ty)?\b"
)
_SETTING = re.compile(
    r"(?:(?<![^\W_])|(?<=\d))"
    r"(?P<name>vertex[ _]degree|branching(?:[ _]factor)?|degree(?:\s+d)?"
    r"|depth|deg|d\s*\+\s*1|[pqkd])"
    rf"\s*(?P<sign>->|[=:→_ -]?)\s*(?P<number>{_NUMBER})",
    re.IGNORECASE,
)
_PAIR = re.compile(r"\(\s*([pqkd])\s*,\s*([pqkd])\s*\)\s*=\s*\(\s*(\d+)\s*,\s*(\d+)\s*\)", re.I)
_NOT_LISTED = r"(?<!\d- and )(?<!\d and )(?<![\d.])"
NUMBER_WORDS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_PHRASES = (  # a pattern, and the name and number that it sets; None is the pattern's own number
    (rf"{_NOT_LISTED}(\d+)[-_ ]?reg(?:ular)?(?![a-z])", "degree", None),
    (r"\b(?:cubic|trivalent)\b(?! (?:spline|fit|poly|lattice|time|cost|growth))", "degree", "3"),
    (r"\bring of disagrees", "degree", "2"),
    (r"\binfinite[- ](?:degree|d\b)|\b(?:large[- ](?:degree|d)|dense) limit", "degree", "inf"),
    (rf"{_NOT_LISTED}(\d+)[- ]?(?:xor|spin (?:model|glass)|uniform\b)", "q", None),
    (r"(?<![a-z])max[-_ ]?(\d+)[-_ ]?cut", "k", None),
    (r"qaoa_?(\d+)(?![\d.]\d)", "p", None),
)
_MAXCUT = r"(?<![a-z])max(?:imum)?[-_ ]?cut"
_SK = r"(?<![a-z])sk(?![a-z])|sherrington"
_ANGLE_UNITS = (
    (r"2\s*\*?\s*(?:π|pi)|turns|cycles", 2 * math.pi),
    (r"π|pi", math.pi),
    (r"degrees?|deg|°", math.pi / 180),
    (r"radians?|rad", 1.0),
)


def with_digits(text: str) -> str:
    """
    >>> with_digits("degree five, Three-regular")
    'degree 5, 3-regular'
    """
    words = rf"(?ai)\b(?:{'|'.join(NUMBER_WORDS)})\b"
    return re.sub(words, lambda word: str(NUMBER_WORDS.index(word[0].casefold()) + 2), text)


def settings_in(text: str, *, prose: bool = False) -> dict[str, tuple[str, str]]:
    """The p, q and degree that a text fixes, each as (the name used, the number).

    Prose must say it with "=". What it gives two numbers for, it does not fix.

    >>> settings_in("k3_D4"), settings_in("cubic graphs, to p=17, for q=2, 3", prose=True)
    ({'q': ('k', '3'), 'degree': ('D', '4')}, {'degree': ('degree', '3')})
    """
    if not re.search(r"(?i)[a-df-z]", text):
        return {}
    text = _PAIR.sub(r"\1=\3 \2=\4", with_digits(tidy(text[:_LONGEST_PASSAGE])))
    named = [
        (name, number or match[1])
        for pattern, name, number in _PHRASES
        for match in re.finditer(pattern, text, re.IGNORECASE)
    ]
    for match in _SETTING.finditer(text):
        name, before = match["name"], text[: match.start()].lower()
        spelled_out = match["sign"] in ("=", ":", "→", "->") or len(name) > 3
        is_limit = re.search(r"(?:\bto|through|until|from|beyond|than|max_?)\s*$", before)
        if (spelled_out or not prose) and not is_limit:
            named.append((name, match["number"].removesuffix(".0")))
    found: dict[str, list[tuple[str, str]]] = {}
    for name, number in named:
        role = "p" if name.lower() in ("p", "depth") else "q" if name in "qkQK" else "degree"
        found.setdefault(role, []).append((name, number if number[0].isdigit() else "inf"))
    if re.search(f"{_MAXCUT}|{_SK}", text, re.I) and not re.search("xor|q-spin", text, re.I):
        found.setdefault("q", [("q", "2")])
    if re.search(_SK, text, re.I) and not re.search(f"regular|{_MAXCUT}", text, re.I):
        found.setdefault("degree", [("degree", "inf")])
    return {role: said[0] for role, said in found.items() if len({n for _, n in said}) == 1}


def without_settings(text: str) -> str:
    """
    >>> without_settings("nu (3-regular, q=2)").split()
    ['nu', '(', ',', ')']
    """
    text = _PAIR.sub(" ", with_digits(tidy(text)))
    for pattern in _SETTING.pattern, *(phrase[0] for phrase in _PHRASES), _MAXCUT, _SK:
        text = re.sub(pattern, " ", text, flags=re.IGNORECASE)
    return text


def degree_means(name: str) -> DegreeMeans | None:
    """Published files use a capital D both ways. Every other name says which it is.

    >>> [str(degree_means(name)) for name in ("D", "d", "D + 1", "degree - 1", "branching")]
    ['None', 'vertex', 'vertex', 'branching', 'branching']
    """
    if re.search(r"branching|children|-\s*1\b", tidy(name), re.IGNORECASE):
        return DegreeMeans.BRANCHING
    says_vertex = re.search(r"(?i:deg|regular|valen|\+\s*1)|(?<![A-Za-z])d(?![A-Za-z])", name)
    return DegreeMeans.VERTEX if says_vertex else None


def field_in(text: str) -> float | None:
    """
    >>> field_in("in a field h = −0.5."), field_in("h=1, 2"), field_in("h=1 and h=2")
    (-0.5, None, None)
    >>> field_in("h = 1/2"), field_in("a field of strength 0.5"), field_in("field 3-regular")
    (0.5, 0.5, None)
    """
    pattern = (
        r"(?<!\w)(?:(?:h|field)\s*=\s*|field (?:of )?(?:strength )?(?=-?\d+\.\d))"
        r"(-?\d{0,9}\.?\d{1,20}(?:/[1-9]\d?\b)?)"
        r"(\s*(?:[,/*-]|to|and|or)\s*[\d.](?!\d*[- ]reg)|\w)?"
    )
    found = set(re.findall(pattern, tidy(text), re.IGNORECASE))
    sure = (number for number, more in found if len(found) == 1 and not more)
    return next((parse_printed(number).value for number in sure), None)


def angle_unit(text: str, *, prose: bool) -> float | None:
    """
    >>> angle_unit("γ/2π", prose=False) / math.pi, angle_unit("to π/8, at degree 3", prose=True)
    (2.0, None)
    """
    lead = r"(?:units? of|multiples of|\bin)\s*" if prose else r"(?<![a-z])"
    for pattern, unit in _ANGLE_UNITS:
        if re.search(rf"{lead}(?:{pattern})(?![a-z]|\s*[\d/])", text, re.IGNORECASE):
            return unit
    return None


def facts_in(text: str, *, source: str, location: Location, prose: bool = True) -> Facts:
    """What a caption or a heading states."""
    text = tidy(text[:_LONGEST_PASSAGE])

    def fact(value: _Stated | None) -> Fact[_Stated] | None:
        return None if value is None else Fact(value, source, location)

    def says(pattern: str) -> re.Match[str] | None:
        return re.search(pattern, text, re.IGNORECASE)

    settings = settings_in(text, prose=prose)
    numbers = {role: float(number) for role, (_, number) in settings.items()}
    p, q = (int(n) if 0 < (n := numbers.get(role, 0)) < math.inf else None for role in "pq")
    means = degree_means(settings["degree"][0]) if "degree" in settings else None
    if says(r"\(\s*d\s*\+\s*1\s*\)[- ]regular|degree\s+d\s*\+\s*1"):
        means = means or DegreeMeans.BRANCHING
    elif says(r"\bd[- ]regular"):
        means = means or DegreeMeans.VERTEX
    quantities = [Quantity.NU] * bool(says(r"ν|(?<![a-z])nu(?![a-z])"))
    quantities += [Quantity.FRACTION] * bool(says(r"(?:cut|satisf\w+)[ _-]frac|fraction of"))
    quantities += [Quantity.INDEPENDENCE_RATIO] * bool(says("independence ratio"))
    if says(
        r"(?:ν|nu|fraction)\S{0,6}\s*(?:[/*×√]|-\s*[\d½]|minus|over|times)|[/*×√]\S*\s?(?:ν|nu\b)"
        r"|un-?(?:cut|sat)|violat|frustrat|fraction of (?:\w+ )?(?:vertices|nodes)"
    ):
        quantities = []  # some function of it
    unit = angle_unit(text, prose=True)
    names_gamma, names_beta = says("γ|gamma"), says("β|beta")
    return Facts(
        p=fact(p),
        problem=fact(kinds_named(text) or None),
        q=fact(q),
        field=fact(field_in(text)),
        tied=fact(tied_in(text)),
        degree=fact(numbers.get("degree")),
        degree_means=fact(means),
        quantity=fact(quantities[0] if len(quantities) == 1 else None),
        gamma_unit=fact(unit if names_gamma or not names_beta else None),
        beta_unit=fact(unit if names_beta or not names_gamma else None),
    )
