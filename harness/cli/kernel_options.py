"""Flags that `verify` and `regress` share."""

from pathlib import Path
from typing import Annotated

from typer import Option

Function = Annotated[
    str | None,
    Option("--kernel", metavar="MODULE:FUNCTION", help="A Python kernel; path.py:function works."),
]
Command = Annotated[
    str | None,
    Option("--kernel-command", metavar="CMD", help="A program that speaks one JSON object a line."),
]
MaxDepth = Annotated[int | None, Option(min=1, metavar="N", help="Ask for no depth over this.")]
Timeout = Annotated[
    float,
    Option(
        metavar="SECONDS",
        help="A call that takes longer has hung. Depths that take over 1/30 of it are left out.",
    ),
]
JUnit = Annotated[
    Path | None, Option("--junit", metavar="FILE", dir_okay=False, help="Also write JUnit XML.")
]
