"""CSV, TSV, logs and all other text: every line, blank ones and comments too."""

from dataclasses import replace

from harness.reading.sources import limits
from harness.reading.sources.document import Block, Text
from harness.reading.sources.source import Excerpt
from harness.reading.sources.typography import ungrouped


def read(excerpt: Excerpt) -> list[Block]:
    limits.check_lines(excerpt.text.removesuffix("\n").split("\n"))
    return [Text(tuple(replace(excerpt, text=ungrouped(excerpt.text)).lines()))]
