"""Jobs that are too long to lose or to run in one place: the store of results, and the cluster."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from iterations.execution_settings import current
from iterations.runtime.cluster import check_workers, on_cluster
from iterations.runtime.machine import cache_folder
from iterations.runtime.version import source_hash
from reference.resources import limits

_Job = TypeVar("_Job")
Result = dict[str, Any]

_CONNECT_SECONDS = 5
_EVERYTHING = ("iterations", "reference", "harness")


def store_folder() -> Path:
    return Path(os.environ.get("QAOA_AUDIT_STORE") or cache_folder() / "results")


@contextmanager
def connection(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at `address`, or None without one."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: install qaoa-audit with its dask extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(
            f"no Dask scheduler answers at {address} ({error}); "
            "give the address that `dask scheduler` prints"
        ) from None
    with client:
        check_workers(client)
        yield client


def run_jobs(
    work: Callable[[_Job], Result], jobs: Sequence[_Job], *, travels: Callable[[_Job], bool]
) -> Iterator[Result]:
    """The result of each job, a dataclass, in order: from the store, the cluster or this process.

    `reused` is added to each. One that has `skipped` is not saved, as its cause may pass. A job
    that does not travel stays here, from where its own chunks can go to the cluster.
    """
    store, client = current().store, current().client
    keys = [[work.__name__, source_hash(_EVERYTHING), asdict(job)] for job in jobs]  # type: ignore[call-overload]
    saved = [store.load(key) if store else None for key in keys]
    away = [
        client is not None and result is None and travels(job)
        for job, result in zip(jobs, saved, strict=True)
    ]
    sent = (job for job, goes in zip(jobs, away, strict=True) if goes)
    answers = on_cluster(client, partial(_on_worker, work), sent, packages=_EVERYTHING)
    for job, key, result, goes in zip(jobs, keys, saved, away, strict=True):
        if result is not None:
            yield result | {"reused": True}
            continue
        reuses = store and store.reuses
        result = next(answers) if goes else work(job)
        if store and "skipped" not in result:
            store.save(key, result)
        yield result | {"reused": reuses != (store and store.reuses)}


def _on_worker(work: Callable[[_Job], Result], job: _Job) -> Result:
    with limits(threads=1, max_memory=current().max_memory):
        return work(job)
