"""What a column's name says about its contents."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from harness.model.audit_settings import COLUMN_ROLES
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.reading.tables.facts import NUMBER_WORDS, settings_in, without_settings
from harness.reading.tables.printed import is_whole, tidy, whole_numbers
from harness.reading.tables.problem_words import parameter_named


class Role(StrEnum):
    """What a column is for."""

    P = "p"
    Q = "q"
    DEGREE = "degree"
    GAMMA = "gamma"
    BETA = "beta"
    FIELD_ANGLES = "field_angles"
    ANGLES = "angles"  # both kinds in one list
    VALUE = "value"
    IGNORED = "ignore"  # by the user's choice
    FIELD = "field"  # this and the next are only chosen; see `Column.gives`
    COLOURS = "colours"
    GIRTH = "girth"
    SEVERAL = "several"  # settings in one cell, as under (k, D)
    ERROR = "error"  # of the column before it
    UNKNOWN = "unknown"


SETTING_ROLES = frozenset({Role.P, Role.Q, Role.DEGREE, Role.GIRTH, Role.SEVERAL})
ANGLE_ROLES = frozenset({Role.GAMMA, Role.BETA, Role.FIELD_ANGLES, Role.ANGLES})
CLAIM_ROLES = ANGLE_ROLES | {Role.VALUE}

_PLAIN_VALUE_NAMES = (
    "nu cutfraction satisfiedfraction satisfactionfraction fractionsatisfied fraction frac ctilde "
    "objective value val energy energydensity cut ar approximationratio approxratio expectation "
    "expectationvalue expval zz correlation correlator performance claimed fval "
    "independenceratio energyvertex"
)
_VAGUE_VALUE_NAMES = "ratio cost score result obj fun c v e f"
# Within a role, an earlier name wins where a table has several.
_NAMES = {
    Role.P: "p depth layers numlayers nlayers numberlayers reps rounds levels level steps",
    Role.Q: "q k arity clausesize locality",
    Role.DEGREE: "degree vertexdegree graphdegree deg regularity valency branching "
    "branchingfactor d",
    Role.GIRTH: "girth",
    Role.GAMMA: "gamma phases",
    Role.BETA: "beta mixers",
    Role.ANGLES: "angles params param parameters theta thetas gammabeta betagamma",
    Role.VALUE: f"{_PLAIN_VALUE_NAMES} {_VAGUE_VALUE_NAMES}",
    Role.ERROR: "uncertainty errorbar stderr error err std stdev stddev sd se sem sigma "
    "standarderror standarddeviation",
}
_RANKS = {
    name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())
}
_QUALIFIED = 100  # the rank of a name that holds a usual one among other words


def _word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_FILLERS = _word_set(
    "optimal optimum optimized optimised opt best final fixed max star bar vec vector list array "
    "lower bound qaoa circuit of the in per edge rad radians phase mixer mixing angle angles value "
    "expected published reported inf infty p q pi units over percent for at on graph graphs "
    "model and results"
)
_GREEK = {"γ": "gamma", "β": "beta", "ν": "nu", "π": "pi", "θ": "theta", "δ": "delta"}
_ENDINGS = re.compile(
    r"^(?:(gamma|beta)(?:s|v|vec)|(nu)bar|(nu|value|fraction|objective|fval|expectation)s)$"
)
_LONGEST_NAME = 120

Place = tuple[tuple[tuple[str, str], ...], tuple[str, ...]]  # a column's settings and keys


@dataclass(frozen=True)
class Column:
    """The meaning of one name."""

    name: str
    role: Role
    usual: str = ""  # the usual name that it matched
    rank: tuple[int, int] = (_QUALIFIED, 0)  # the lowest is the likeliest
    number: int | None = None  # 3 in gamma_3
    settings: tuple[tuple[str, str], ...] = ()  # what it fixes for the cells under it, as in "D=3"
    keys: tuple[str, ...] = ()  # bare numbers that do so
    parts: tuple[str, ...] = ()  # the names within "(k, D)"
    gives: str = ""  # a parameter of only some problems, so its role stays unknown

    @property
    def chosen(self) -> bool:
        return self.rank[0] < 0

    @property
    def is_setting(self) -> bool:
        """Whether one cell of it may serve the rows that follow. A capital H may be the energy."""
        is_sure = self.chosen or "H" not in self.name
        return self.role in SETTING_ROLES or (bool(self.gives) and is_sure)

    @property
    def place(self) -> Place | None:
        return (self.settings, self.keys) if self.settings or self.keys else None

    @property
    def series(self) -> str:
        """What the columns "ν (D=3)" and "ν (D=4)" have in common."""
        if not self.place:
            return self.name
        if self.keys or (self.role is Role.VALUE and has_only_usual_words(self)):
            return self.usual
        return " ".join(without_settings(self.name).strip(" ,;:()").split())

    @property
    def is_nameless(self) -> bool:
        return bool(re.fullmatch(r"column \d+", self.name))

    @property
    def is_plain(self) -> bool:
        """Whether its name is a usual one, apart from remarks in brackets, or the user's."""
        return self.rank[0] < _QUALIFIED or (bool(self.place) and not self.usual)

    @property
    def is_vague(self) -> bool:
        """Whether the name alone is too little to take the column for QAOA values."""
        return not self.chosen and (not self.usual or self.usual in _VAGUE_VALUE_NAMES.split())


@dataclass(frozen=True)
class Names:
    """The usual names, under those that the user chose."""

    chosen: tuple[tuple[Role, str], ...] = ()

    @classmethod
    def from_settings(cls, choices: Iterable[str]) -> "Names":
        chosen = []
        for choice in choices:
            role, _, name = choice.partition("=")
            role = "value" if role.strip() == "nu" else role.strip()
            if role not in COLUMN_ROLES or not name.strip():
                roles = ", ".join(COLUMN_ROLES)
                raise BadInput(Setting("column", choice), f": write ROLE=NAME, with one of {roles}")
            chosen.append((Role(role), name.strip()))
        return cls(tuple(chosen))

    def __call__(self, name: str) -> Column:
        """
        >>> [str(Names()(n).role) for n in ("Optimal ν̄_p", "β₂", "numLayers", "ν (dense)", "time")]
        ['value', 'beta', 'p', 'value', 'unknown']
        """
        return _column(name, self.chosen)

    def header(self, names: Sequence[str]) -> list[Column]:
        """Among names that the user's could mean, the exact one wins, and hides the usual ones."""
        columns = [self(name) for name in names]
        present = {name.strip() for name in names}
        if not self.chosen:
            return columns
        names_here = Names(tuple(choice for choice in self.chosen if choice[1] not in present))
        exact = {name: role for role, name in self.chosen if name in present}
        columns = [
            column if column.name.strip() in exact else names_here(column.name)
            for column in columns
        ]
        taken = {column.role for column in columns if column.chosen and not column.gives}
        return [
            replace(column, role=Role.IGNORED)
            if column.role in taken and not column.chosen
            else column
            for column in columns
        ]


@lru_cache(maxsize=4096)
def _column(name: str, chosen: tuple[tuple[Role, str], ...]) -> Column:
    if len(name) > _LONGEST_NAME:
        return Column(name, Role.UNKNOWN)
    usual, words = _usual(name), words_of(name)
    for role, given in sorted(chosen, key=lambda choice: choice[1] != name.strip()):
        wanted = words_of(given)
        if name.strip() == given or (words and words == wanted):
            if role in (Role.FIELD, Role.COLOURS):
                return Column(name, Role.UNKNOWN, rank=(-1, 0), gives=role)
            kept = usual if usual.role is role else Column(name, role)
            return replace(kept, rank=(-1, 0), number=None)
        if usual.settings and usual.series == given:  # ν for "ν (D=3)" and "ν (D=4)"
            return replace(usual, role=role, rank=(-1, 0))
        if role in ANGLE_ROLES and words and words[:-1] == wanted and words[-1].isdigit():
            return Column(name, role, rank=(-1, 0), number=int(words[-1]))
    if usual.role is Role.UNKNOWN:
        return replace(usual, gives=parameter_named(" ".join(words)))
    return usual


def words_of(name: str) -> list[str]:
    name = re.sub(r"(?i)\bd\s*\+\s*1", "degree", unicodedata.normalize("NFKD", name))
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).casefold().replace("\u0303", "tilde")
    for letter, word in _GREEK.items():
        name = name.replace(letter, f" {word} ")
    words = re.findall(r"[^\W\d_]+|[0-9]+", name)
    return [_ENDINGS.sub(r"\1\2\3", word) for word in words]


def _usual(name: str) -> Column:
    text = tidy(name)
    if is_whole(text):
        return Column(name, Role.VALUE, keys=(text,))
    if len(numbers := whole_numbers(text)) > 1:
        return Column(name, Role.VALUE, keys=tuple(numbers))
    if text in ("±", "+/-", "+-"):
        return Column(name, Role.ERROR)
    parts = [part.strip() for part in re.split(r"[,;/\\]", text.strip("()[] "))]
    if len(parts) > 1 and all(_plain(part).role in SETTING_ROLES for part in parts):
        return Column(name, Role.SEVERAL, parts=tuple(parts))
    whole = _plain(text)
    settings = tuple(settings_in(text).values())
    if not settings or whole.number is not None:
        return replace(whole, name=name)
    rest = re.sub(r"\[[\d, -]+\]", "", without_settings(text))  # nor a citation
    column = _plain(rest)
    if column.role is Role.UNKNOWN and not set(words_of(rest)) - _FILLERS:
        column = Column(name, Role.VALUE)
    return replace(column, name=name, settings=settings)


def _plain(text: str) -> Column:
    """Try the whole name; then without its remarks in brackets or a label; then those alone."""
    whole = re.sub(r"(?<!\d)2\s*\*?\s*(?=π|pi)", " ", text)  # the 2 of γ/2π is no layer
    bare = re.sub(r"\([^()]*\)|\[[^][]*\]", " ", whole)
    words = words_of(whole)
    for attempt in whole, bare, text.rpartition(":")[2]:
        column = _matched(text, words_of(attempt))
        if column and not (column.role in SETTING_ROLES and re.search(r"[√^*]|sqrt|1\s*/", bare)):
            return column
    if words[1:] and _RANKS.get(words[-1], (None,))[0] is Role.ERROR:  # "nu error"; no "gate error"
        is_of_value = (column := _matched(text, words[:-1])) and column.role is Role.VALUE
        return Column(text, Role.ERROR if is_of_value else Role.UNKNOWN)
    for word in sorted(set(words) & set(_RANKS), key=_RANKS.__getitem__):
        role, rank = _RANKS[word]
        if word in ("gamma", "beta") and not {"gamma", "beta"} <= set(words):
            layer = next((int(w) for w in words[words.index(word) + 1 :][:1] if w.isdigit()), None)
            return Column(text, role, word, (_QUALIFIED, len(words)), layer)
        if role is Role.VALUE and len(word) > 1 and len(words) <= 8:
            return Column(text, role, word, (_QUALIFIED + rank, len(words)))
        if (
            word in ("depth", "layers", "degree", "girth")
            and len(words) <= 3
            and "gate" not in words
        ):
            return Column(text, role, word, (_QUALIFIED, len(words)))
    for remark in re.findall(r"\(([^()]*)\)", text):
        if (column := _matched(text, words_of(remark))) and column.role in SETTING_ROLES:
            return replace(column, rank=(_QUALIFIED, 0))
    return Column(text, Role.UNKNOWN)


def _matched(text: str, words: list[str]) -> Column | None:
    core = [word for word in words if word not in _FILLERS]
    first = [word for word in words if word in ("p", "q", "angles", "value")][:1]
    for attempt in words, core, core[:1] if len(set(core)) == 1 else [], [] if core else first:
        if (name := "".join(attempt)) in _RANKS:
            role, rank = _RANKS[name]
            if role is Role.P and "max" in words:
                name, rank = "pmax", _QUALIFIED
            return Column(text, role, name, (rank, len(words) - len(attempt)))
    if len(core) == 2 and core[1].isdigit():
        short = {"g": Role.GAMMA, "b": Role.BETA, "angle": Role.ANGLES}.get(core[0])
        role = short or _RANKS.get(core[0], (Role.UNKNOWN, 0))[0]
        if role in ANGLE_ROLES:
            return Column(text, role, role, (0, 0), int(core[1]))
    # A word and its symbol: "degree d", "cut fraction (c)".
    if len(core) > 1 and core[-1] in _RANKS and (name := "".join(core[:-1])) in _RANKS:
        role, rank = _RANKS[name]
        if role is _RANKS[core[-1]][0]:
            return Column(text, role, name, (rank, 1))
    return None


def only_settings(text: str) -> bool:
    """Whether a cell or a key does nothing but name a problem or a depth.

    >>> only_settings("results for q=3, degree 4"), only_settings("copied from p=3")
    (True, False)
    """
    if len(text) > _LONGEST_NAME or not settings_in(text):
        return False
    return not set(words_of(without_settings(text))) - _FILLERS - {"sat", "xorsat"}


def says_ours(name: str) -> bool:
    """Whether a name or a label says that its numbers are the QAOA's, or the authors'."""
    return bool(re.search(r"(?i)qaoa|\bours?\b|\bthis (?:work|paper)", name.replace("_", " ")))


def names_another_thing(label: str) -> bool:
    """Whether the label of a row with no depth names a mean, a limit or another algorithm.

    >>> [names_another_thing(label) for label in ("GW", "∞", "four", "IV", "QAOA", "4b", "")]
    [True, True, False, False, False, False, False]
    """
    is_numeral = re.fullmatch(rf"(?i)[ivxl]+|one|{'|'.join(NUMBER_WORDS)}|\w+teen|best|max", label)
    is_words = re.search(r"[^\W\d]{2}|∞", label) and not re.match(r"\W*(?:p\W*)?\d", label)
    is_overlay = re.search(r"<[\d+][\d,+-]*>", label)  # what is left of a slide's \only<2->{4}
    is_words = is_words and "p" not in settings_in(label) and not is_overlay
    return bool(is_words) and not (is_numeral or says_ours(label))


def other_words(name: str) -> list[str]:
    """Those of a name that do not name the value."""
    return [word for word in words_of(name) if _RANKS.get(word, (None,))[0] is not Role.VALUE]


def leads_with_usual_name(column: Column) -> bool:
    words = [word for word in words_of(without_settings(column.name)) if word not in _FILLERS]
    return not words or words[0] in _RANKS or column.is_plain


def has_only_usual_words(column: Column) -> bool:
    """Whether nothing in its name could qualify what the other words say, as "not" would."""
    words = words_of(without_settings(re.sub(r"\[[\d, -]+\]", "", column.name)))
    return "".join(word for word in words if word not in _FILLERS) in ("", column.usual)
