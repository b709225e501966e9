"""What the operating system lets this process have. Written apart from production's on purpose."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

_ROOT = Path("/")


def processors() -> int:
    """Those that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cores() -> int:
    """How many it can keep busy, given any CPU quota of its container."""
    counts = [processors()]
    for group in _groups("cpu"):
        match _numbers(group, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"):
            case [quota, period] if quota > 0:
                counts.append(math.ceil(quota / period))
    return min(counts)


def container_room() -> int | None:
    """Bytes left under the tightest container limit. Cached files give way, so they are room."""
    rooms = []
    for group in _groups("memory"):
        files = "memory.max", "memory.current", "memory.limit_in_bytes", "memory.usage_in_bytes"
        match _numbers(group, *files):
            case [limit, used]:
                rooms.append(limit - used + _cached_files(group))
    return min(rooms, default=None)


def address_space_left() -> int | None:
    """Bytes that can still be mapped under `ulimit -v`."""
    import psutil

    if not hasattr(psutil, "RLIMIT_AS"):
        return None
    process = psutil.Process()
    limit = process.rlimit(psutil.RLIMIT_AS)[0]
    return None if limit == psutil.RLIM_INFINITY else limit - process.memory_info().vms


def _groups(controller: str) -> Iterator[Path]:
    """The folders of the control groups above this process, of version 1 or 2."""
    for line in _text(_ROOT / "proc/self/cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        folder = _ROOT / "sys/fs/cgroup" / (controller if controllers else "")
        for part in name.rstrip("/").split("/"):
            folder /= part
            yield folder


def _cached_files(group: Path) -> int:
    counts = dict(line.split() for line in _text(group / "memory.stat").splitlines())
    names = "active_file", "inactive_file"
    return sum(int(counts.get(f"total_{name}", counts.get(name, 0))) for name in names)


def _numbers(group: Path, *files: str) -> list[int]:
    """Those in whichever of these files exist. "max", for no limit, is left out."""
    words = (word for file in files for word in _text(group / file).split())
    return [int(word) for word in words if word != "max"]


def _text(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
