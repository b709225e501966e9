"""Jobs that are too long to lose or to run in one place: the store of results, and the cluster."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from harness.model.errors import BadInput
from harness.model.messages import Setting
from iterations.execution_settings import current
from iterations.runtime.cluster import check_workers, on_cluster
from iterations.runtime.machine import cache_folder
from reference.resources import worker_limits

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

_CONNECT_SECONDS = 5
OUR_PACKAGES = ("iterations", "reference", "harness")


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
        raise BadInput(
            Setting("scheduler"), " needs Dask: install qaoa-audit with its dask extra"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BadInput(
            f"no Dask scheduler answers at {address} ({error}); "
            "give the address that `dask scheduler` prints"
        ) from None
    with client:
        check_workers(client)
        yield client


def on_workers(work: Callable[[_Job], _Result], jobs: Iterable[_Job]) -> Iterator[_Result]:
    """The result of each job, in order, from the cluster that this run is connected to."""
    return on_cluster(current().client, partial(_on_worker, work), jobs, packages=OUR_PACKAGES)


def _on_worker(work: Callable[[_Job], _Result], job: _Job) -> _Result:
    worker, max_memory = current().worker, current().max_memory
    with worker_limits(
        jobs_at_once=worker.threads, worker_memory=worker.memory, max_memory=max_memory
    ):
        return work(job)
