"""Bounds on the cores and the memory that a reference may take."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from reference.inputs import check_whole_number

_THREADS: ContextVar[int | None] = ContextVar("reference_threads", default=None)
_MAX_MEMORY: ContextVar[int | None] = ContextVar("reference_max_memory", default=None)


@contextmanager
def limits(*, threads: int | None = None, max_memory: int | None = None) -> Iterator[None]:
    """Bound every reference called inside. None keeps the bound already in force."""
    for name, bound in ("threads", threads), ("max_memory", max_memory):
        if bound is not None:
            check_whole_number(bound, name=name, least=1)
    old_threads = _THREADS.set(threads or _THREADS.get())
    old_memory = _MAX_MEMORY.set(max_memory or _MAX_MEMORY.get())
    try:
        yield
    finally:
        _THREADS.reset(old_threads)
        _MAX_MEMORY.reset(old_memory)


def thread_bound() -> int | None:
    return _THREADS.get()


def require_memory(needed: int, *, job: str) -> None:
    """Refuse, as out of reach, a job that needs more bytes than are free or allowed."""
    import psutil

    free = int(psutil.virtual_memory().available)
    allowed = min(free, _MAX_MEMORY.get() or free)
    if needed > allowed:
        raise NotImplementedError(
            f"{job} needs {needed / 1e9:.3g} GB of memory, but {allowed / 1e9:.3g} GB is available"
        )
