"""Large jobs on one machine take their memory in turn, and wait for each other if they must.

A job plans, allocates and touches its memory under one lock, so that the next sees what is really
left. While it runs it holds a claim: a locked file that says how much it will give back. The
system unlocks the files of a process that ends, however it ends.
"""

import logging
import os
import re
import tempfile
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from iterations.runtime.memory import PROCESS_LIMITS, room_by_limit, size_text
from iterations.runtime.pruning import remove

_Arrays = TypeVar("_Arrays")
_Result = TypeVar("_Result")

_CLAIM_NAME = re.compile(r"(?P<process>\d+)-(?P<size>\d+)-[0-9a-f]{32}\.claim")
_POLL_SECONDS = 0.1
_QUIET_SECONDS = 2.0  # a turn that comes sooner is not worth a message

_log = logging.getLogger("iterations")
# Threads keep their own account, which holds also where no file can be written.
_thread_turn = threading.Lock()
_thread_claims: list[int] = []


@dataclass(frozen=True)
class Demand:
    """The free bytes that a job needs: for its quickest plan, and for its leanest."""

    job: str
    quickest: int
    leanest: int


def run_with_memory(
    demand: Demand,
    allocate: Callable[[], tuple[_Arrays, int]],
    work: Callable[[_Arrays], _Result],
) -> _Result:
    """Call `work` on what `allocate` returns beside its size. That must have touched every page."""
    with ExitStack() as held:
        announced = False
        while True:
            with _turn():
                holders = _worth_waiting_for(demand)
                if not holders:
                    arrays, size = allocate()
                    held.enter_context(_claim(size))
                    break
            if not announced and (others := holders - {os.getpid()}):
                announced = True
                _log.warning(
                    "%s needs %s of memory: waiting for another job to finish (process %s)",
                    demand.job,
                    size_text(demand.leanest),
                    ", ".join(map(str, sorted(others))),
                )
            time.sleep(_POLL_SECONDS)
        try:
            return work(arrays)
        finally:
            del arrays  # before the claim goes, or a job that waits would find no room and give up


def would_wait(demand: Demand) -> bool:
    with _turn():
        return bool(_worth_waiting_for(demand))


def _worth_waiting_for(demand: Demand) -> set[int]:
    """The processes whose jobs hold memory that this one needs. Empty if waiting gains nothing."""
    ours, theirs = sum(_thread_claims), _claims_of_other_processes()
    rooms = room_by_limit()
    now = min(rooms.values())
    later = min(
        room + ours + (0 if limit in PROCESS_LIMITS else sum(theirs.values()))
        for limit, room in rooms.items()
    )
    if now >= demand.quickest or later < demand.leanest:
        return set()
    if ours:  # rather than a leaner plan, so that a worker's bits do not depend on its threads
        return {os.getpid()}
    return set(theirs) if now < demand.leanest else set()


def _folder() -> Path:
    """Not in the cache, which other machines may share."""
    user = os.getuid() if hasattr(os, "getuid") else "jobs"  # Windows gives each user a folder
    folder = Path(tempfile.gettempdir()) / f"qaoa-audit-{user}"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


@contextmanager
def _turn() -> Iterator[None]:
    from filelock import FileLock, Timeout

    with _thread_turn, ExitStack() as held:
        with suppress(OSError, NotImplementedError):  # without locks, each job looks on its own
            lock = FileLock(_folder() / "turn")
            try:
                held.enter_context(lock.acquire(timeout=_QUIET_SECONDS))
            except Timeout:
                _log.warning("waiting for another job to take its memory")
                held.enter_context(lock.acquire())
        yield


@contextmanager
def _claim(size: int) -> Iterator[None]:
    from filelock import FileLock

    with ExitStack() as held:
        _thread_claims.append(size)
        held.callback(_thread_claims.remove, size)
        with suppress(OSError, NotImplementedError):
            path = _folder() / f"{os.getpid()}-{size}-{uuid.uuid4().hex}.claim"
            held.callback(remove, path)
            held.enter_context(FileLock(path))
        yield


def _claims_of_other_processes() -> dict[int, int]:
    """Bytes by process. A claim that can be locked has lost its holder, and is removed."""
    from filelock import FileLock, Timeout

    claims: dict[int, int] = {}
    with suppress(OSError, NotImplementedError):
        for path in _folder().iterdir():
            name = _CLAIM_NAME.fullmatch(path.name)
            if not name or (process := int(name["process"])) == os.getpid():
                continue
            try:
                with FileLock(path, timeout=0):
                    pass
            except Timeout:
                claims[process] = claims.get(process, 0) + int(name["size"])
            else:
                remove(path)
    return claims


def _forget_threads() -> None:
    global _thread_turn
    _thread_turn = threading.Lock()
    _thread_claims.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_threads)
