"""Running fixed chunks of work, with results in a fixed order whoever computes them."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from typing import TypeVar

from iterations.execution_settings import current
from iterations.runtime.machine import memory_left

_Chunk = TypeVar("_Chunk")
_Result = TypeVar("_Result")
_Other = TypeVar("_Other")

RECOUNT_SECONDS = 0.5
_QUEUED_PER_WORKER = 4
# A thread maps 75 MB for its stack and heap. Under `ulimit -v`, they get a quarter of what is left.
_SPACE_FOR_A_THREAD = 4 * 75 * 10**6
_INSTANT = 1e7  # terms of a sum: a few hundredths of a second


def on_threads(work: Callable[[_Chunk], _Result], chunks: Iterable[_Chunk]) -> Iterator[_Result]:
    """Like `map`, on this process's cores."""
    threads, remaining = current().threads, iter(chunks)
    first = list(islice(remaining, 2))
    if threads == 1 or len(first) < 2:
        return map(work, chain(first, remaining))
    return in_order(_pool(threads), work, chain(first, remaining), workers=lambda: threads)


def side_by_side(
    here: Callable[[], _Result], aside: Callable[[], _Other], *, shared: bool
) -> tuple[_Result, _Other]:
    """Call both: at once if the work is worth sharing and a second core is allowed."""
    if not shared or (threads := current().threads) == 1:
        return here(), aside()
    future = _pool(threads).submit(aside)
    try:
        return here(), future.result()
    finally:
        wait([future])


def in_order(
    executor: Executor,
    work: Callable[[_Chunk], _Result],
    chunks: Iterable[_Chunk],
    *,
    workers: Callable[[], int],
) -> Iterator[_Result]:
    """Like `executor.map`, but with few chunks queued: memory stays flat and Ctrl-C is quick.

    `workers` is asked again during a wait, as more may join.
    """
    queued: deque[Future[_Result]] = deque()
    remaining = iter(chunks)
    try:
        while True:
            for chunk in islice(remaining, max(0, _QUEUED_PER_WORKER * workers() - len(queued))):
                queued.append(executor.submit(work, chunk))
            if not queued:
                return
            with suppress(TimeoutError):
                queued[0].exception(timeout=RECOUNT_SECONDS)
            if queued[0].done():
                yield queued.popleft().result()
    finally:
        wait([future for future in queued if not future.cancel()])


@cache
def _pool(threads: int) -> Executor:
    if (space := memory_left().get("ulimit")) is not None:
        threads = max(1, min(threads, space // _SPACE_FOR_A_THREAD))
    return ThreadPoolExecutor(threads, thread_name_prefix="qaoa-audit")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)  # a child has none of the threads


class Meter:
    """Reports the share of a known amount of work that is done."""

    def __init__(self, label: str, total: float) -> None:
        self._label, self._total, self._done = label, total, 0.0
        self._progress = current().progress

    def advance(self, amount: float) -> None:
        self._done += amount
        if self._total > _INSTANT:
            self._progress(self._label, min(self._done / self._total, 0.99))

    def finish(self) -> None:
        self._progress(self._label, 1.0)
