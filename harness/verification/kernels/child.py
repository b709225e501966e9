"""A child process that trades lines with us, and can neither block us nor outlive us."""

import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Mapping, Sequence
from typing import IO

import psutil

_LONGEST_LINE = 1 << 18  # G at p=20 takes half of it
_LINES_OF_STDERR = 200
_SECONDS_TO_EXIT = 1.0


class Child:
    """Every pipe has its own thread, so only `read` ever waits, and it has a time limit."""

    def __init__(self, command: Sequence[str], *, environment: Mapping[str, str]) -> None:
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, **environment},
            start_new_session=True,
        )
        self._requests: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._replies: queue.Queue[str | None] = queue.Queue(maxsize=16)
        self._stderr: deque[str] = deque(maxlen=_LINES_OF_STDERR)
        self._ended = threading.Event()
        self._threads = [
            threading.Thread(target=target, args=(pipe,), daemon=True)
            for target, pipe in (
                (self._feed, self._process.stdin),
                (self._collect_replies, self._process.stdout),
                (self._collect_stderr, self._process.stderr),
            )
        ]
        for thread in self._threads:
            thread.start()

    def write(self, line: str) -> None:
        self._requests.put(line)

    def read(self, *, seconds: float) -> str | None:
        """The next line that is not blank; None if there will be no more."""
        deadline = time.monotonic() + seconds
        while True:
            # A dead process gives no end of file while a child of its own holds the pipe.
            is_dead, left = self._process.poll() is not None, max(deadline - time.monotonic(), 0)
            with contextlib.suppress(queue.Empty):
                return self._replies.get(timeout=min(left, _SECONDS_TO_EXIT))
            if is_dead:
                return None
            if not left:
                raise TimeoutError

    def end(self, *, gently: bool) -> int:
        """End the process and everything that it started. Returns its exit status."""
        try:
            family = psutil.Process(self._process.pid).children(recursive=True)
        except psutil.Error:
            family = []
        self._requests.put(None)
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_EXIT if gently else 0)
        finally:
            if sys.platform != "win32":
                with contextlib.suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            for member in family:
                with contextlib.suppress(psutil.Error):
                    member.kill()
            self._ended.set()
        status = self._process.wait()
        for thread in self._threads:
            thread.join(_SECONDS_TO_EXIT)
        return status

    def last_words(self) -> str:
        """The line of standard error most likely to say where it went wrong."""
        lines = [line.strip()[:200] for line in self._stderr]
        for index, line in enumerate(lines[:-1]):
            if line.startswith("Current thread"):  # faulthandler: the innermost frame follows
                return lines[index + 1]
        return lines[-1] if lines else ""

    def standard_error(self) -> str:
        """Its last lines, whole."""
        return "\n".join(self._stderr)

    def _feed(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            while (line := self._requests.get()) is not None:
                pipe.write(line.encode() + b"\n")
                pipe.flush()

    def _collect_replies(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._ended.is_set() and (line := pipe.readline(_LONGEST_LINE)):
                if line.strip():
                    self._offer(line.decode(errors="replace").strip())
        self._offer(None)

    def _offer(self, line: str | None) -> None:
        while not self._ended.is_set():
            with contextlib.suppress(queue.Full):
                return self._replies.put(line, timeout=0.05)

    def _collect_stderr(self, pipe: IO[bytes]) -> None:
        with pipe:
            while line := pipe.readline(_LONGEST_LINE):
                if line.strip():
                    self._stderr.append(line.decode(errors="replace").rstrip())
