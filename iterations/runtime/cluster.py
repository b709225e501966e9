"""Sending work to a dask.distributed cluster, through the same ordered queue as the threads."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from iterations.execution_settings import execution
from iterations.runtime.chunks import in_order
from iterations.runtime.version import source_hash

_Chunk = TypeVar("_Chunk")
_Result = TypeVar("_Result")

# Past this many tasks for each worker, chunks travel in batches and spare the scheduler.
_TASKS_PER_WORKER, _LARGEST_BATCH = 32, 128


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

    workers, remaining = max(1, sum(client.nthreads().values())), iter(chunks)
    size = min(max(1, count // (_TASKS_PER_WORKER * workers)), _LARGEST_BATCH)
    batches = iter(lambda: list(islice(remaining, size)), [])
    task = partial(_run_batch, packages, source_hash(packages), work)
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
    packages: tuple[str, ...], version: str, work: Callable[[_Chunk], _Result], batch: list[_Chunk]
) -> list[_Result]:
    from distributed import get_worker

    worker = get_worker()
    if source_hash(packages) != version:
        raise _other_version(worker.address, source_hash(packages), version)
    # Dask runs one task on each of a worker's threads, and kills a worker near its memory limit.
    limit = worker.memory_manager.memory_limit
    with execution(threads=1, max_memory=int(0.7 * limit) if limit else None):
        return [work(chunk) for chunk in batch]
