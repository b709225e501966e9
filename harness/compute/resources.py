"""The cores, memory, cluster and store that a piece of work may use."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import iterations
from harness.compute.long_runs import connection, store_folder
from harness.support.numerals import parse_size
from reference.resources import limits


@contextmanager
def resources(
    *,
    threads: int | None = None,
    max_memory: str | int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    progress: Callable[[str, float], None] | None = None,
) -> Iterator[None]:
    """Bound production and the references alike, inside this block.

    `max_memory` is in bytes, or a size such as "8GB". `progress` gets a label and the share done.
    """
    memory = parse_size(max_memory) if isinstance(max_memory, str) else max_memory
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
        yield
