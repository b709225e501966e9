"""Running jobs so that none is done twice."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import Any, TypeVar

from harness.compute.long_runs import OUR_PACKAGES, on_workers
from iterations.execution_settings import current
from iterations.runtime.version import source_hash

_Job = TypeVar("_Job")
Result = dict[str, Any]


def run_jobs(
    work: Callable[[_Job], Result], jobs: Sequence[_Job], *, travels: Callable[[_Job], bool]
) -> Iterator[Result]:
    """The result of each job, a dataclass, in order: from the store, the cluster or this process.

    `reused` is added to each. One that has `skipped` is not saved, as its cause may pass. A job
    that does not travel stays here, from where its own chunks can go to the cluster.
    """
    store, client = current().store, current().client
    keys = [[work.__name__, source_hash(OUR_PACKAGES), asdict(job)] for job in jobs]  # type: ignore[call-overload]
    saved = [store.load(key) if store else None for key in keys]
    away = [
        client is not None and result is None and travels(job)
        for job, result in zip(jobs, saved, strict=True)
    ]
    sent = (job for job, goes in zip(jobs, away, strict=True) if goes)
    answers = on_workers(work, sent)
    for job, key, result, goes in zip(jobs, keys, saved, away, strict=True):
        if result is not None:
            yield result | {"reused": True}
            continue
        reuses = store and store.reuses
        result = next(answers) if goes else work(job)
        if store and "skipped" not in result:
            store.save(key, result)
        yield result | {"reused": reuses != (store and store.reuses)}
