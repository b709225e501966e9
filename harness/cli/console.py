"""Results go to standard output; messages and progress go to standard error.

`streams.py` deals with a stream that is closed or full.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from typer import Exit

from harness.cli.progress import ProgressReport
from harness.support.files import strict_json


def show(text: str) -> None:
    """Print a result, ending its last line."""
    sys.stdout.write(text if text.endswith("\n") else text + "\n")
    sys.stdout.flush()


def print_json(document: object) -> None:
    show(strict_json(document))


def say(message: str) -> None:
    sys.stderr.write(message + "\n")


def finish(text: str, *, status: int, save: Callable[[], object] | None = None) -> NoReturn:
    """End a command: save, print, exit. If saving fails, the result is printed all the same."""
    try:
        if save:
            save()
    finally:
        show(text)
    raise Exit(status)


@contextmanager
def working(
    *,
    threads: int | None,
    max_memory: str | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> Iterator[ProgressReport]:
    """Apply the resource flags. Yields `progress(label, share_done)`, which kernels call too."""
    from harness.compute.resources import resources

    progress = ProgressReport()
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
