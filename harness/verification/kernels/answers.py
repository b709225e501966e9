"""The three ways in which a question to a kernel can end."""

from dataclasses import dataclass
from enum import Enum, auto

from harness.model.messages import Message
from harness.verification.kernels.graph_case import AnyCase


class Gap(Enum):
    """Why a case is not covered."""

    REFUSED = auto()  # the kernel said so
    NOT_MEANT = auto()  # the settings leave it out
    OUT_OF_REACH = auto()  # time or memory ran short


@dataclass(frozen=True)
class Declined:
    """The case is not covered, which by itself is no fault."""

    reason: Message
    gap: Gap = Gap.REFUSED


class Breakdown(Enum):
    """How a kernel failed to give a usable number."""

    BAD_VALUE = auto()  # the call worked, but gave NaN or spoiled its input
    ERROR = auto()
    DIED = auto()
    TIMED_OUT = auto()


@dataclass(frozen=True)
class Broke:
    """The kernel gave no usable number for `case`."""

    case: AnyCase
    cause: Message  # one line
    how: Breakdown = Breakdown.ERROR
    whole_error: str = ""  # its traceback, or its standard error

    @property
    def fatal(self) -> bool:
        """Whether asking again is costly."""
        return self.how in (Breakdown.DIED, Breakdown.TIMED_OUT)


Answer = float | Declined | Broke
