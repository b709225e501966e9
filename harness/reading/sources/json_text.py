"""JSON and JSON Lines, keeping what `json` drops: printed digits, repeated keys, line numbers."""

import json
import re
from bisect import bisect_right

from harness.model.errors import BadInput
from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Block, Node, Passage, Text, Tree
from harness.reading.sources.source import Excerpt

_TOKEN = re.compile(
    r"""(?P<skip>\s+|(?:\#|//|%)[^\n]*|/\*.*?\*/)|(?P<unclosed>/\*.*)"""
    r"""|(?P<string>"(?:[^"\\\n]|\\.)*+"|'[^'\n]*')|(?P<mark>[][{}:,])"""
    r"""|(?P<word>[^][{}:,\s"'\#]+)|(?P<stray>.)""",
    re.S,
)
# A log's time stamp, a numbered reference, or a section of a settings file.
_OTHER_BRACKETS = re.compile(r'^\[[^][{}"\n]*\][ \t]*[\w,;]|^\[\[[A-Za-z][\w.]*\]\]$', re.M)


class _Malformed(ValueError):
    """The text is not JSON, from the line that it names."""


def read(excerpt: Excerpt) -> list[Block] | None:
    try:
        return [Tree(_Parser(excerpt).roots())]
    except _Malformed:
        return None


def read_broken(excerpt: Excerpt) -> list[Block] | None:
    """In JSON Lines a broken line spoils only itself. Other JSON that does not parse is refused."""
    lines = excerpt.text.split("\n")
    whole = sum(line.startswith("{") and line.rstrip(", ").endswith("}") for line in lines)
    if whole and 2 * whole >= sum(bool(re.match(r'\s*[]["{}]', line)) for line in lines):
        limits.check(len(lines), limits.MOST_ROWS, "lines")
        return _line_by_line(excerpt)
    if _OTHER_BRACKETS.search(excerpt.text[:1000]):
        return None
    try:
        return [Tree(_Parser(excerpt).roots())]
    except _Malformed as error:
        raise BadInput(f"is not valid JSON: {error}") from None


def _line_by_line(excerpt: Excerpt) -> list[Block]:
    title: list[Passage] = []
    roots: list[Node] = []
    for line in excerpt.lines():
        try:
            roots += _Parser(Excerpt(line.text, line.location)).roots()
        except _Malformed as error:
            if roots or re.search('[{}]|":', line.text):
                reason = str(error).partition(": ")[2]
                roots.append(Node(line.location, fault=f"not valid JSON: {reason}"))
            else:
                title.append(line)
    if not title:
        return [Tree(tuple(roots))]
    return [Text(tuple(title)), Tree(tuple(roots), caption=title[-1])]


class _Parser:
    """Strict about structure; lenient about comments, trailing commas and Python's quotes."""

    def __init__(self, excerpt: Excerpt) -> None:
        text, self._start = excerpt.text, excerpt.at()
        limits.check(text.count("{"), limits.MOST_ROWS, "objects")
        limits.check(text.count(","), limits.MOST_CELLS, "values")
        self._tokens = (token for token in _TOKEN.finditer(text) if token.lastgroup != "skip")
        self._line_starts = [match.end() for match in re.finditer("\n", text)]
        self._first_line = self._line = self._start.line or 1
        self._token: re.Match[str] | None = None
        self._advance()

    def roots(self) -> tuple[Node, ...]:
        roots = []
        while self._token:
            if self._token[0] not in ("{", "["):
                raise self._unexpected("{ or [")
            roots.append(self._value("", depth=0))
            self._take(",")
        return tuple(roots)

    def _advance(self) -> None:
        self._token = next(self._tokens, None)
        if self._token:
            self._line = self._first_line + bisect_right(self._line_starts, self._token.start())

    def _take(self, mark: str) -> bool:
        found = self._token is not None and self._token[0] == mark
        if found:
            self._advance()
        return found

    def _unexpected(self, wanted: str) -> _Malformed:
        found = repr(self._token[0][:30]) if self._token else "the end"
        return _Malformed(f"line {self._line}: expected {wanted} but found {found}")

    def _scalar(self) -> str:
        token = self._token
        if token is None or token.lastgroup not in ("string", "word"):
            raise self._unexpected("a value")
        text = token[0][1:-1] if token.lastgroup == "string" else token[0]
        if token[0].startswith('"') and "\\" in text:
            try:
                text = json.loads(token[0], strict=False).encode(errors="replace").decode()
            except ValueError:
                raise self._unexpected("a valid string") from None
        self._advance()
        return text

    def _value(self, path: str, *, depth: int) -> Node:
        # Within a notebook the part is the cell, whose lines these are.
        location = Location(self._start.file, self._start.part or path, self._line)
        is_array = self._take("[")
        if not is_array and not self._take("{"):
            return Node(location, self._scalar())
        limits.check_nesting(depth, location.line)
        closing = "]" if is_array else "}"
        children: list[tuple[str | None, Node]] = []
        while not self._take(closing):
            key = None if is_array else self._scalar()
            if key is not None and not self._take(":"):
                raise self._unexpected("a colon")
            step = f"[{len(children)}]" if key is None else "." * bool(path) + key[:60]
            children.append((key, self._value(path + step, depth=depth + 1)))
            if not self._take(",") and (self._token is None or self._token[0] != closing):
                raise self._unexpected(f"a comma or {closing}")
        return Node(location, children=tuple(children), is_array=is_array)
