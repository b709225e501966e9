"""Python source that does not parse: plain text, with the reason why its literals are not read."""

from harness.sources import plain
from harness.sources.document import Block, Unread
from harness.sources.source import Excerpt


def read(excerpt: Excerpt) -> list[Block]:
    reason = "is not valid in the Python that runs this audit, so it is read as plain text"
    return [Unread(excerpt.at(), reason, may_hold_claims=False), *plain.read(excerpt)]
