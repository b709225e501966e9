"""Tables that a terminal draws with lines, as Rich, tabulate and Polars print them."""

import re
from dataclasses import replace

from harness.reading.sources import markdown
from harness.reading.sources.outline import Item
from harness.reading.sources.source import Excerpt

_AS_TYPED = {"[│┃║┆]": "|", "[─━═╌]": "-", "[\u2500-\u257f]": "+"}


def read(excerpt: Excerpt) -> list[Item]:
    text = excerpt.text
    for drawn, typed in _AS_TYPED.items():
        text = re.sub(drawn, typed, text)
    return markdown.read(replace(excerpt, text=text))
