"""Settings that name one of a few things."""

from enum import StrEnum
from typing import TypeVar

from harness.model.errors import BadInput
from harness.model.messages import Setting

_Choice = TypeVar("_Choice", bound=StrEnum)


def one_of(kind: type[_Choice], given: str | None, *, name: str) -> _Choice | None:
    try:
        return None if given is None else kind(given)
    except ValueError:
        raise BadInput(Setting(name, given), f" is none of {', '.join(kind)}") from None
