"""The three ways in which a question to a kernel can end."""

from dataclasses import dataclass

from harness.model.case import Case


@dataclass(frozen=True)
class Declined:
    """The case is not covered, which is no fault."""

    reason: str
    by_us: bool = False  # we did not ask; the kernel itself did not refuse


@dataclass(frozen=True)
class Broke:
    """The kernel gave no usable number for `case`."""

    case: Case
    cause: str
    fatal: bool = False  # its process had to be ended, so asking again is costly
    timed_out: bool = False


Answer = float | Declined | Broke
