"""Other people's text, made safe for a terminal and for Markdown."""

import re
import unicodedata
from collections.abc import Sequence


def visible(text: object) -> str:
    r"""Text from a file may not steer a terminal, break a line or reorder what follows.

    >>> print(visible("a\x1b[2J\nb"))
    a\x1b[2J\nb
    """
    return "".join(
        ascii(letter)[1:-1]
        if unicodedata.category(letter) in ("Cc", "Cf", "Cs", "Zl", "Zp")
        else letter
        for letter in str(text)
    )


def escaped(text: object) -> str:
    r"""Text that no renderer takes for markup, a link or a mention.

    >>> print(escaped("<b>|[x](y)"))
    &lt;b&gt;\|\[x\](y)
    """
    text = visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_[\]|#~$@]|:(?=//)|(?<=www)\.)", r"\\\1", text)


def markdown_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    lines = [headings, ["---"] * len(headings), *([escaped(cell) for cell in row] for row in rows)]
    return ["| " + " | ".join(line) + " |" for line in lines]
