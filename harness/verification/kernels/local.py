"""A kernel that is a function in this process: ours, or one handed to the Python API."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from harness.verification.kernels.answers import Answer
from harness.verification.kernels.contract import Contract
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.patience import Patience
from harness.verification.kernels.protocol import answer_from, request_for
from harness.verification.kernels.worker import Caller, Form

_LONGEST_ALARM = 10**8  # seconds; some systems refuse more


class _Alarm(BaseException):
    """Ends a call that took too long. The kernel's own `except Exception` must not catch it."""


class LocalKernel:
    """Calls the very object that it was given, with all its state. A crash of it is ours too."""

    def __init__(
        self, function: Callable[..., object], contract: Contract, patience: Patience | None
    ) -> None:
        self._caller = Caller(function, tolerance=contract.tolerance)
        self._contract, self._patience = contract, patience
        self.readings = self._caller.readings

    def ask(self, case: AnyCase, form: Form = Form.USUAL, *, reading: int = 0) -> Answer:
        if self._patience is None:
            return self._answer(case, form, reading)
        started = time.monotonic()
        try:
            with _interrupted_after(self._patience.seconds):
                answer = self._answer(case, form, reading)
        except _Alarm:
            return self._patience.note_hang(case)
        if isinstance(answer, float):
            self._patience.note_value(time.monotonic() - started)
        return answer

    def close(self) -> None:
        """It holds nothing."""

    def _answer(self, case: AnyCase, form: Form, reading: int) -> Answer:
        reply = self._caller.reply(request_for(case, form) | {"reading": reading}, form)
        return answer_from(reply, case, self._contract)


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    """Only where the alarm signal exists and nobody else, such as pytest-timeout, is using it."""
    if (
        sys.platform == "win32"
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGALRM) != signal.SIG_DFL
    ):
        yield
        return

    def ring(_number: int, _frame: object) -> None:
        raise _Alarm

    signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_ALARM))
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
