"""Sending work to a dask.distributed cluster, through the same ordered queue as the threads."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from iterations.execution_settings import Settings, WorkerShare, current, using
from iterations.runtime.chunks import RECOUNT_SECONDS, in_order
from iterations.runtime.version import source_hash

_Chunk = TypeVar("_Chunk")
_Result = TypeVar("_Result")

# Past this many tasks for each worker, chunks travel in batches and spare the scheduler.
_TASKS_PER_WORKER, _LARGEST_BATCH = 32, 128
# Dask pauses a worker at 80% of its memory limit, and kills it at 95%.
_USABLE_SHARE = 0.7


class _ThreadCount:
    """How many threads a cluster has now, and at least 1. The scheduler is asked now and then."""

    def __init__(self, client: Any) -> None:
        self._client, self._count, self._next_time = client, 1, -math.inf

    def __call__(self) -> int:
        if time.monotonic() >= self._next_time:
            self._count = max(1, sum(self._client.nthreads().values()))
            self._next_time = time.monotonic() + RECOUNT_SECONDS
        return self._count


def on_cluster(
    client: Any,
    work: Callable[[_Chunk], _Result],
    chunks: Iterable[_Chunk],
    *,
    count: int = 0,
    packages: tuple[str, ...] = ("iterations",),
) -> Iterator[_Result]:
    """Like `map`, on workers whose `packages` are the same as ours. Dask replaces lost workers.

    `count` is the number of chunks, if they are small enough to batch.
    """
    from distributed import KilledWorker

    workers, remaining = _ThreadCount(client), iter(chunks)

    def next_batch() -> list[_Chunk]:
        size = min(max(1, count // (_TASKS_PER_WORKER * workers())), _LARGEST_BATCH)
        return list(islice(remaining, size))

    batches = iter(next_batch, [])
    task = partial(_run_batch, packages, source_hash(packages), current().max_memory, work)
    try:
        for results in in_order(client.get_executor(pure=False), task, batches, workers=workers):
            yield from results
    except (CancelledError, KilledWorker) as error:
        raise ConnectionError(
            f"the cluster gave up on a task ({str(error) or 'the scheduler went away'}); "
            "run the same command again to go on"
        ) from error


def check_workers(client: Any) -> None:
    """Refuse now what would be refused mid-run. Each task checks again, for late joiners."""
    try:
        versions = client.run(source_hash)
    except ImportError:
        raise ValueError("a worker has no qaoa-audit: install the same version there") from None
    for address, version in versions.items():
        if version != source_hash():
            raise _other_version(address, version, source_hash())


def _other_version(address: str, theirs: str, ours: str) -> ValueError:
    return ValueError(
        f"the worker at {address} has another version of the kernels ({theirs}, not {ours}): "
        "install the same qaoa-audit there and restart it"
    )


def _run_batch(
    packages: tuple[str, ...],
    version: str,
    max_memory: int | None,
    work: Callable[[_Chunk], _Result],
    batch: list[_Chunk],
) -> list[_Result]:
    from distributed import get_worker

    worker = get_worker()
    if source_hash(packages) != version:
        raise _other_version(worker.address, source_hash(packages), version)
    limit = worker.memory_manager.memory_limit
    share = WorkerShare(worker.state.nthreads, int(_USABLE_SHARE * limit) if limit else None)
    with using(Settings(threads=1, max_memory=max_memory, worker=share)):
        return [work(chunk) for chunk in batch]
