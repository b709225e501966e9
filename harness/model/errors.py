"""The two ways in which a call can fail without a fault of ours."""

from harness.model.messages import Message, Setting


class Refusal(ValueError):
    """A cause, and the setting that would help. Catch this to mean either kind."""

    def __init__(self, *parts: str | Setting | Message) -> None:
        self.message = Message(*parts)
        super().__init__(self.message)


class BadInput(Refusal):
    """A file, a setting or a kernel cannot be used as it is."""


class OutOfReach(Refusal):
    """The input is sound, but needs more time or memory than is allowed, or than any method has."""
