"""CSV, TSV, logs and all other text: every line, blank ones and comments too."""

from harness.sources import limits
from harness.sources.document import Block, Text
from harness.sources.source import Excerpt


def read(excerpt: Excerpt) -> list[Block]:
    limits.check_lines(excerpt.text.removesuffix("\n").split("\n"))
    return [Text(tuple(excerpt.lines()))]
