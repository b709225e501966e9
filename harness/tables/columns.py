"""What a column's name says about its contents."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

# Within a role, an earlier name wins where a file has several.
_NAMES = {
    "p": "p depth layers numlayers nlayers numberlayers reps rounds levels level",
    "q": "q k arity clausesize locality",
    "degree": "degree vertexdegree graphdegree deg regularity d",
    "gamma": "gamma",
    "beta": "beta",
    "angles": "angles params parameters theta thetas gammabeta",
    "value": "nu cutfraction satisfiedfraction satisfactionfraction fractionsatisfied fraction "
    "frac ctilde objective value val energy energydensity cut ar approximationratio approxratio "
    "ratio expectation expectationvalue expval zz correlation correlator cost performance score "
    "claimed result obj fun c v e f",
}
ROLES = tuple(_NAMES)
ANGLE_ROLES = ("gamma", "beta", "angles")
_RANKS = {
    name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())
}
_FILLER_WORDS = (
    "optimal optimum optimized optimised opt best final fixed max star bar vec vector list array "
    "lower bound qaoa circuit of the in per edge rad radians phase mixer mixing angle angles value "
    "values expected published reported sk maxcut inf infty p q"
)
_FILLERS = frozenset(_FILLER_WORDS.split())
_HEADING_WORDS = {"results", "for", "and", "at", "on", "graphs", "parameters", "sat", "xorsat"}
_GREEK = {"γ": "gamma", "β": "beta", "ν": "nu", "π": "pi", "θ": "theta"}
_SETTING = re.compile(
    r"(?<![^\W_])(?P<name>depth|degree|deg|[pqkd])\s*(?P<sign>[=:→_ -]?)\s*"
    r"(?P<number>\d+(?![\d.]\d|\d|\s*(?:[,–-]|\.\.|to|and)\s*[\d.])|∞|inf(?:inity|ty)?)"
    r"|(?P<regular>\d+)-regular|max-(?P<xor>\d+)-xor",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    role: str
    name: str = ""  # the usual name that it matched
    rank: tuple[int, int] = (-1, 0)
    number: int | None = None  # 3 in gamma_3
    in_pi: bool = False  # γ/π


@dataclass(frozen=True)
class Columns:
    """The usual names, under those that the user gave with --column."""

    chosen: tuple[tuple[str, str], ...] = ()

    @classmethod
    def from_flags(cls, flags: Iterable[str]) -> "Columns":
        chosen = []
        for flag in flags:
            role, _, name = flag.partition("=")
            role = {"nu": "value", "ignore": "ignore"}.get(role.strip(), role.strip())
            if role not in (*ROLES, "ignore") or not name.strip():
                raise ValueError(
                    f"--column {flag}: write ROLE=NAME, where ROLE is one of "
                    f"{', '.join(ROLES)} or ignore"
                )
            chosen.append((role, name))
        return cls(tuple(chosen))

    def __call__(self, name: str) -> Column | None:
        """
        >>> [Columns()(name).role for name in ("Optimal ν̄_p", "gammas", "β₂", "numLayers")]
        ['value', 'gamma', 'beta', 'p']
        """
        return _column(name, self.chosen)

    def roles(self, names: Iterable[str]) -> set[str]:
        return {column.role for name in names if (column := self(name))}

    def unknown(self, name: str) -> bool:
        return not self(name) and _words(name) not in [_words(given) for _, given in self.chosen]

    def missing_from(self, names: Sequence[str]) -> list[str]:
        found = {column.role for n in names if (column := self(n)) and column.rank[0] < 0}
        return [name for role, name in self.chosen if role not in {*found, "ignore"}]


@lru_cache(maxsize=4096)
def _column(name: str, chosen: tuple[tuple[str, str], ...]) -> Column | None:
    if len(name) > 80:
        return None
    words = _words(name)
    usual = _usual(words)
    for role, given in chosen:
        wanted = _words(given)
        if words == wanted and (words or name.strip() == given.strip()):
            kept = usual if usual and usual.role == role else Column(role, given)
            return None if role == "ignore" else Column(role, kept.name, in_pi=kept.in_pi)
        if role in ANGLE_ROLES and words and words[:-1] == wanted and words[-1].isdigit():
            return Column(role, number=int(words[-1]))
    if usual and any(role == usual.role for role, _ in chosen):
        return None
    return usual


def _words(name: str) -> list[str]:
    name = unicodedata.normalize("NFKD", name).replace("D+1", "degree").replace("D + 1", "degree")
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).casefold().replace("\u0303", "tilde")
    for letter, word in _GREEK.items():
        name = name.replace(letter, f" {word} ")
    return re.findall(r"[^\W\d_]+|[0-9]+", name)


def _usual(words: list[str]) -> Column | None:
    words = [re.sub(r"^(gamma|beta)(s|v|vec)$|^(nu)bar$", r"\1\3", word) for word in words]
    in_pi = "pi" in words
    words = [word for word in words if word not in ("pi", "units", "over")]
    core = [word for word in words if word not in _FILLERS]
    last = [word for word in words if word in ("p", "q", "angles", "value")][-1:]
    for attempt in words, core, core[:1] if len(set(core)) == 1 else [], [] if core else last:
        if (name := "".join(attempt)) in _RANKS:
            role, rank = _RANKS[name]
            if role == "p" and "max" in words:
                return None
            return Column(role, name, (rank, len(words) - len(attempt)), in_pi=in_pi)
    if len(core) == 2 and core[1].isdigit():
        role = {"g": "gamma", "b": "beta", "param": "angles", "angle": "angles"}.get(core[0], "")
        role = role or _RANKS.get(core[0], ("", 0))[0]
        if role in ANGLE_ROLES:
            return Column(role, role, (0, 0), int(core[1]), in_pi)
    # A word and its symbol: "degree d", "cut fraction (c)".
    if len(core) > 1 and core[-1] in _RANKS and (name := "".join(core[:-1])) in _RANKS:
        role, rank = _RANKS[name]
        if role == _RANKS[core[-1]][0]:
            return Column(role, name, (rank, 1), in_pi=in_pi)
    return None


def settings_in(text: str, *, prose: bool = False) -> dict[str, str]:
    """The p, q and degree that a key, a heading or a caption fixes. Prose must say it with "=".

    >>> settings_in("k3_D4"), settings_in("3-regular graphs, to p=17, for q=2, 3", prose=True)
    ({'q': '3', 'degree': '4'}, {'degree': '3'})
    """
    found: dict[str, set[str]] = {}
    for match in _SETTING.finditer(text[:2000]):
        if match["regular"] or match["xor"]:
            role = "degree" if match["regular"] else "q"
            found.setdefault(role, set()).add(match["regular"] or match["xor"])
            continue
        role = _RANKS[match["name"].lower()][0]
        spelled_out = match["sign"] in ("=", ":", "→") or match["name"].lower() == "degree"
        if not prose or (spelled_out and role != "p"):
            found.setdefault(role, set()).add(match["number"])
    return {role: numbers.pop() for role, numbers in found.items() if len(numbers) == 1}


def only_settings(text: str) -> bool:
    """Whether a comment is a heading, and not a remark that happens to hold a setting.

    >>> only_settings("# results for q=3, degree 4"), only_settings("# k = 5 restarts")
    (True, False)
    """
    others = set(_words(_SETTING.sub(" ", text[:2000]))) - _FILLERS - _HEADING_WORDS
    return bool(settings_in(text, prose=True)) and not others
