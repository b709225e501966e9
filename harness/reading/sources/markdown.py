"""Markdown, with the HTML, LaTeX and code that stand in it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from markdown_it import MarkdownIt
from markdown_it.token import Token

from harness.reading.sources import latex, limits, markdown_rules, programs
from harness.reading.sources.document import Block, GridLine, Passage, Text
from harness.reading.sources.grids import data_frame, finished_grid, styled
from harness.reading.sources.latex_text import FORMULA, formula_text, with_formulas
from harness.reading.sources.markdown_rules import CODE_SPAN, HEADER_RULE, PIPE
from harness.reading.sources.outline import (
    Group,
    Heading,
    Item,
    is_data,
    looks_like_row,
    paragraph,
    set_apart,
)
from harness.reading.sources.registry import read_embedded, reader
from harness.reading.sources.source import Excerpt
from harness.reading.sources.typography import (
    GAP,
    STRUCK,
    STYLE,
    UNSEEN_STYLE,
    finished,
    noted,
    raised,
)

_CODE_OR_FORMULA = re.compile(rf"{CODE_SPAN}|{FORMULA.pattern}")
_CODE_OR_COMMENT = re.compile(rf"{CODE_SPAN}|<!--(?:(?!<!--).)*?-->", re.S)
_CODE_OR_STRUCK = re.compile(
    rf"{CODE_SPAN}|~~[^~]++~~|<(?P<tag>del|s|strike|\w++(?=[^<>]*(?:\shidden|{UNSEEN_STYLE})))\b"
    r".{0,2000}?</(?P=tag)>",
    re.S | re.I,
)
_ITALIC = re.compile(r"(?<![\w*])([*_])[-−]?[\d.]+\1(?![\w*])")
_FOOTNOTE = re.compile(r"\[\^([\w-]+)\]")
_FOOTNOTE_TEXT = re.compile(rf"^ *{_FOOTNOTE.pattern}:(.*(?:\n +\S.*)*)", re.M)
_DISPLAYED = re.compile(r"\$\$[^$]++\$\$|^ *\\\[.{1,2000}?\\\] *$", re.S | re.M)
_NO_MARKUP = re.compile(rf"[^\\*_`~$<&[{STRUCK}]*")
_NAMED_NUMBERS = re.compile(r"[^:=\n]{1,40}[:=][^\w\n]*\d[^a-df-zA-Z\n]*")
_PICTURE_DATA = re.compile(r"data:image/[\w+]+;base64,[\w+/=]+")
_AS_TYPED = {"[│┃║┆]": "|", "[─━═╌]": "-", "[\u2500-\u257f]": "+"}
_TAGS = dict(zip(("sup", "/sup"), raised("\n").split("\n"), strict=True))
_TAGS |= {"sub": "_"} | dict.fromkeys(("br", "p", "div", "li", "td", "th", "tr"), " ")


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": 2 * limits.MOST_NESTING})
    # The last three would take lines out of a table that is aligned by spaces.
    parser.disable(["html_block", "reference", "lheading", "hr"])
    parser.core.ruler.disable(["inline", "text_join"])
    for rule in markdown_rules.comment, markdown_rules.pipe_row, markdown_rules.other_markup:
        parser.block.ruler.before("blockquote", rule.__name__, rule, {"alt": ["paragraph"]})
    return parser


def read(excerpt: Excerpt) -> list[Item]:
    text = _PICTURE_DATA.sub("", excerpt.text)
    limits.check_lines(text.split("\n"))
    limits.check(text.count("|"), limits.MOST_CELLS, "cells")
    tokens = [t for t in _parser().parse(text) if t.content or t.type != "after_comment"]
    for token in tokens:  # past its own limit markdown-it drops the rest in silence
        limits.check_nesting(token.level, excerpt.at(_down(token)).line)
    notes = {mark: plain_text(note) for mark, note in _FOOTNOTE_TEXT.findall(text)}
    items: list[Item] = []
    for is_row, run in groupby(tokens, key=lambda token: token.type == "pipe_row"):
        part = list(run)
        items += _grids(part, excerpt, notes) if is_row else _items(part, excerpt)
    return items


def read_drawn(excerpt: Excerpt) -> list[Item]:
    """Tables that a terminal draws with lines, as Rich, tabulate and Polars print them."""
    text = excerpt.text
    for drawn, typed in _AS_TYPED.items():
        text = re.sub(drawn, typed, text)
    return read(replace(excerpt, text=text))


def _down(token: Token) -> int:
    return token.map[0] if token.map else 0


def _items(tokens: list[Token], excerpt: Excerpt) -> Iterator[Item]:
    tokens = _with_lists_joined(tokens)
    for before, token in zip([tokens[0], *tokens], tokens, strict=False):
        inner = excerpt.inner(token.content, _down(token) + (token.type == "fence"))
        if programs.LANGUAGE.fullmatch(token.info.strip()):
            code = programs.unread(token.content, inner.at())
            yield Group([code] * code.may_hold_claims)
        elif token.info == "math":
            yield from latex.read(replace(inner, text=rf"\[{token.content}\]"))
        elif token.type in ("fence", "code_block"):
            yield Group(read_embedded(inner))
        elif token.type in ("html_page", "latex"):
            yield from reader(token.type)(inner)
        elif token.type == "inline" and before.type == "heading_open":
            yield Heading(int(before.tag[1]), Passage(inner.at(), plain_text(token.content)))
        elif token.type in ("inline", "after_comment"):
            said = _paragraph(inner)
            yield from set_apart(said) if _FOOTNOTE_TEXT.match(token.content) else said


def _with_lists_joined(tokens: list[Token]) -> list[Token]:
    """Items such as "gamma: 0.5" on adjacent lines are one paragraph, as they make one row."""
    joined: list[Token] = []
    run: list[Token] = []
    for before, token in zip([tokens[0], *tokens], tokens, strict=False):
        if token.type == "inline":
            is_item = before.hidden and _NAMED_NUMBERS.fullmatch(token.content)
            if is_item and run and _down(token) == _down(run[-1]) + 1:
                run[0].content += "\n" + token.content
                run.append(token)
                continue
            run = [token] if is_item else []
        joined.append(token)
    return joined


def _paragraph(source: Excerpt) -> Sequence[Item]:
    text = _CODE_OR_COMMENT.sub(
        lambda m: m[0] if m["ticks"] else "\n" * m[0].count("\n"), source.text
    )
    typed = Excerpt(_struck(text), source.start).lines()
    lines = [Passage(line.location, plain_text(line.text)) for line in typed]
    outside = _DISPLAYED.sub(lambda formula: "$$" + "\n$$" * formula[0].count("\n"), text)
    if displayed := {source.at(n) for n, line in enumerate(outside.split("\n")) if "$$" in line}:
        return paragraph(lines, displayed)
    if any(map(is_data, paragraph(lines))) or any(looks_like_row(line.text) for line in typed):
        # Tabs and runs of spaces may be what parts its cells.
        pairs = zip(typed, lines, strict=True)
        return [Text(tuple(raw if _NO_MARKUP.fullmatch(raw.text) else line for raw, line in pairs))]
    if len(lines) > 1 and re.fullmatch("=+|-+", lines[1].text):
        return [Heading(1 if "=" in lines[1].text else 2, lines[0]), *paragraph(lines[2:])]
    return paragraph(lines)


def _grids(rows: list[Token], excerpt: Excerpt, notes: dict[str, str]) -> Iterator[Block]:
    """Only a new header after a gap begins a new table: a blank line or a comment does not."""
    lines: list[GridLine] = []
    is_rule = [bool(HEADER_RULE.fullmatch(row.content)) for row in rows] + [False]
    width = 0
    for index, row in enumerate(rows):
        is_header = is_rule[index + 1]
        if lines and is_header and _down(row) > _down(rows[index - 1]) + 1:
            yield from data_frame(finished_grid(lines), is_known=False)
            lines = []
        if is_header:
            width = len(_cells(rows[index + 1].content, 0))
        if not is_rule[index]:
            cells = tuple(_shown(cell, notes) for cell in _cells(_struck(row.content), width))
            styles = STYLE.findall(row.content) + ["italic"] * bool(_ITALIC.search(row.content))
            styles += ["code"] * ("`" in row.content) + ["link"] * ("](" in row.content)
            lines.append(styled(GridLine(excerpt.at(_down(row)), cells), styles))
    if lines:
        yield from data_frame(finished_grid(lines), is_known=False)


def _struck(text: str) -> str:
    """Without what is struck out or hidden, even where that runs over several cells or lines."""
    return _CODE_OR_STRUCK.sub(
        lambda match: match[0] if match["ticks"] else re.sub(r"[^|\n]+", STRUCK, match[0]), text
    )


def _cells(row: str, width: int) -> list[str]:
    row = _CODE_OR_COMMENT.sub(lambda match: match[0] if match["ticks"] else "", row).strip()
    row = re.sub(r"^\||(?<!\\)\|$", "", row)
    cells = PIPE.split(row)
    if len(cells) > width:  # a bar within a formula or code was perhaps not meant to part cells
        spared = _CODE_OR_FORMULA.sub(lambda match: PIPE.sub("∣", match[0]), row)
        if len(fewer := PIPE.split(spared)) == width:
            return [cell.replace("∣", "|") for cell in fewer]
    return cells


def plain_text(markdown: str) -> str:
    r"""
    >>> [plain_text(cell) for cell in ("**0.3**<sup>2</sup>", r"$\gamma^*$", "2*3*4[^a]")]
    ['0.3', 'γ', '2*3*4']
    """
    return finished(_shown(_struck(markdown), {}))


def _shown(markdown: str, notes: dict[str, str]) -> str:
    if _NO_MARKUP.fullmatch(markdown):
        return markdown
    markdown = _CODE_OR_FORMULA.sub(_escaped_formula, markdown)
    markdown = _FOOTNOTE.sub(lambda m: _escaped(noted(m[1], notes.get(m[1], ""))), markdown)
    parser = _parser()
    pieces, multiplies = [""], False
    for token in parser.inline.parse(markdown, parser, {}, []):
        if token.type == "em_open":
            multiplies = token.markup == "*" and pieces[-1][-1:].isalnum()
        if token.type == "html_inline":
            name = re.match(r"<(/?\w*)", token.content.lower())
            pieces.append(_TAGS.get(name[1] if name else "", ""))
        elif token.type in ("em_open", "em_close"):
            pieces.append("*" * multiplies)
        elif token.type == "link_open":
            pieces.append(GAP)
        else:
            pieces.append(with_formulas(token.content) if token.type == "image" else token.content)
    return "".join(pieces)


def _escaped_formula(match: re.Match[str]) -> str:
    return match[0] if match["ticks"] else _escaped(formula_text(match))


def _escaped(text: str) -> str:
    return re.sub(r"[][\\*_`<&~]", r"\\\g<0>", text)
