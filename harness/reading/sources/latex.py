"""LaTeX, from a whole paper down to a bare body of rows."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Block, Grid, Passage, Text, Tree, Unread
from harness.reading.sources.latex_macros import Expansion
from harness.reading.sources.latex_numbers import TableCounter
from harness.reading.sources.latex_tables import (
    ROW_ENDS,
    TABLE_START,
    ends_rows,
    read_caption,
    read_rows,
    read_tabular,
)
from harness.reading.sources.latex_text import plain_text, running_text
from harness.reading.sources.latex_tokens import (
    MAY_BE_HIDDEN,
    PARAGRAPH,
    Token,
    TokenStream,
    source_of,
)
from harness.reading.sources.outline import (
    Caption,
    Group,
    Heading,
    Item,
    is_data,
    paragraph,
    set_apart,
    stands_alone,
    with_captions,
    with_label,
    with_notes,
)
from harness.reading.sources.registry import read_embedded
from harness.reading.sources.source import Excerpt

_LEVELS = [r"\title", r"\chapter", r"\section", r"\subsection", r"\subsubsection", r"\paragraph"]
_BOX = re.compile(
    r"\\(?P<side>begin|end)\{(?P<name>(?:sideways|sub|wrap)?(?:table|figure)\*?"
    r"|minipage|threeparttable|abstract)\}"
)
# Within these an & lines up formulas or parts of a drawing.
_NO_TABLE = re.compile(
    r"\\(?P<side>begin|end)\{(?:(?:fl)?align\w*|eqnarray|split|d?cases|\w*matrix|IEEEeqnarray"
    r"|equation|displaymath|gather\w*|multline|dmath"
    r"|(?P<drawing>tikz\w+|quantikz|picture|thebibliography))\*?\}"
)
_FARTHEST_FOOTNOTE = 8  # paragraphs and captions after its table
_DISPLAYS = ("$$", r"\[")
_BEFORE_A_MATRIX = re.compile(r"(?:\\left\s*(?:[([]|\\\{)|=)\s*$")


def read(excerpt: Excerpt) -> list[Item]:
    expansion = Expansion(excerpt)
    stream = TokenStream(expansion.tokens())
    return [*_Page(excerpt.wrappings, TableCounter()).read(stream), *expansion.missing]


@dataclass
class _Page:
    """The document, or a float or a box in it, as far as it has been read."""

    wrappings: int
    counter: TableCounter
    boxes: tuple[str, ...] = ()  # the environments that it stands in
    _items: list[Item | Caption] = field(default_factory=list)
    _words: list[Token] = field(default_factory=list)
    _preamble_start: int | None = None
    _formulas: int = 0
    _drawings: int = 0
    _math: str = ""  # what opened the formula that it stands in: $, $$ or \[
    _displayed: set[Location] = field(default_factory=set)
    _label: str = ""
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
        items = with_captions(self._items, in_figure=bool(self.boxes))
        items = [with_label(item, self._label) for item in items]
        return set_apart(items) if self.boxes[-1:] == ("abstract",) else items

    def _add(self, token: Token, stream: TokenStream) -> None:
        text = token.text
        self._follow_displays(token)
        if token.is_code:
            code = read_embedded(Excerpt(text, token.location, self.wrappings + 1))
            self._append(Group([_doubted(block) for block in code] if token.is_doubted else code))
        elif not text.startswith("\\"):
            lines_up = text == "&" and (self._formulas or self._math in _DISPLAYS)
            self._words.append(token._replace(text=" ") if lines_up else token)
        elif TABLE_START.fullmatch(text):
            self._add_table(token, stream)
        elif text in _LEVELS:
            if heading := read_caption(token, stream):
                self._append(Heading(_LEVELS.index(text), heading.passage))
        elif text in (r"\caption", r"\subcaption", r"\captionof", r"\tablecaption"):
            self._add_caption(token, stream)
        elif text == r"\label":
            self._add_label(stream.word())
        elif text == r"\footnotetext" and not self.boxes:
            self._add_footnote(read_caption(token, stream))
        elif text in (r"\begin{tablenotes}", r"\footnotetext"):
            stream.option()
            self._end_paragraph()
        elif text in (r"\subfloat", r"\subtable", r"\subcaptionbox"):
            self._add_part(token, stream)
        elif (box := _BOX.fullmatch(text)) and box["side"] == "begin":
            stream.option()
            if box["name"].startswith(("sub", "mini")):
                stream.group()
            self._append(*self._inner(box["name"], token).read(stream))
        elif text in (PARAGRAPH, r"\item", r"\documentclass") or ends_rows(text):
            self._end_paragraph()
            self._math = ""
            self._mark_preamble(text)
            self.counter.follow(text, stream)
        # A footnote's words are read where it stands.
        elif text != r"\footnote" and not self.counter.follow(text, stream):
            self._words.append(token)
            if aligned := _NO_TABLE.fullmatch(text):
                self._cross(aligned)

    def _follow_displays(self, token: Token) -> None:
        was_open = self._math in _DISPLAYS
        if token.text in (r"\[", r"\]"):
            self._math = token.text if token.text == r"\[" else ""
        elif not (token.is_code or token.text.startswith("\\")):
            for dollars in re.findall(r"\$\$?", token.text):
                if (self._math, dollars) != ("$", "$$"):  # one formula ends, and the next begins
                    self._math = "" if self._math else dollars
                was_open |= self._math in _DISPLAYS
        if self._formulas or was_open or self._math in _DISPLAYS:
            self._displayed.add(token.location)

    def _add_table(self, start: Token, stream: TokenStream) -> None:
        grid, *inner = read_tabular(start, stream)
        if start.text == r"\begin{array}" and _is_formula(grid, source_of(self._words[-5:])):
            said = tuple(Passage(line.location, " ".join(line.cells)) for line in grid.lines)
            self._append(*set_apart([Text(said, prose=True)] if said else []), *inner)
        else:
            self._append(replace(grid, number=self.counter.next() if grid.caption else ""), *inner)
        stream.put_back(stream.set_aside)
        stream.set_aside.clear()

    def _add_caption(self, command: Token, stream: TokenStream) -> None:
        floats = [box for box in self.boxes if box not in ("minipage", "threeparttable")]
        kind = stream.word() if command.text == r"\captionof" else "".join(floats[-1:])
        kind = "table" if command.text == r"\tablecaption" else kind
        is_counted = "table" in kind and "sub" not in kind + command.text and stream.peek() != "*"
        number = self.counter.next() if is_counted else ""
        if caption := read_caption(command, stream):
            self._append(replace(caption, number=number))

    def _add_label(self, label: str) -> None:
        """It names the caption just before it, or else the whole float."""
        last = self._items[-1] if self._items else None
        if isinstance(last, Caption) and not last.label:
            self._items[-1] = replace(last, label=label)
        elif self.boxes and not self._formulas:
            self._label = self._label or label

    def _add_footnote(self, note: Caption | None) -> None:
        """A float cannot hold the words of its footnotes, so they come soon after it."""
        if note is None:
            return
        for index in reversed(range(len(self._items))[-_FARTHEST_FOOTNOTE:]):
            if not isinstance(item := self._items[index], Caption) and is_data(item):
                self._items[index] = with_notes(item, [note.passage])
                break
        self._append(Group([Text((note.passage,), prose=True)]))

    def _cross(self, environment: re.Match[str]) -> None:
        step = 1 if environment["side"] == "begin" else -1
        if environment["drawing"]:
            self._end_paragraph()
            self._drawings = max(0, self._drawings + step)
        self._formulas = max(0, self._formulas + step)

    def _inner(self, name: str, start: Token) -> "_Page":
        limits.check_nesting(len(self.boxes), start.location.line)
        return _Page(self.wrappings, self.counter, (*self.boxes, name))

    def _add_part(self, command: Token, stream: TokenStream) -> None:
        caption = stream.group() if command.text == r"\subcaptionbox" else stream.option()
        stream.option()
        items = self._inner("subtable", command).read(TokenStream(stream.group() or []))
        if text := plain_text(source_of(caption or [])):
            items = with_captions(
                [Caption(Passage(command.location, text)), *items], in_figure=True
            )
        self._append(*items)

    def _mark_preamble(self, mark: str) -> None:
        if mark == r"\documentclass":
            self._preamble_start = len(self._items)
        elif mark == r"\begin{document}" and (start := self._preamble_start) is not None:
            self._items[start:] = [i for i in self._items[start:] if not isinstance(i, Text)]
            self._preamble_start = None

    def _append(self, *items: Item | Caption) -> None:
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
        is_doubted = any(token.is_doubted for line in lines for token in line)
        for text in paragraph(said, self._displayed):
            item = replace(text, doubt=MAY_BE_HIDDEN) if is_doubted else text
            # The coordinates of a drawing are not shown as numbers.
            self._items.append(Group([replace(item, prose=True)]) if self._drawings else item)
            self._follows_rows = False

    def _add_bare_rows(self, tokens: list[Token]) -> None:
        grid = read_rows(TokenStream(tokens))[0]
        if self._follows_rows and isinstance(above := self._items[-1], Grid):
            self._items[-1] = replace(
                above, lines=above.lines + grid.lines, notes=above.notes + grid.notes
            )
        else:
            self._items.append(grid)
        self._follows_rows = True


def _is_formula(array: Grid, before: str) -> bool:
    """An array may line up equations, or be a matrix or a list of cases."""
    relations = (any(re.match("[=≈]|[<>≤≥]$", c) for c in line.cells) for line in array.lines)
    is_operand = bool(_BEFORE_A_MATRIX.search(before)) and not stands_alone(array.lines)
    return is_operand or all(relations)


def _doubted(block: Block) -> Block:
    if isinstance(block, Grid):
        return replace(block, lines=tuple(replace(r, doubt=MAY_BE_HIDDEN) for r in block.lines))
    if isinstance(block, Tree):  # which has no room for a doubt
        return Unread(block.roots[0].location, MAY_BE_HIDDEN, may_hold_claims=True)
    return replace(block, doubt=MAY_BE_HIDDEN) if isinstance(block, Text) else block


def _leaves(token: Token, box: re.Match[str] | None, boxes: tuple[str, ...]) -> bool:
    """Whether the innermost box must have ended, though nothing closed it."""
    if box is None:
        return token.text in _LEVELS[:3] and boxes[-1] != "minipage"
    if box["side"] == "end":
        return box["name"] in boxes
    return box["name"].rstrip("*") in ("table", "figure") and boxes[-1] != "minipage"
