"""A kernel in a process of its own, which is started again after every hang or crash."""

import json
import os
import re
import shlex
import signal
import sys
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.verification.kernels import worker
from harness.verification.kernels.answers import Answer, Breakdown, Broke, Declined, Gap
from harness.verification.kernels.child import Child
from harness.verification.kernels.contract import Contract
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.patience import Patience
from harness.verification.kernels.protocol import answer_from, request_for
from harness.verification.kernels.worker import Form

_ONLY_TEXT = Declined(Message("a program is handed text, never an array"), Gap.NOT_MEANT)
_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "NUMBA_NUM_THREADS",
)


class _Lost(Exception):
    """The conversation cannot go on."""

    def __init__(self, cause: str, whole_error: str = "") -> None:
        self.cause, self.whole_error = cause, whole_error


class _Exited(_Lost):
    """The process ended with status 0."""


def worker_command(name: str, *, python: str | None, tolerance: float) -> list[str]:
    source, _, function = name.rpartition(":")
    if not source or not function:
        raise BadInput(
            Setting("kernel"), f" must be module:function or path.py:function, not {name!r}"
        )
    return [python or sys.executable, worker.__file__, source, function, repr(tolerance)]


def program_command(line: str) -> list[str]:
    """Split as the system's own shell would."""
    try:
        command = _windows_words(line) if os.name == "nt" else shlex.split(line)
    except ValueError as error:
        raise BadInput(Setting("kernel_command", line), f": {error}") from None
    if not command:
        raise BadInput(Setting("kernel_command"), " is empty")
    return command


def _windows_words(line: str) -> list[str]:
    """Only double quotes group, and a backslash is plain unless it leads up to one."""

    def unquoted(match: re.Match[str]) -> str:
        pairs, escapes = divmod(len(match[1]), 2)
        return "\\" * pairs + '"' * escapes

    words = re.findall(r'(?:\\[\\"]|"(?:\\[\\"]|[^"])*"?|[^\s"])+', line)
    return [re.sub(r'(\\*)"', unquoted, word) for word in words]


class IsolatedKernel:
    """Our worker around a Python function, or anybody's program. Only the worker greets."""

    def __init__(
        self,
        command: Sequence[str],
        contract: Contract,
        patience: Patience,
        *,
        name: str,
        is_worker: bool,
        threads: int | None = None,
    ) -> None:
        self._command, self._is_worker = command, is_worker
        self._contract, self._patience = contract, patience
        self._environment = {"PYTHONUNBUFFERED": "1"}
        if threads is not None:
            self._environment |= dict.fromkeys(_THREAD_VARIABLES, str(threads))
        self._child: Child | None = None
        self._child_has_answered = False
        self.readings: list[dict[str, Any]] = [{"keywords": worker.KEYWORDS}]
        try:
            self._start()
        except BaseException as error:
            self._end()
            lead = f"cannot load the kernel {name}: "
            if isinstance(error, _Lost):
                raise BadInput(f"{lead}{error.cause}\n{error.whole_error}".strip()) from None
            if isinstance(error, TimeoutError):
                wait = f"not ready after {patience.generous_seconds:g} s; raise "
                raise BadInput(lead, wait, Setting("timeout")) from None
            raise

    def ask(self, case: AnyCase, form: Form = Form.USUAL, *, reading: int = 0) -> Answer:
        request = request_for(case, form)
        if self._is_worker:
            request |= {"form": form.value, "reading": reading}
        elif form not in (Form.USUAL, Form.INTEGERS):
            return _ONLY_TEXT
        started = time.monotonic()
        try:
            try:
                reply = self._exchange(json.dumps(request))
            except _Exited:
                if self._is_worker or not self._child_has_answered:
                    raise
                reply = self._exchange(json.dumps(request))  # it answers once and exits
        except TimeoutError:
            remedy = "" if self._is_worker else "flush each line, or "
            hang = self._patience.note_hang(case, other_remedy=remedy)
            return replace(hang, whole_error=self._end())
        except _Lost as lost:
            whole_error = "\n".join(filter(None, (lost.whole_error, self._end())))
            return Broke(case, Message(lost.cause), Breakdown.DIED, whole_error)
        self._child_has_answered = True
        answer = answer_from(reply, case, self._contract)
        if isinstance(answer, float):
            self._patience.note_value(time.monotonic() - started)
        return answer

    def close(self) -> None:
        self._end(gently=True)

    def _start(self) -> Child:
        self._child_has_answered = False
        try:
            self._child = child = Child(self._command, environment=self._environment)
        except OSError as error:
            raise _Lost(f"{self._command[0]}: {error.strerror}") from None
        if self._is_worker:
            greeting = self._reply(child, self._patience.generous_seconds)
            if "readings" not in greeting:
                raise _Lost(str(greeting.get("error")), greeting.get("traceback", ""))
            self.readings = greeting["readings"]
        return child

    def _exchange(self, request: str) -> dict[str, Any]:
        child = self._child or self._start()
        if self._child_has_answered:
            try:
                extra = self._reply(child, 0)
            except TimeoutError:
                pass
            else:
                raise _Lost(f"wrote {extra!r:.80} unasked: one line answers one request")
        child.write(request)
        return self._reply(child, self._patience.seconds)

    def _reply(self, child: Child, seconds: float) -> dict[str, Any]:
        line = child.read(seconds=seconds)
        if line is None:
            self._child = None
            status, words = child.end(gently=True), child.last_words()
            cause = f"died {_manner_of_death(status)}" + (f": {words}" if words else "")
            raise (_Lost if status else _Exited)(cause, child.standard_error())
        try:
            reply = json.loads(line, parse_int=float)
        except (ValueError, RecursionError):
            reply = None
        if not isinstance(reply, dict):
            cause = f"wrote {line!r:.80}, which is not a JSON object (log to standard error)"
            raise _Lost(cause, line)
        return reply

    def _end(self, *, gently: bool = False) -> str:
        """Returns what the process wrote to its standard error."""
        child, self._child = self._child, None
        if child is None:
            return ""
        child.end(gently=gently)
        return child.standard_error()


def _manner_of_death(status: int) -> str:
    if status >= 0:
        return f"with exit status {status}"
    return f"of signal {-status} ({signal.strsignal(-status)})"
