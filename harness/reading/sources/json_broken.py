"""JSON that does not parse. In JSON Lines a broken line spoils only itself; the rest is refused."""

import re

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Block, Node, Passage, Text, Tree
from harness.reading.sources.json_text import Malformed, parse
from harness.reading.sources.source import Excerpt

# A log's time stamp, a numbered reference, or a section of a settings file.
_OTHER_BRACKETS = re.compile(r'^\[[^][{}"\n]*\][ \t]*[\w,;]|^\[\[[A-Za-z][\w.]*\]\]$', re.M)


def read(excerpt: Excerpt) -> list[Block] | None:
    lines = excerpt.text.split("\n")
    whole = sum(line.startswith("{") and line.rstrip(", ").endswith("}") for line in lines)
    if whole and 2 * whole >= sum(bool(re.match(r'\s*[]["{}]', line)) for line in lines):
        limits.check(len(lines), limits.MOST_ROWS, "lines")
        return _line_by_line(excerpt)
    if _OTHER_BRACKETS.search(excerpt.text[:1000]):
        return None
    try:
        return [Tree(tuple(parse(excerpt)))]
    except Malformed as error:
        raise BadInput(f"is not valid JSON: {error}") from None


def _line_by_line(excerpt: Excerpt) -> list[Block]:
    title: list[Passage] = []
    roots: list[Node] = []
    for line in excerpt.lines():
        try:
            roots += parse(Excerpt(line.text, line.location))
        except Malformed as error:
            if roots or re.search('[{}]|":', line.text):
                reason = str(error).partition(": ")[2]
                roots.append(Node(line.location, fault=f"not valid JSON: {reason}"))
            else:
                title.append(line)
    if not title:
        return [Tree(tuple(roots))]
    return [Text(tuple(title)), Tree(tuple(roots), caption=title[-1])]
