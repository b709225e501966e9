"""What an audit can say of a row."""

from enum import StrEnum


class Verdict(StrEnum):
    """The worst first."""

    REFUTED = "refuted"
    UNREADABLE = "unreadable"
    INCONCLUSIVE = "inconclusive"
    APPROXIMATE = "approximate"
    CONFIRMED = "confirmed"
    SKIPPED = "skipped"

    @property
    def holds(self) -> bool:
        return self in (Verdict.CONFIRMED, Verdict.APPROXIMATE)
