"""Results go to standard output; messages and progress go to standard error."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TextIO

from typer import Exit

from harness.model.errors import BadInput
from harness.support.files import strict_json

_QUIET_SECONDS = 1.0  # shorter work needs no bar
_LOG_EVERY_SECONDS = 10.0


def show(text: str) -> None:
    """Print a result. A reader that has left, as `head` does, changes nothing."""
    try:
        with suppress(BrokenPipeError):
            _write(sys.stdout, text if text.endswith("\n") else text + "\n")
    except OSError as error:
        raise BadInput(f"standard output cannot be written to: {error.strerror}") from None


def print_json(document: object) -> None:
    show(strict_json(document))


def say(message: str) -> None:
    """Print a message, if anyone can read it."""
    with suppress(OSError):
        _write(sys.stderr, message + "\n")


def finish(text: str, *, status: int, save: Callable[[], object] | None = None) -> NoReturn:
    """End a command: save, print, exit. If saving fails, the result is printed all the same."""
    try:
        if save:
            save()
    finally:
        show(text)
    raise Exit(status)


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # What is still buffered would fail again at exit, and change the status to 120.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


class _Progress:
    """A bar on a terminal, and an occasional line in a log."""

    def __init__(self) -> None:
        self._next_report = time.monotonic() + _QUIET_SECONDS
        self._drawn = False

    def __call__(self, label: str, share_done: float) -> None:
        now = time.monotonic()
        if share_done >= 1:
            self.clear()
        elif now >= self._next_report and sys.stderr.isatty():
            bar = "#" * round(20 * share_done)
            sys.stderr.write(f"\r\x1b[K[{bar:<20}] {share_done:4.0%} {label[:50]}")
            sys.stderr.flush()
            self._drawn, self._next_report = True, now + 0.1
        elif now >= self._next_report:
            say(f"{label}: {share_done:.0%}")
            self._next_report = now + _LOG_EVERY_SECONDS

    def clear(self) -> None:
        if self._drawn:
            sys.stderr.write("\r\x1b[K")
            self._drawn = False


@contextmanager
def working(
    *,
    threads: int | None,
    max_memory: str | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> Iterator[Callable[[str, float], None]]:
    """Apply the resource flags. Yields `progress(label, share_done)`, which kernels call too."""
    from harness.compute.resources import resources

    progress = _Progress()
    try:
        with resources(
            threads=threads,
            max_memory=max_memory,
            scheduler=scheduler,
            resume=resume,
            progress=progress,
        ):
            yield progress
    finally:
        progress.clear()
