"""The exit statuses that every command shares."""

from enum import IntEnum


class ExitStatus(IntEnum):
    """How a command ended. FAILED is for refutations and failed checks alone."""

    HOLDS = 0
    FAILED = 1
    UNUSABLE = 2
    UNDECIDED = 3
    INTERRUPTED = 130
