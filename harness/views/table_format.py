"""The choices of `--format`. They stand alone, so that the command line starts quickly."""

from enum import StrEnum


class TableFormat(StrEnum):
    """What a table of angles is written in."""

    CSV = "csv"
    LATEX = "latex"
    MARKDOWN = "markdown"
