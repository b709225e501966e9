"""Python source that does not parse: plain text, with the reason why its literals are not read."""

from harness.reading.sources import plain
from harness.reading.sources.document import Block, Unread
from harness.reading.sources.source import Excerpt


def read(excerpt: Excerpt) -> list[Block]:
    reason = "is not valid in the Python that runs this audit, so it is read as plain text"
    return [Unread(excerpt.at(), reason, may_hold_claims=False), *plain.read(excerpt)]
