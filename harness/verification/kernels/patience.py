"""How long to wait for a kernel."""

import threading

from harness.model.messages import Message, Setting
from harness.verification.kernels.answers import Breakdown, Broke
from harness.verification.kernels.graph_case import AnyCase

DEFAULT_TIMEOUT = 60.0
_GENEROSITY = 10  # timeouts, for loading and for the values during which a kernel may compile
_COLD_VALUES = 2  # finite and infinite degree are often separate code
_IMPATIENCE = 30  # one hang settles the verdict, so later ones are waited for this much less


class Patience:
    """Long for the first values, the timeout for the rest, and short once the kernel has hung."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._cold_seconds: list[float] = []
        self._slowest = 0.0
        self._hangs = 0

    @property
    def generous_seconds(self) -> float:
        return min(_GENEROSITY * self._timeout, threading.TIMEOUT_MAX)

    @property
    def seconds(self) -> float:
        if not self._hangs and len(self._cold_seconds) < _COLD_VALUES:
            return self.generous_seconds
        seconds = self._timeout
        if self._hangs:
            seconds = min(seconds, seconds / _IMPATIENCE + 2 * self._slowest)
        # It compiles again after a restart, and for each new type of input.
        return min(seconds + 2 * max(self._cold_seconds, default=0), self.generous_seconds)

    def note_value(self, seconds: float) -> None:
        if len(self._cold_seconds) < _COLD_VALUES:
            self._cold_seconds.append(seconds)
        else:
            self._slowest = max(self._slowest, seconds)

    def note_hang(self, case: AnyCase, *, other_remedy: str = "") -> Broke:
        cause = Message(
            f"timed out: no answer in {self.seconds:.3g} s (if it does not hang, {other_remedy}",
            *("raise ", Setting("timeout"), ")"),
        )
        self._hangs += 1
        return Broke(case, cause, Breakdown.TIMED_OUT)

    def excuse_hang(self) -> None:
        """The last time-out was honest work, so the kernel keeps its full time limit."""
        self._hangs -= 1
