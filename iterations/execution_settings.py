"""How work runs. It is kept apart from what is computed, so that `nu` takes angles alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from iterations.runtime.machine import usable_cores
from iterations.runtime.store import Store

Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class WorkerShare:
    """What the threads of one Dask worker, each with a task of its own, have between them."""

    threads: int = 1
    memory: int | None = None  # bytes for the whole process


@dataclass(frozen=True)
class Settings:
    """The arguments of `execution` that are in force."""

    threads: int
    max_memory: int | None = None
    progress: Progress = lambda label, share_done: None
    client: Any = None
    store: Store | None = None
    worker: WorkerShare = field(default_factory=WorkerShare)


_settings: ContextVar[Settings | None] = ContextVar("execution", default=None)


def current() -> Settings:
    return _settings.get() or Settings(threads=usable_cores())


@contextmanager
def execution(
    *,
    threads: int | None = None,
    max_memory: int | None = None,
    progress: Progress | None = None,
    client: Any = None,
    store: str | PathLike[str] | None = None,
) -> Iterator[None]:
    """Set how the evaluations inside this block run. None leaves a setting as it is.

    Args:
        threads: at most this many cores. The result has the same bits for any number.
        max_memory: at most this many bytes for the process, as well as what the machine allows.
        progress: called now and then with a label and the share done, from 0 to 1.
        client: a `distributed.Client`, whose workers take the long sums at infinite degree.
        store: a folder in which those sums are saved as they go, and from which they resume.
    """
    settings = current()
    for name, value in ("threads", threads), ("max_memory", max_memory):
        if value is not None and not value >= 1:
            raise ValueError(f"{name} must be at least 1, but is {value}")
    changed = replace(
        settings,
        threads=threads or settings.threads,
        max_memory=max_memory or settings.max_memory,
        progress=progress or settings.progress,
        client=settings.client if client is None else client,
        store=settings.store if store is None else Store(Path(store)),
    )
    with using(changed):
        yield


@contextmanager
def using(settings: Settings) -> Iterator[None]:
    token = _settings.set(settings)
    try:
        yield
    finally:
        _settings.reset(token)
