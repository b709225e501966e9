"""A kernel in a process of its own, which is started again after every hang or crash."""

import json
import os
import shlex
import signal
import sys
import time
from collections.abc import Sequence
from typing import Any, Self

from harness.kernels import worker
from harness.kernels.answers import Answer, Broke
from harness.kernels.child import Child
from harness.kernels.kernel import Kernel, answer_from
from harness.model.case import Case

# One hang settles the verdict, so later ones are waited for this much less.
_IMPATIENCE = 30
_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "NUMBA_NUM_THREADS",
)


class _Lost(Exception):
    """The conversation cannot go on; the argument says why."""


class _Exited(_Lost):
    """The process ended with status 0."""


class IsolatedKernel(Kernel):
    def __init__(
        self,
        command: Sequence[str],
        *,
        name: str,
        greets: bool,
        timeout: float,
        threads: int | None,
    ) -> None:
        self.name = name
        self._command, self._greets, self._timeout = command, greets, timeout
        self._environment = {"PYTHONUNBUFFERED": "1"}
        if threads is not None:
            self._environment |= dict.fromkeys(_THREAD_VARIABLES, str(threads))
        self._child: Child | None = None
        self._child_has_answered = False
        self._hangs = 0
        self._slowest_answer = 0.0
        try:
            self._start()
        except BaseException as error:
            self._end()
            if isinstance(error, _Lost | TimeoutError):
                cause = str(error) or f"not ready after {timeout:g} s; raise --timeout"
                raise ValueError(f"cannot load the kernel {name}: {cause}") from None
            raise

    @classmethod
    def from_function(cls, name: str, *, timeout: float, threads: int | None = None) -> Self:
        source, _, function = name.rpartition(":")
        if not source or not function:
            raise ValueError(f"--kernel must be module:function or path.py:function, not {name!r}")
        command = [sys.executable, "-P", worker.__file__, source, function]
        return cls(command, name=name, greets=True, timeout=timeout, threads=threads)

    @classmethod
    def from_command(cls, line: str, *, timeout: float, threads: int | None = None) -> Self:
        try:
            command = shlex.split(line, posix=os.name == "posix")
        except ValueError as error:
            raise ValueError(f"--kernel-command {line!r}: {error}") from None
        if not command:
            raise ValueError("--kernel-command is empty")
        return cls(command, name=line, greets=False, timeout=timeout, threads=threads)

    def ask(self, case: Case) -> Answer:
        seconds = self._timeout
        if self._hangs:
            seconds = min(seconds, seconds / _IMPATIENCE + 2 * self._slowest_answer)
        started = time.monotonic()
        try:
            try:
                reply = self._exchange(case, seconds)
            except _Exited:
                if self._greets or not self._child_has_answered:
                    raise
                reply = self._exchange(case, seconds)  # a program that answers once and exits
        except TimeoutError:
            self._end()
            self._hangs += 1
            remedy = "raise --timeout" if self._greets else "flush each line, or raise --timeout"
            cause = f"timed out: no answer in {seconds:.3g} s (if it does not hang, {remedy})"
            return Broke(case, cause, fatal=True, timed_out=True)
        except _Lost as error:
            self._end()
            return Broke(case, str(error), fatal=True)
        self._child_has_answered = True
        self._slowest_answer = max(self._slowest_answer, time.monotonic() - started)
        return answer_from(reply, case)

    def excuse_timeout(self) -> None:
        """The last time-out was honest work, so the kernel keeps its full time limit."""
        self._hangs -= 1

    def close(self) -> None:
        self._end(gently=True)

    def _start(self) -> Child:
        self._child_has_answered = False
        try:
            self._child = child = Child(self._command, environment=self._environment)
        except OSError as error:
            raise _Lost(f"{self._command[0]}: {error.strerror}") from None
        if self._greets and "error" in (greeting := self._reply(child, self._timeout)):
            raise _Lost(greeting["error"])
        return child

    def _exchange(self, case: Case, seconds: float) -> dict[str, Any]:
        child = self._child or self._start()
        if self._child_has_answered:
            try:
                extra = self._reply(child, 0)
            except TimeoutError:
                pass
            else:
                raise _Lost(f"wrote {extra!r:.80} unasked: one line answers one request")
        child.write(json.dumps(case.to_json()))
        return self._reply(child, seconds)

    def _reply(self, child: Child, seconds: float) -> dict[str, Any]:
        line = child.read(seconds=seconds)
        if line is None:
            status = self._end(gently=True)
            words = child.last_words()
            cause = f"died {_manner_of_death(status)}" + (f": {words}" if words else "")
            raise _Lost(cause) if status else _Exited(cause)
        try:
            reply = json.loads(line, parse_int=float)
        except (ValueError, RecursionError):
            reply = None
        if not isinstance(reply, dict):
            raise _Lost(f"wrote {line!r:.80}, which is not a JSON object (log to standard error)")
        return reply

    def _end(self, *, gently: bool = False) -> int:
        child, self._child = self._child, None
        return child.end(gently=gently) if child else 0


def _manner_of_death(status: int) -> str:
    if status >= 0:
        return f"with exit status {status}"
    return f"of signal {-status} ({signal.strsignal(-status)})"
