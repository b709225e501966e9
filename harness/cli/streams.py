"""Standard output and standard error, which may be closed or full, whoever writes to them."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from harness.model.errors import BadInput

# Windows reports a closed pipe as an invalid argument.
_READER_LEFT = {errno.EPIPE, errno.EINVAL} if sys.platform == "win32" else {errno.EPIPE}


class _GuardedStream:
    """A stream that drops what it cannot write. Only a result lost to a fault is an error."""

    def __init__(self, stream: TextIO | None, *, holds_results: bool) -> None:
        # Python gives None for a stream that the caller closed.
        self._stream = stream or open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
        self._holds_results = holds_results
        if isinstance(self._stream, io.TextIOWrapper):
            self._stream.reconfigure(errors="backslashreplace")  # ν on a legacy code page

    def write(self, text: str) -> int:
        with self._guarded():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._guarded():
            self._stream.flush()

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # What is still buffered would fail again at exit, and change the status to 120.
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if self._holds_results and error.errno not in _READER_LEFT:
                raise BadInput(f"standard output cannot be written to: {error.strerror}") from None


def guard_streams() -> None:
    """From now on a reader that leaves, as `head` does, changes neither the work nor the status."""
    sys.stdout = _GuardedStream(sys.stdout, holds_results=True)
    sys.stderr = _GuardedStream(sys.stderr, holds_results=False)
