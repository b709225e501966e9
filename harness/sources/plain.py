"""CSV, TSV, logs and all other text: every line, blank ones and comments too."""

from harness.model.errors import BadInput
from harness.sources import limits
from harness.sources.document import Block, Passage, Text
from harness.sources.source import Excerpt


def read(excerpt: Excerpt) -> list[Block]:
    lines = excerpt.text.removesuffix("\n").split("\n")
    limits.check(len(lines), limits.MOST_ROWS, "lines")
    if max(map(len, lines)) > limits.LONGEST_LINE:
        raise BadInput(f"has a line longer than the limit of {limits.LONGEST_LINE} characters")
    return [Text(tuple(Passage(excerpt.at(down), line) for down, line in enumerate(lines)))]
