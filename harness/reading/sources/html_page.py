"""HTML, from a whole page down to a few rows, parsed as a browser parses it."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bs4 import BeautifulSoup, Tag
from bs4.element import PageElement

from harness.model.errors import BadInput
from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Passage, Unread
from harness.reading.sources.html_tables import Tables, cells_of, inner_tables, is_table, rows_of
from harness.reading.sources.html_text import (
    BLOCKS,
    classes,
    is_mark,
    is_struck,
    is_unseen,
    plain_text,
    shown_text,
)
from harness.reading.sources.latex_text import with_formulas
from harness.reading.sources.outline import (
    Caption,
    Group,
    Heading,
    Item,
    paragraph,
    set_apart,
    stands_alone,
    with_captions,
    with_label,
)
from harness.reading.sources.registry import read_embedded
from harness.reading.sources.source import Excerpt
from harness.reading.sources.typography import finished

_INLINE = ("math", "sup", "sub", "img", "script", "br", "abbr")
_ROLES = {"table": "table", "grid": "table", "rowgroup": "tbody", "row": "tr"}
_ROLES |= {"cell": "td", "gridcell": "td", "columnheader": "th", "rowheader": "th"}
_RAW_TEXT = ("script", "style", "template", "textarea", "title")
_HIDDEN = r"<!--.*?-->|<(script|style|template)\b.*?</\1"
_TABLE_TAG = re.compile(rf"{_HIDDEN}|<(?P<close>/?)(?P<name>table|tr|td|th)(?=[\s>])", re.I | re.S)
_CELL = re.compile(rf"{_HIDDEN}|<td[^<>]*+>(?P<text>[^<]*+)", re.I | re.S)
_DECIMAL = re.compile(r"\d\.\d{3}")


def read(excerpt: Excerpt) -> list[Item]:
    limits.check(excerpt.text.count("<"), limits.MOST_TAGS, "tags")
    with warnings.catch_warnings(action="ignore"):  # that it looks like XML, or like a file's name
        soup = _BoundedSoup(html := _mended(excerpt.text), "html5lib")
    for tag in soup.find_all(role=list(_ROLES)):
        tag.name = _ROLES[str(tag["role"])]
    return [*_swallowed(html, soup, excerpt), *_Flow(excerpt).read(soup)]


class _BoundedSoup(BeautifulSoup):
    """Stops at the two things for which the parser's time grows with the square."""

    _misplaced = 0

    def new_tag(self, *arguments: Any, **keywords: Any) -> Tag:
        builder: Any = self.builder
        if len(builder.underlying_builder.openElements) >= limits.MOST_MARKUP_NESTING:
            raise BadInput(f"is nested over the limit of {limits.MOST_MARKUP_NESTING} levels")
        self._misplaced += builder.underlying_builder.insertFromTable
        limits.check(self._misplaced, limits.MOST_MISPLACED_TAGS, "tags between table cells")
        return super().new_tag(*arguments, **keywords)


def _mended(html: str) -> str:
    """Keep in sight what a browser would lose: all that follows a comment or a script
    that is never closed, and the cells of rows that stand in no table."""
    for start, end in [("<!--", "-->"), *((rf"<{name}\b", rf"</{name}\s*>") for name in _RAW_TEXT)]:
        last = max((match.end() for match in re.finditer(end, html, re.I)), default=0)
        html = html[:last] + re.sub(f"(?i)<(?={start[1:]})", "&lt;", html[last:])
    depth = 0

    def in_table(tag: re.Match[str]) -> str:
        nonlocal depth
        if (tag["name"] or "").lower() == "table":
            depth = max(0, depth + (-1 if tag["close"] else 1))
        elif tag["name"] and not tag["close"] and depth == 0:
            depth = 1
            return "<table>" + tag[0]
        return tag[0]

    return _TABLE_TAG.sub(in_table, html)


def _swallowed(html: str, soup: BeautifulSoup, excerpt: Excerpt) -> list[Unread]:
    """A quote or a tag that is never closed takes in the cells after it, or their table."""
    kept = {text for cell in soup.find_all("td") for text in _DECIMAL.findall(cell.get_text(" "))}
    for cell in _CELL.finditer(html):
        if not kept.issuperset(_DECIMAL.findall(cell["text"] or "")):
            location = excerpt.at(html.count("\n", 0, cell.start()))
            return [Unread(location, "has cells within a broken tag", may_hold_claims=True)]
    return []


class _Flow:
    """A page as far as it has been read, with the paragraph that is still open."""

    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt = excerpt
        self._tables = Tables(self._locate)
        self._items: list[Item | Caption] = []
        self._lines: list[tuple[int, list[str]]] = []  # lines down, and the pieces of text
        self._down = 0
        self._displayed: set[Location] = set()

    def read(self, parent: Tag) -> list[Item]:
        """What an element holds. A figcaption reaches no further."""
        self._end_paragraph()
        outer, self._items = self._items, []
        for child in list(parent.children):
            self._add(child)
        self._end_paragraph()
        items, self._items = self._items, outer
        if parent.name != "figure":
            return with_captions(items, in_figure=False)
        label = str(parent.get("id") or "")
        items = [replace(i, label=label) if isinstance(i, Caption) else i for i in items]
        return [with_label(item, label) for item in with_captions(items, in_figure=True)]

    def _locate(self, tag: Tag) -> Location:
        return self._excerpt.at((tag.sourceline or 1) - 1)

    def _add(self, element: PageElement) -> None:
        if not isinstance(element, Tag):
            self._add_text(shown_text(element))
            return
        self._down = (element.sourceline or 1) - 1
        if element.name == "math" and (element.get("display") == "block" or _in_equation(element)):
            self._displayed.add(self._excerpt.at(self._lines[-1][0] if self._lines else self._down))
        if element.name in _INLINE or is_unseen(element) or is_struck(element) or is_mark(element):
            self._add_text(shown_text(element).replace("\n", " "))
            if element.name == "br":
                self._lines.append((self._down, []))
            return
        if element.name in BLOCKS or is_table(element):
            self._end_paragraph()
        if (items := self._as_a_whole(element)) is not None:
            self._items += items
            return
        for child in list(element.children):
            self._add(child)
        if element.name in BLOCKS:
            self._end_paragraph()

    def _as_a_whole(self, tag: Tag) -> Sequence[Item | Caption] | None:
        if is_table(tag):
            return self._table(tag)
        if tag.name == "figure":
            return self.read(tag)
        if classes(tag) & {"ltx_abstract", "abstract"}:
            return set_apart(self.read(tag))
        if not re.fullmatch("h[1-6]|title|figcaption|pre", tag.name):
            return None
        if tag.find(is_table):
            return None  # it was never closed
        if tag.name == "pre":
            for line_break in tag.find_all("br"):
                line_break.replace_with("\n")
            return [Group(read_embedded(self._excerpt.inner(tag.get_text(), self._down)))]
        passage = Passage(self._locate(tag), plain_text(tag))
        if tag.name == "figcaption":
            return [Caption(passage)]
        is_title = tag.name == "h1" and classes(tag) & {"ltx_title_document", "title"}
        return [Heading(0 if is_title or tag.name == "title" else int(tag.name[1]), passage)]

    def _table(self, table: Tag) -> list[Item]:
        """A table with whole tables or code in its cells lays out the page: each is read apart."""
        within: list[Item] = []
        for cell in [cell for row in rows_of(table) for cell in cells_of(row)]:
            tables = inner_tables(cell)
            if cell.find("pre") or any(stands_alone(self._tables.grid(t).lines) for t in tables):
                within += self.read(cell)
                cell.clear()
        return [*self._tables.blocks(table), *within]

    def _add_text(self, text: str) -> None:
        for count, piece in enumerate(text.split("\n")):
            self._down += count > 0
            if count or not self._lines:
                self._lines.append((self._down, []))
            self._lines[-1][1].append(piece)

    def _end_paragraph(self) -> None:
        lines, self._lines = self._lines, []
        said = [(self._excerpt.at(down), "".join(pieces)) for down, pieces in lines]
        whole = "".join(text for _, text in said).strip()
        is_formula = whole.startswith(("$$", r"\[")) and whole.endswith(("$$", r"\]"))
        self._items += paragraph(
            (Passage(location, finished(with_formulas(text))) for location, text in said),
            dict(said) if is_formula else self._displayed,
        )


def _in_equation(formula: Tag) -> bool:
    return formula.find_parent(class_="ltx_eqn_table") is not None
