"""LaTeX, from a whole paper down to a bare body of rows."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from harness.reading.sources import limits
from harness.reading.sources.document import Grid, Passage, Text
from harness.reading.sources.latex_macros import Expansion
from harness.reading.sources.latex_tables import (
    ROW_ENDS,
    TABLE_START,
    ends_rows,
    read_caption,
    read_rows,
    read_tabular,
)
from harness.reading.sources.latex_text import plain_text, running_text
from harness.reading.sources.latex_tokens import PARAGRAPH, Token, TokenStream, source_of
from harness.reading.sources.outline import Group, Heading, Item, paragraph, with_captions
from harness.reading.sources.registry import read_embedded
from harness.reading.sources.source import Excerpt

_LEVELS = [r"\title", r"\chapter", r"\section", r"\subsection", r"\subsubsection", r"\paragraph"]
_BOX = re.compile(
    r"\\(?P<side>begin|end)\{(?P<name>(?:sideways|sub|wrap)?(?:table|figure)\*?|minipage)\}"
)
# Within these an & lines up formulas or parts of a drawing.
_NO_TABLE = re.compile(
    r"\\(?P<side>begin|end)\{(?:(?:fl)?align\w*|eqnarray|split|d?cases|\w*matrix|IEEEeqnarray"
    r"|equation|(?P<drawing>tikz\w+|quantikz|picture|thebibliography))\*?\}"
)


def read(excerpt: Excerpt) -> list[Item]:
    expansion = Expansion(excerpt)
    stream = TokenStream(expansion.tokens())
    return [*_Page(excerpt.wrappings).read(stream), *expansion.missing]


@dataclass
class _Page:
    """The document, or a float or a box in it, as far as it has been read."""

    wrappings: int
    boxes: tuple[str, ...] = ()  # the environments that it stands in
    _items: list[Item | Passage] = field(default_factory=list)  # a Passage is a caption
    _words: list[Token] = field(default_factory=list)
    _preamble_start: int | None = None
    _formulas: int = 0
    _drawings: int = 0
    _follows_rows: bool = False

    def read(self, stream: TokenStream) -> list[Item]:
        while stream:
            token = stream.take()
            box = _BOX.fullmatch(token.text)
            if box and box["side"] == "end" and box["name"] in self.boxes[-1:]:
                break
            if self.boxes and _leaves(token, box, self.boxes):
                stream.put_back([token])
                break
            self._add(token, stream)
        self._end_paragraph()
        return with_captions(self._items, in_figure=bool(self.boxes))

    def _add(self, token: Token, stream: TokenStream) -> None:
        text = token.text
        if token.is_code:
            code = Excerpt(text, token.location, self.wrappings + 1)
            self._append(Group(read_embedded(code)))
        elif not text.startswith("\\"):
            self._words.append(
                token._replace(text=" ") if text == "&" and self._formulas else token
            )
        elif TABLE_START.fullmatch(text):
            self._append(*read_tabular(token, stream))
        elif text in _LEVELS:
            if passage := read_caption(token, stream):
                self._append(Heading(_LEVELS.index(text), passage))
        elif text in (r"\caption", r"\subcaption", r"\captionof", r"\tablecaption"):
            if text == r"\captionof":
                stream.group()
            if passage := read_caption(token, stream):
                self._append(passage)
        elif text in (r"\subfloat", r"\subtable", r"\subcaptionbox"):
            self._add_part(token, stream)
        elif (box := _BOX.fullmatch(text)) and box["side"] == "begin":
            stream.option()
            if box["name"].startswith(("sub", "mini")):
                stream.group()
            self._append(*self._inner(box["name"], token).read(stream))
        elif text in (PARAGRAPH, r"\item", r"\documentclass") or ends_rows(text):
            self._end_paragraph()
            self._mark_preamble(text)
        elif text != r"\footnote":  # its words are read where it stands
            self._words.append(token)
            if aligned := _NO_TABLE.fullmatch(text):
                self._cross(aligned)

    def _cross(self, environment: re.Match[str]) -> None:
        step = 1 if environment["side"] == "begin" else -1
        if environment["drawing"]:
            self._end_paragraph()
            self._drawings = max(0, self._drawings + step)
        self._formulas = max(0, self._formulas + step)

    def _inner(self, name: str, start: Token) -> "_Page":
        limits.check_nesting(len(self.boxes), start.location.line)
        return _Page(self.wrappings, (*self.boxes, name))

    def _add_part(self, command: Token, stream: TokenStream) -> None:
        caption = stream.group() if command.text == r"\subcaptionbox" else stream.option()
        stream.option()
        items = self._inner("", command).read(TokenStream(stream.group() or []))
        if text := plain_text(source_of(caption or [])):
            items = with_captions([Passage(command.location, text), *items], in_figure=True)
        self._append(*items)

    def _mark_preamble(self, mark: str) -> None:
        if mark == r"\documentclass":
            self._preamble_start = len(self._items)
        elif mark == r"\begin{document}" and (start := self._preamble_start) is not None:
            self._items[start:] = [i for i in self._items[start:] if not isinstance(i, Text)]
            self._preamble_start = None

    def _append(self, *items: Item | Passage) -> None:
        self._end_paragraph()
        self._items += items
        self._follows_rows = False

    def _end_paragraph(self) -> None:
        lines = [list(line) for _, line in groupby(self._words, key=lambda token: token.location)]
        self._words = []
        marks = [{token.text for token in line} for line in lines]
        rows = [index for index, seen in enumerate(marks) if "&" in seen]
        if not rows or not any(seen.intersection(ROW_ENDS) for seen in marks):
            self._add_prose(lines)
            return
        end = rows[-1] + 1
        end += any(seen.intersection(ROW_ENDS) for seen in marks[end : end + 1])
        self._add_prose(lines[: rows[0]])
        self._add_bare_rows([token for line in lines[rows[0] : end] for token in line])
        self._add_prose(lines[end:])

    def _add_prose(self, lines: list[list[Token]]) -> None:
        said = (Passage(line[0].location, running_text(source_of(line))) for line in lines)
        for item in paragraph(said):
            # The coordinates of a drawing are not shown as numbers.
            self._items.append(Group([replace(item, prose=True)]) if self._drawings else item)
            self._follows_rows = False

    def _add_bare_rows(self, tokens: list[Token]) -> None:
        grid = read_rows(TokenStream(tokens))[0]
        if self._follows_rows and isinstance(above := self._items[-1], Grid):
            self._items[-1] = replace(above, lines=above.lines + grid.lines)
        else:
            self._items.append(grid)
        self._follows_rows = True


def _leaves(token: Token, box: re.Match[str] | None, boxes: tuple[str, ...]) -> bool:
    """Whether the innermost box must have ended, though nothing closed it."""
    if box is None:
        return token.text in _LEVELS[:3] and boxes[-1] != "minipage"
    if box["side"] == "end":
        return box["name"] in boxes
    return box["name"].rstrip("*") in ("table", "figure") and boxes[-1] != "minipage"
