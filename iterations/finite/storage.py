"""Where the T's live: in memory if they fit, else partly recomputed or in a scratch file."""

import mmap
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import BinaryIO

import numpy as np

from iterations.execution_settings import current, execution
from iterations.problem import Reals, TooLarge
from iterations.runtime.machine import cache_folder, free_memory
from iterations.runtime.vectors import aligned_zeros

INNER_BITS = 10  # or one fewer: a block and its tables then stay close to the first-level cache

_SMALL = 32 << 20  # bytes that are not worth saving, or asking the system about
_HEADROOM = 128 << 20  # for the compiler and the buffers
# What a thread has mapped of the scratch file for each folded term: four streams of huge pages.
_MAPPED = 4 * (2 << 20)
# (bits of the last T that are recomputed, T's before it that go to disk), quickest first.
# The first costs no time: it recomputes about as much as it saves in touching fresh memory.
_TRADES = ((1, 0), (2, 0), (2, 1), (2, 2), (3, 3), (4, 4), (5, 5))


@dataclass(frozen=True)
class Plan:
    last_step: int
    folded_bits: int = 0
    spilled_steps: int = 0
    readers: int = 2  # threads that may read the scratch file at once

    @property
    def near_bits(self) -> int:
        """T_k stays in memory for k under this."""
        return self.last_step - 1 - self.spilled_steps

    @property
    def slab_bits(self) -> int:
        """The others are made in slabs of at most this many bits."""
        return self.last_step - 1 - self.folded_bits

    @property
    def memory(self) -> int:
        mapped = min(self.disk, self.readers * _MAPPED << self.folded_bits)
        return 8 * ((1 << self.near_bits) + (1 << self.slab_bits)) + mapped

    @property
    def disk(self) -> int:
        return 8 * ((1 << (self.last_step - 1)) - (1 << self.near_bits))


def plans(p: int, *, gradient: bool = False) -> list[Plan]:
    whole = Plan(2 * p - 1)
    if gradient or whole.memory < _SMALL:
        return [whole]
    return [
        Plan(whole.last_step, folded, spilled)
        for folded, spilled in _TRADES
        if whole.last_step - 2 * folded > INNER_BITS + 1
    ]


def choose_plan(p: int, *, gradient: bool) -> Plan:
    """The quickest plan that fits now. Raises TooLarge, before any work, if none does."""
    quickest, *slower = plans(p, gradient=gradient)
    wanted = quickest.memory * (2 if gradient else 1)  # the adjoints take as much as the T's
    if wanted < _SMALL:
        return quickest
    free = free_memory(process_limit=current().max_memory)
    room = 0.95 * free - _HEADROOM
    if wanted <= room:
        return quickest
    job = f"{'the gradient' if gradient else 'ν'} at finite degree and p={p}"
    shortage = f"{_size(free)} is free within the limits of the machine and of --max-memory"
    fitting = [plan for plan in slower if plan.memory <= room]
    if not fitting:
        least = min([wanted, *(plan.memory for plan in slower)])
        raise TooLarge(f"{job} needs {_size((least + _HEADROOM) / 0.95)} of memory, but {shortage}")
    plan = fitting[0]
    if plan.disk and plan.disk > (disk := _free_disk()):
        raise TooLarge(
            f"{job} needs {_size(wanted)} of memory, or {_size(plan.disk)} of scratch disk; "
            f"{shortage}, and {_size(disk)} in {cache_folder()} (QAOA_AUDIT_CACHE moves it)"
        )
    more_readers = int(room - plan.memory) // (_MAPPED << plan.folded_bits)
    return replace(plan, readers=plan.readers + more_readers)


def _free_disk() -> int:
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        return shutil.disk_usage(cache_folder()).free
    except OSError:
        return 0


def _size(count: float) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:.0f} MB"


class Storage:
    """T_k stands from 2^k on in `near` or in `far`. `slab` is where those in `far` are made."""

    def __init__(self, plan: Plan, scratch: BinaryIO | None = None) -> None:
        self.plan, self._scratch = plan, scratch
        self.near = aligned_zeros(1 << plan.near_bits)
        self.slab = aligned_zeros(1 << plan.slab_bits)
        self.far, self._mapping = self.near, None
        if scratch:
            scratch.truncate(8 << (plan.last_step - 1))
            self._mapping = mmap.mmap(scratch.fileno(), 0)
            self.far = np.frombuffer(self._mapping)

    def __getitem__(self, k: int) -> Reals:
        if k == self.plan.last_step - 1:
            return self.slab
        return (self.near if k < self.plan.near_bits else self.far)[1 << k : 2 << k]

    def save(self, k: int, start: int, values: Reals) -> None:
        # Not through the mapping: there a full disk would be a fatal signal, here it is an error.
        assert self._scratch
        self._scratch.seek(8 * ((1 << k) + start))
        self._scratch.write(values.data)
        self._scratch.flush()

    def release_pages(self) -> None:
        """Hand what was read from the scratch file back to the system's cache."""
        if self._mapping and hasattr(mmap, "MADV_DONTNEED"):
            self._mapping.madvise(mmap.MADV_DONTNEED)


@contextmanager
def storage(plan: Plan) -> Iterator[Storage]:
    if not plan.disk:
        yield Storage(plan)
        return
    # The file has no name, so it goes with the process, however that ends.
    with (
        tempfile.TemporaryFile(dir=cache_folder()) as scratch,
        execution(threads=min(current().threads, plan.readers)),
    ):
        yield Storage(plan, scratch)
