"""Tables of measured figures in the manual, each between two markers."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
_BETWEEN_MARKERS = re.compile(r"(?<=^<!-- rates -->\n).*?(?=^<!-- /rates -->$)", re.M | re.S)


def pipe_table(header, lines):
    first, *rest = (f"| {' | '.join(map(str, cells))} |" for cells in [header, *lines])
    return "\n".join([first, "|---" * len(header) + "|", *rest])


def with_table(page, table):
    """The page with the table between its markers. Blank lines keep them out of the table."""
    written, count = _BETWEEN_MARKERS.subn(lambda _: f"\n{table}\n\n", page)
    if count != 1:
        raise ValueError("the page needs a line <!-- rates -->, and then a line <!-- /rates -->")
    return written


def write_table(path, table):
    path.write_text(with_table(path.read_text(encoding="utf-8"), table), encoding="utf-8")
