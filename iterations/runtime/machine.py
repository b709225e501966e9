"""The cores, memory and folders that this process may use, container limits included."""

import math
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import platformdirs

_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
# (limit, usage, the statistics that count page cache, which the system can take back)
_MEMORY_FILES = (
    ("memory.max", "memory.current", ("inactive_file", "active_file")),
    (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_inactive_file", "total_active_file"),
    ),
)


def cache_folder() -> Path:
    return Path(os.environ.get("QAOA_AUDIT_CACHE") or platformdirs.user_cache_dir("qaoa-audit"))


def present_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


@cache
def usable_cores() -> int:
    limits = [present_cores()]
    for group in _control_groups("cpu"):
        quota = _words(group / "cpu.max") or (
            _words(group / "cpu.cfs_quota_us") + _words(group / "cpu.cfs_period_us")
        )
        if len(quota) == 2 and quota[0].isdigit():
            limits.append(math.ceil(int(quota[0]) / int(quota[1])))
    return min(limits)


def memory_left() -> dict[str, int]:
    """Bytes that can still be allocated under each limit that the system sets, by its name."""
    import psutil

    process = psutil.Process()
    left = {"free memory": psutil.virtual_memory().available}
    if containers := list(_container_room()):
        left["container"] = min(containers)
    if hasattr(psutil, "RLIMIT_AS") and (space := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        left["ulimit"] = space - process.memory_info().vms
    return left


def resident_memory() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def _container_room() -> Iterator[int]:
    for group in _control_groups("memory"):
        for limit_file, usage_file, cache_names in _MEMORY_FILES:
            limit, usage = _words(group / limit_file), _words(group / usage_file)
            if limit and usage and limit[0].isdigit():
                words = _words(group / "memory.stat")
                statistics = dict(zip(words[::2], words[1::2], strict=False))
                cached = sum(int(statistics.get(name, 0)) for name in cache_names)
                yield int(limit[0]) - int(usage[0]) + cached


def _control_groups(controller: str) -> Iterator[Path]:
    """This process's control group and its ancestors, in either version of the hierarchy."""
    for line in _words(_MEMBERSHIP):
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            root = _CGROUPS / controller if controllers else _CGROUPS
            group = Path(name.lstrip("/"))
            yield from (root / folder for folder in (group, *group.parents))


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []
