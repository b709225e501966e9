"""Sentences that name settings, so that each front end can spell those in its own way."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Self


@dataclass(frozen=True)
class Setting:
    """A flag of the command, which is also a keyword of the Python API. None names it alone."""

    name: str
    value: str | float | None = None

    def as_flag(self) -> str:
        flag = "--" + self.name.rstrip("_").replace("_", "-")  # `for_` is --for
        if self.value is None or self.value is True:
            return flag
        text = f"{self.value:.15g}" if isinstance(self.value, float) else str(self.value)
        return f"{flag} {shlex.quote(text)}"

    def as_keyword(self) -> str:
        if self.value is None:
            return self.name
        return f"{self.name}={str(self.value) if isinstance(self.value, str) else self.value!r}"


class Message(str):
    """Text with settings in it. It is the string that speaks to a user of the Python API.

    >>> advice = Message("give ", Setting("max_p", 3), Setting("column", "value=our ν"))
    >>> print(advice.with_flags(), advice, sep="\\n")
    give --max-p 3 --column 'value=our ν'
    give max_p=3, column='value=our ν'
    """

    parts: tuple[str | Setting, ...]

    def __new__(cls, *parts: str | Setting) -> Self:
        flat = [p for part in parts for p in (part.parts if isinstance(part, Message) else [part])]
        kept = tuple(part for part in flat if part != "")
        message = super().__new__(cls, _spelled(kept, Setting.as_keyword, ", "))
        message.parts = kept
        return message

    def __reduce__(self) -> tuple[type[Self], tuple[str | Setting, ...]]:
        return type(self), self.parts

    def with_flags(self) -> str:
        return _spelled(self.parts, Setting.as_flag, " ")


def _spelled(
    parts: tuple[str | Setting, ...], spell: Callable[[Setting], str], between_settings: str
) -> str:
    return "".join(
        ("" if is_text else between_settings).join(
            part if isinstance(part, str) else spell(part) for part in run
        )
        for is_text, run in groupby(parts, key=lambda part: isinstance(part, str))
    )


def joined(*messages: str) -> Message:
    """Those that say anything, with semicolons between them."""
    return Message(*[part for said in messages if said for part in ("; ", said)][1:])
