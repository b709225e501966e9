"""JSON and JSON Lines, keeping what `json` drops: printed digits, repeated keys, line numbers."""

import json
import re
from bisect import bisect_right
from dataclasses import dataclass, field

from harness.sources.text import MOST_NESTING
from harness.tables.claims import Unreadable

_TOKEN = re.compile(
    r"""(?P<skip>\s+|(?:\#|//|%)[^\n]*|/\*.*?\*/)"""
    r"""|(?P<string>"(?:[^"\\\n]|\\.)*+"|'[^'\n]*')|(?P<mark>[][{}:,])"""
    r"""|(?P<word>[^][{}:,\s"'\#]+)|(?P<stray>.)""",
    re.S,
)


@dataclass
class Node:
    """An object, an array (whose keys are all None), or a scalar kept as text."""

    line: int
    text: str | None = None
    children: list[tuple[str | None, "Node"]] = field(default_factory=list)
    is_array: bool = False

    def get(self, key: str) -> str | None:
        return next((child.text for name, child in self.children if name == key), None)


class _Malformed(ValueError):
    pass


def parse_documents(text: str) -> list[Node | Unreadable]:
    """The top-level values. In JSON Lines a broken line spoils only itself."""
    try:
        return list(_Parser(text, first_line=1).documents())
    except _Malformed as error:
        lines = text.split("\n")
        whole = sum(line.startswith("{") and line.rstrip(", ").endswith("}") for line in lines)
        if not whole or 2 * whole < sum(bool(re.match(r'\s*[]["{}]', line)) for line in lines):
            raise ValueError(f"is not valid JSON: {error}") from None
    documents: list[Node | Unreadable] = []
    for number, line in enumerate(lines, start=1):
        try:
            documents += _Parser(line, first_line=number).documents()
        except _Malformed as error:
            if documents or "{" in line:  # or else it is a title
                reason = str(error).partition(": ")[2]
                documents.append(Unreadable(number, f"not valid JSON: {reason}"))
    return documents


class _Parser:
    """Strict about structure; lenient about comments, trailing commas and Python's quotes."""

    def __init__(self, text: str, *, first_line: int) -> None:
        self._tokens = (token for token in _TOKEN.finditer(text) if token.lastgroup != "skip")
        self._line_starts = [match.end() for match in re.finditer("\n", text)]
        self._first_line = self._line = first_line
        self._token: re.Match[str] | None = None
        self._advance()

    def documents(self) -> list[Node]:
        documents = []
        while self._token:
            if self._token[0] not in ("{", "["):
                raise self._unexpected("{ or [")
            documents.append(self._value(depth=0))
            self._take(",")
        return documents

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

    def _value(self, *, depth: int) -> Node:
        node = Node(self._line)
        node.is_array = self._take("[")
        if not node.is_array and not self._take("{"):
            node.text = self._scalar()
            return node
        if depth >= MOST_NESTING:
            raise ValueError(f"line {node.line} is nested over the limit of {MOST_NESTING} levels")
        closing = "]" if node.is_array else "}"
        while not self._take(closing):
            key = None if node.is_array else self._scalar()
            if key is not None and not self._take(":"):
                raise self._unexpected("a colon")
            node.children.append((key, self._value(depth=depth + 1)))
            if not self._take(",") and (self._token is None or self._token[0] != closing):
                raise self._unexpected(f"a comma or {closing}")
        return node
