"""LaTeX as tokens that know their file and line, which macros and \\input would otherwise lose."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.source import Excerpt

PARAGRAPH = r"\par"
MAY_BE_HIDDEN = "it stands in a branch of a condition, which may not be typeset"
TABLE_NUMBERS = r"\thetable "  # stands before the form that they take from here on
STRAY_BRACE = r"\relax "  # shows nothing. No macro of the author's ends in a space

_TOKEN = re.compile(
    r"""\\begin\{(?P<code>[vV]erbatim\*?|lstlisting|minted|alltt|filecontents\*?)\}
        (?:\[[^]\n]*\]|\{[^{}\n]*\})* (?P<body>.*?) (?:\\end\{(?P=code)\}|\Z)
    | \\begin\{comment\} (?:(?P<hidden>.*?\\end\{comment\})|(?P<unclosed>.*))
    | (?P<comment>%[^\n]*+(?:\n[ \t]*+(?!\n))?)
    | \\verb\*?(?P<mark>[^a-zA-Z\s])(?P<literal>[^\n]{0,300}?)(?P=mark)
    | (?P<address>\\(?:url|href)\{[^{}\s]*\})
    | \\(?P<side>begin|end)\ ?\{(?P<environment>[\w*]+)\}
    | (?P<blank>\n(?:[ \t]*+\n)+)
    | \\[A-Za-z@]+ | \\. | \#[\d\#] | [^][\\%{}&*\#\n]+ | .""",
    re.S | re.X,
)
_LONGEST_OPTION = 200  # tokens between square brackets


class Token(NamedTuple):
    """A macro, a brace, a run of characters, or a whole verbatim block."""

    text: str
    location: Location
    expanded_from: frozenset[str] = frozenset()
    is_code: bool = False
    is_doubted: bool = False  # it stands in a branch that may not be typeset


def doubted(tokens: Iterable[Token]) -> list[Token]:
    return [token._replace(is_doubted=True) for token in tokens]


def tokenised(excerpt: Excerpt) -> list[Token]:
    """Comments are dropped, and the braces that remain all match."""
    tokens: list[Token] = []
    opened: list[int] = []
    never_closed: list[int] = []
    down, location = 0, excerpt.at()
    for match in _TOKEN.finditer(excerpt.text):
        text = match[0]
        if match["code"] or match["unclosed"]:
            tokens.append(Token(match["body"] or match["unclosed"] or "", location, is_code=True))
        elif not (match["comment"] or match["hidden"]):
            if text == "{":
                opened.append(len(tokens))
                limits.check_nesting(len(opened), location.line, limits.MOST_MARKUP_NESTING)
            if match["environment"] == "document":
                never_closed, opened = never_closed + opened, []
            is_stray = text == "}" and not opened
            if text == "}" and opened:
                opened.pop()
            tokens.append(Token(STRAY_BRACE if is_stray else _spelled(match), location))
        if "\n" in text:
            down += text.count("\n")
            location = excerpt.at(down)
        limits.check(len(tokens), limits.MOST_LATEX_TOKENS, "words of LaTeX")
    for index in never_closed + opened:
        tokens[index] = tokens[index]._replace(text=STRAY_BRACE)
    return tokens


def _spelled(match: re.Match[str]) -> str:
    if match["side"]:
        return rf"\{match['side']}{{{match['environment']}}}"
    if match["mark"]:
        return " " + re.sub(r"[\\{}&^]", " ", match["literal"])
    return PARAGRAPH if match["blank"] else " " if match["address"] else match[0]


def source_of(tokens: Iterable[Token]) -> str:
    pieces = [""]
    for token in tokens:
        runs_on = pieces[-1][:1] == "\\" and pieces[-1][-1].isalpha() and token.text[:1].isalpha()
        pieces.append(" " + token.text if runs_on else token.text)
    return "".join(pieces)


class TokenStream:
    """Tokens that are taken from the front, where more may be put back."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._reversed = list(reversed(tokens))
        self.set_aside: list[Token] = []  # code that stood within a table, to be read after it

    def __bool__(self) -> bool:
        return bool(self._reversed)

    def take(self) -> Token:
        return self._reversed.pop()

    def take_all(self) -> list[Token]:
        rest, self._reversed = self._reversed[::-1], []
        return rest

    def put_back(self, tokens: Sequence[Token]) -> None:
        self._reversed.extend(reversed(tokens))

    def peek(self) -> str:
        """The next token that is no white space."""
        ahead = (token.text for token in self._reversed[:-6:-1] if not token.text.isspace())
        return next(ahead, "")

    def skip(self, text: str) -> bool:
        found = self.peek() == text
        while found and self.take().text != text:
            pass
        return found

    def group(self) -> list[Token] | None:
        """What stands in the braces that come next."""
        if not self.skip("{"):
            return None
        inner, depth = [], 1
        while self:
            token = self.take()
            depth += (token.text == "{") - (token.text == "}")
            if depth == 0:
                break
            inner.append(token)
        return inner

    def group_without_rows(self) -> list[Token]:
        """A group that holds no cells. One that does has lost its brace, and is left to be read."""
        tokens = self.group() or []
        if any(token.text == "&" for token in tokens):
            self.put_back(tokens)
            return []
        return tokens

    def argument(self) -> list[Token]:
        """A group, a macro or one character."""
        if (group := self.group()) is not None:
            return group
        if self.peek() in ("", "}", "&"):
            return []
        while (token := self.take()).text.isspace():
            pass
        text = token.text.lstrip()
        if token.is_code or text[0] in "\\#" or len(text) == 1:
            return [token]
        self.put_back([token._replace(text=text[1:])])
        return [token._replace(text=text[0])]

    def word(self) -> str:
        """An argument, as text."""
        return source_of(self.argument()).strip()

    def take_matching(self, pattern: str) -> str:
        """The start of the next token, if it is of this form."""
        while pattern.startswith(r"\s") and self and self._reversed[-1].text.isspace():
            self.take()
        if not self or not (found := re.match(pattern, self._reversed[-1].text)):
            return ""
        if rest := (token := self.take()).text[found.end() :]:
            self.put_back([token._replace(text=rest)])
        return found[0]

    def option(self, *, holds_rows: bool = False) -> list[Token] | None:
        """What stands in the square brackets that come next."""
        if self.peek() != "[":
            return None
        ahead, depth = self._reversed[: -_LONGEST_OPTION * (10 if holds_rows else 1) : -1], 0
        for count, token in enumerate(ahead, start=1):
            depth += (token.text == "{") - (token.text == "}")
            if depth < 0 or (token.text == "&" and not holds_rows):
                break
            if token.text == "]" and depth == 0:
                del self._reversed[-count:]
                return ahead[[early.text for early in ahead].index("[") + 1 : count - 1]
        return None
