"""The two ways in which a call can fail without a fault of ours."""

import math

from harness.model.messages import Message, Setting


class Refusal(ValueError):
    """A cause, and the setting that would help. Catch this to mean either kind."""

    def __init__(self, *parts: str | Setting) -> None:
        self.message = Message(*parts)
        super().__init__(self.message)


class BadInput(Refusal):
    """A file, a setting or a kernel cannot be used as it is."""


class OutOfReach(Refusal):
    """The input is sound, but needs more time or memory than is allowed, or than any method has."""


class OutOfMemory(OutOfReach):
    """It is memory that is short, so a leaner method may do."""


def refusal_message(error: BaseException) -> Message:
    """A method's own words, and the setting that would help if it names one."""
    if isinstance(error, Refusal):
        return error.message
    said = str(error).partition("\n")[0] or "ran out of memory"
    if needs := getattr(error, "needs", None):
        return Message(said, "; give ", Setting("max_memory", f"{math.ceil(needs / 1e6)}MB"))
    return Message(said)
