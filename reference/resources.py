"""Bounds on the cores and the memory that a reference may take."""

import math
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

from reference import machine
from reference.inputs import check_whole_number

_MB = 10**6
# What loading and first using a library takes: (memory, address space). Native code that finds no
# address space aborts or hangs, so it is counted beforehand. Measured on Linux, and rounded up.
_LIBRARIES = {
    "flint": (15 * _MB, 35 * _MB),
    "networkx": (25 * _MB, 30 * _MB),
    "numba": (130 * _MB, 240 * _MB),
    "qiskit_aer": (70 * _MB, 260 * _MB),
    "scipy.linalg": (25 * _MB, 60 * _MB),
}
_BLAS_THREAD = 45 * _MB  # its stack and buffer; SciPy's BLAS starts them as it loads
_NEW_THREAD = 80 * _MB  # a stack, and the C library's own heap
_WORKING_SPACE = 64 * _MB  # for a BLAS buffer, and the interpreter

_LEAVES = {
    "max_memory": "the memory limit that was set leaves",
    "worker": "the Dask worker's memory limit leaves",
    "ulimit": "the limit on address space (ulimit -v) leaves",
    "container": "the container's memory limit leaves",
    "free memory": "the machine's free memory leaves",
}


class NotEnoughMemory(NotImplementedError, MemoryError):
    """A case that is out of reach for want of memory, refused before any work.

    Attributes:
        limit: the one that bit: "max_memory", "container", "ulimit", "worker" or "free memory".
        needs: if `limit` is "max_memory", a value of that setting, in bytes, that lets the job run.
    """

    def __init__(self, message: str, limit: str = "free memory", needs: int | None = None) -> None:
        super().__init__(message)
        self.limit, self.needs = limit, needs


@dataclass(frozen=True)
class _Bounds:
    """What the caller allows, besides the machine's own limits."""

    threads: int | None = None
    max_memory: int | None = None
    worker_memory: int | None = None  # for the whole process
    jobs_at_once: int = 1  # in this process


_UNBOUNDED = _Bounds()
_bounds = ContextVar("reference_bounds", default=_UNBOUNDED)


@contextmanager
def limits(*, threads: int | None = None, max_memory: int | None = None) -> Iterator[None]:
    """Bound every reference called inside. None keeps the bound already in force."""
    for name, bound in ("threads", threads), ("max_memory", max_memory):
        if bound is not None:
            check_whole_number(bound, name=name, least=1)
    old = _bounds.get()
    new = replace(old, threads=threads or old.threads, max_memory=max_memory or old.max_memory)
    with _bounded(new):
        yield


@contextmanager
def worker_limits(
    *, jobs_at_once: int, worker_memory: int | None, max_memory: int | None
) -> Iterator[None]:
    """Bound one of the jobs that a worker process runs side by side to a core and its share."""
    with _bounded(_Bounds(1, max_memory, worker_memory, jobs_at_once)):
        yield


@contextmanager
def _bounded(bounds: _Bounds) -> Iterator[None]:
    token = _bounds.set(bounds)
    try:
        yield
    finally:
        _bounds.reset(token)


def thread_bound() -> int | None:
    return _bounds.get().threads


def usable_threads(*, beside: int) -> int:
    """How many a job of `beside` bytes may start."""
    counts = [thread_bound() or machine.cores(), machine.cores()]
    if (space := machine.address_space_left()) is not None:
        counts.append((space - beside - _WORKING_SPACE) // _NEW_THREAD)
    return max(1, min(counts))


def require_memory(needed: int, *, job: str, libraries: Sequence[str] = ()) -> None:
    """Refuse a job for whose bytes, and for the libraries that it will import, there is no room."""
    bounds = _bounds.get()
    memory, space = _cost_of_loading(libraries)
    wanted = {"max_memory": needed, "ulimit": needed + space + _WORKING_SPACE}
    # The setting comes last, so that it is named only where raising it would be enough.
    for limit, room in _rooms(bounds).items():
        if room is None:
            continue
        need, share = wanted.get(limit, needed + memory), max(0, room) // bounds.jobs_at_once
        if need > share:
            each = f" for each of {bounds.jobs_at_once} threads" if bounds.jobs_at_once > 1 else ""
            raise NotEnoughMemory(
                f"{job} needs {need / 1e9:.3g} GB of memory, "
                f"but {_LEAVES[limit]} {share / 1e9:.3g} GB{each}",
                limit,
                _MB * math.ceil(need * bounds.jobs_at_once / _MB)
                if limit == "max_memory"
                else None,
            )


def _rooms(bounds: _Bounds) -> dict[str, int | None]:
    import psutil

    held = psutil.Process().memory_info().rss
    return {
        "ulimit": machine.address_space_left(),
        "worker": bounds.worker_memory and bounds.worker_memory - held,
        "container": machine.container_room(),
        "free memory": psutil.virtual_memory().available,
        "max_memory": bounds.max_memory,
    }


def _cost_of_loading(libraries: Sequence[str]) -> tuple[int, int]:
    new = [name for name in libraries if name not in sys.modules]
    memory, space = (sum(_LIBRARIES[name][part] for name in new) for part in (0, 1))
    return memory, space + (_BLAS_THREAD * _blas_threads() if "scipy.linalg" in new else 0)


def _blas_threads() -> int:
    """OpenBLAS heeds these variables, and no quota."""
    asked = os.environ.get("OPENBLAS_NUM_THREADS") or os.environ.get("OMP_NUM_THREADS") or ""
    present = machine.processors()
    return min(int(asked) or present, present) if asked.isdecimal() else present
