"""Results go to standard output; messages and progress go to standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from harness.support.files import strict_json
from harness.support.numerals import parse_size

_QUIET_SECONDS = 1.0  # shorter work needs no bar
_LOG_EVERY_SECONDS = 10.0


def print_json(document: object) -> None:
    sys.stdout.write(strict_json(document))


def say(message: str) -> None:
    sys.stderr.write(message + "\n")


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
    import iterations
    from harness.compute.long_runs import connection, store_folder
    from reference.resources import limits

    progress = _Progress()
    memory = None if max_memory is None else parse_size(max_memory)
    try:
        with (
            connection(scheduler) as client,
            iterations.execution(
                threads=threads,
                max_memory=memory,
                progress=progress,
                client=client,
                store=store_folder() if resume else None,
            ),
            limits(threads=threads, max_memory=memory),
        ):
            yield progress
    finally:
        progress.clear()
