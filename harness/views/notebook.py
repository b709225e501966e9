"""Pieces of HTML for a notebook, which brings its own style."""

from collections.abc import Iterable, Sequence
from html import escape


def html_lines(lines: Iterable[str]) -> str:
    return '<pre style="white-space: pre-wrap">' + escape("\n".join(lines)) + "</pre>"


def html_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row(cells, "td") for cells in rows)
    return f"<table><thead>{row(headings, 'th')}</thead><tbody>{body}</tbody></table>"
