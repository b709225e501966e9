"""Jupyter notebooks: their Markdown, the literals in their code, and their stored outputs."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace

from harness.model.errors import BadInput
from harness.model.location import Location
from harness.reading.sources import html_page, latex, limits, markdown, programs, python_source
from harness.reading.sources.document import Block, Text, Unread
from harness.reading.sources.grids import SHORTENED
from harness.reading.sources.outline import Group, Item, arranged, is_data
from harness.reading.sources.registry import read_embedded
from harness.reading.sources.source import Excerpt

_MAGIC = re.compile(
    r"^([ \t]*+)(?:%%?time(?:it)? +(?=\w+ *=)|(?:\w+ *= *)?[%!](?![=\s]).*|[\w.]+\?+$)", re.M
)
_COLOUR = re.compile(r"\x1b\[[\d;]*[A-Za-z]")
# As pandas and NumPy leave out columns and the end of a cell. Rows left out are a line of dots.
_DOTS = re.compile(r"\d,? +\.\.\.,? +[-\d[]|[\d,] ?\.\.\.  |\d, -?\d[\d.]{0,30}\.\.\.$", re.M)


def read(excerpt: Excerpt) -> list[Item] | None:
    try:
        notebook = json.loads(excerpt.text)
    except (ValueError, RecursionError) as error:
        raise BadInput(f"is a damaged notebook ({error}); save it again") from None
    if "cells" not in notebook and "worksheets" not in notebook:
        return None
    if not isinstance(cells := notebook.get("cells"), list):
        raise BadInput("is a notebook of an old format; open it in Jupyter and save it again")
    limits.check(len(cells), limits.MOST_ROWS, "notebook cells")
    language = re.search(r"'language': '([^']*)", str(notebook.get("metadata")))
    is_python = not (language and programs.LANGUAGE.fullmatch(language[1]))
    items: list[Item] = []
    for number, cell in enumerate(cells, start=1):
        start = Location(excerpt.start.file, f"cell {number}", 1)
        try:
            items += _cell(cell, start, is_python=is_python)
        except BadInput as error:
            items.append(Unread(replace(start, line=None), str(error), may_hold_claims=True))
    return items


def _text(stored: object) -> str:
    """A notebook keeps text as one string or as a list of lines."""
    pieces = stored if isinstance(stored, list) else [stored]
    if not all(isinstance(piece, str) for piece in pieces):
        raise BadInput("is damaged: it lacks its text")
    text = "".join(map(str, pieces)).encode(errors="replace").decode()
    return re.sub(r"\r\n?", "\n", _COLOUR.sub("", text)).replace("\0", "\ufffd")


def _cell(cell: object, start: Location, *, is_python: bool) -> list[Item]:
    if not isinstance(cell, dict):
        raise BadInput("is damaged: it is no cell")
    source = Excerpt(_text(cell.get("source")), start, wrappings=1)
    if cell.get("cell_type") == "markdown":
        return markdown.read(source)
    if cell.get("cell_type") == "raw":
        return [Group(read_embedded(source))]
    if not isinstance(outputs := cell.get("outputs"), list):
        raise BadInput("is damaged: it lacks its outputs")
    code = _code(source) if is_python else [programs.unread(source.text, start)]
    return [Group([*code, *_outputs(outputs, start)])]


def _code(source: Excerpt) -> list[Block]:
    first, _, rest = source.text.partition("\n")
    if re.match(r"%%(?:writefile|file|html|latex|markdown)", first):
        return read_embedded(source.inner(rest, 1))
    code = replace(source, text=_MAGIC.sub(r"\1pass;", source.text))
    module = python_source.parsed(code)
    return python_source.module_blocks(module, code) if module else read_embedded(source)


def _outputs(outputs: list[object], start: Location) -> Iterator[Block]:
    """Lines are counted through all the outputs of a cell."""
    down = 0
    for kind, text in _shown(outputs):
        shown = Excerpt(text, Location(start.file, f"{start.part} output", down + 1), wrappings=1)
        down += text.removesuffix("\n").count("\n") + 1
        if kind == "picture":
            yield Unread(shown.at(), "is a picture", may_hold_claims=False)
        elif kind == "widget":
            yield Unread(shown.at(), "is a table that only a program can draw; print it", True)
        elif kind == "text/plain":
            yield from _printed(shown)
        else:
            reader = {"text/html": html_page, "text/markdown": markdown, "text/latex": latex}[kind]
            yield from arranged(reader.read(shown))


def _shown(outputs: list[object]) -> list[tuple[str, str]]:
    """One form of each output. A stream that was stored in pieces is whole again."""
    shown: list[tuple[str, list[str]]] = []
    for output in outputs:
        if not isinstance(output, dict):
            raise BadInput("is damaged: one of its outputs cannot be read")
        if output.get("output_type") == "error":
            continue
        if not isinstance(data := output.get("data"), dict):
            if not shown or shown[-1][0] != f"stream {output.get('name')}":
                shown.append((f"stream {output.get('name')}", []))
            shown[-1][1].append(_text(output.get("text")))
        elif form := _best_form(data):
            shown.append((form[0], [form[1]]))
    return [(re.sub("(?s)^stream.*", "text/plain", kind), "".join(text)) for kind, text in shown]


def _best_form(data: dict[str, object]) -> tuple[str, str] | None:
    if "text/html" in data and re.search("<t(?:able|r)", html := _text(data["text/html"]), re.I):
        return "text/html", html
    if any(re.search(r"'type': 'table'|'schema': \{", str(shown)) for shown in data.values()):
        return "widget", ""
    if any(kind.startswith("image/") for kind in data):
        return "picture", ""
    if "application/json" in data:
        return "text/plain", json.dumps(data["application/json"], indent=1)
    for kind in "text/markdown", "text/latex":
        if kind in data:
            return kind, _text(data[kind])
    others = (kind for kind in data if not kind.startswith("application/"))
    plain = "text/plain" if "text/plain" in data else next(others, None)
    return ("text/plain", _text(data[plain])) if plain else None


def _printed(shown: Excerpt) -> list[Block]:
    blocks = read_embedded(shown)
    if not (dots := _DOTS.search(shown.text)):
        return blocks
    doubted = [
        replace(block, doubt="it is shortened")
        if isinstance(block, Text) and is_data(block)
        else block
        for block in blocks
    ]
    location = shown.at(shown.text.count("\n", 0, dots.start()))
    return [*doubted, Unread(location, SHORTENED, may_hold_claims=True)]
