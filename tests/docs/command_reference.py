"""Writes docs/commands.md from the commands themselves."""

import inspect
from enum import EnumType
from pathlib import Path
from types import NoneType
from typing import get_args

from typer import Context
from typer.models import ArgumentInfo

from harness.cli.app import app

PAGE = Path(__file__).parents[2] / "docs" / "commands.md"

_OPENING = """\
# Commands

Results go to standard output; progress and messages go to standard error.

| exit status | meaning |
|---|---|
| 0 | everything examined holds |
| 1 | something is refuted, or a check failed |
| 2 | the call or a file is unusable, or past a limit |
| 3 | nothing failed, but something is undecided, or nothing was examined |
| 130 | stopped by Ctrl-C |

Nothing else gives status 1: not a closed pipe, a full disk or a fault of ours.
"""


def _row(parameter):
    kind, info = get_args(parameter.annotation)
    kind = next((option for option in get_args(kind) if option is not NoneType), kind)
    name, default = "--" + parameter.name.replace("_", "-"), parameter.default
    if isinstance(info, ArgumentInfo):
        name = info.metavar
    elif default is True:
        name, default = f"{name} / --no-{name[2:]}", "on"
    elif isinstance(kind, EnumType):
        name += " " + "\\|".join(kind)
    elif kind is not bool:
        name += f" {info.metavar or {int: 'N', float: 'NUMBER'}.get(kind, 'TEXT')}"
    if isinstance(info.default, str) and info.default.startswith("--"):  # a flag named outright
        name = " ".join([info.default, *name.split()[1:]])
    if default is parameter.empty:
        default = "required"
    return f"| `{name}` | {'' if default is None or default is False else default} | {info.help} |"


def command_reference():
    lines = [_OPENING.rstrip()]
    for command in app.registered_commands:
        function = command.callback
        lines += ["", f"## {function.__name__}", "", inspect.getdoc(function), ""]
        lines += ["| flag | default | meaning |", "|---|---|---|"]
        parameters = inspect.signature(function).parameters.values()
        lines += [_row(each) for each in parameters if each.annotation is not Context]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(command_reference(), encoding="utf-8")
