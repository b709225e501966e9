"""Keeping a folder of saved things under its bound, by dropping the least recently used.

Only writing prunes, and only after the folder has grown by a share of its bound: a tally file
gains one byte for each block written. A run that uses the folder leaves a note in it, and nothing
that was used since the oldest running one began is dropped.
"""

import logging
import math
import os
import platform
import re
import sys
import time
import uuid
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_DEFAULT_MEGABYTES = "250"
_BLOCK = 4096  # what the smallest file takes on most disks
_SLACK = 1 / 16  # of the bound: the growth between two prunings, for which each leaves room
_TALLY = "qaoa-audit-tally"
_NOTE = re.compile(r"qaoa-audit-running-(?P<host>[0-9a-f]{8})-(?P<process>\d{1,9})-[0-9a-f]{32}")
# Whether a process on another machine still runs cannot be seen from here.
_LONGEST_RUN_SECONDS = 14 * 24 * 3600

_VERSION = "[0-9a-f]" * 16
_ENTRY = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]{32}\.part)?")
_SIGNATURE = b"qaoa-audit-"
# Release 0.1 kept compiled code in numba's own files.
_NUMBA_FILES = f"*/{_VERSION}/*finite_*/*.nb[ic]"

_log = logging.getLogger("iterations")


@dataclass(frozen=True, order=True)
class _SavedFile:
    """A file that is named as ours are."""

    last_use: float
    size: int
    path: Path


def note_growth(root: Path, size: int) -> None:
    """Record that a file of `size` bytes was added, and prune if it is time."""
    bound = _bound(os.environ.get("QAOA_AUDIT_KEEP_MB") or _DEFAULT_MEGABYTES)
    tally, heading = root / _TALLY, f"{bound}\n".encode()
    with suppress(OSError):
        with tally.open("a+b") as marks:
            marks.write(b"." * (_on_disk(size) // _BLOCK))
            blocks = marks.tell() - len(heading)
            marks.seek(0)
            if marks.readline() == heading and blocks * _BLOCK < _SLACK * bound:
                return
        tally.write_bytes(heading)
        _prune(root, (1 - _SLACK) * bound)


def note_running(root: Path) -> Path | None:
    """Protect what is used from now on, until the file that is returned is removed."""
    note = root / f"qaoa-audit-running-{_host()}-{os.getpid()}-{uuid.uuid4().hex}"
    try:
        root.mkdir(parents=True, exist_ok=True)
        note.touch()
    except OSError:
        return None
    return note


def remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@cache  # so that it warns once
def _bound(megabytes: str) -> int:
    if megabytes.isdecimal():
        return int(megabytes) * 10**6
    _log.warning("QAOA_AUDIT_KEEP_MB is %r, not a whole number, so nothing is dropped", megabytes)
    return sys.maxsize


def _prune(root: Path, target: float) -> None:
    in_use_since = min(_starts_of_runs(root), default=math.inf)
    files = list(_files(root))
    if sum(file.size for file in files) <= target:
        return
    files = sorted(file for file in files if _is_ours(file.path))
    excess = sum(file.size for file in files) - target
    for file in files:
        if excess <= 0 or file.last_use >= in_use_since:
            return
        with suppress(OSError):
            if file.path.stat().st_mtime == file.last_use:  # not used since the listing
                file.path.unlink()
                excess -= file.size
                _remove_empty_folders(root, file.path)


def _files(root: Path) -> Iterator[_SavedFile]:
    entries = (path for path in root.glob(f"{_VERSION}/*") if _ENTRY.fullmatch(path.name))
    for path in *entries, *root.glob(_NUMBA_FILES):
        with suppress(OSError):
            status = path.lstat()
            yield _SavedFile(status.st_mtime, _on_disk(status.st_size), path)


def _is_ours(path: Path) -> bool:
    """Other programs name files by their hashes too, so the name alone is not enough."""
    if path.suffix in (".nbi", ".nbc"):
        return True
    try:
        with path.open("rb") as file:
            start = file.read(len(_SIGNATURE))
    except OSError:
        return False
    return start == _SIGNATURE or (not start and path.suffix == ".part")


def _remove_empty_folders(root: Path, path: Path) -> None:
    for folder in path.relative_to(root).parents[:-1]:
        (root / folder).rmdir()  # raises at the first that is not empty


def _starts_of_runs(root: Path) -> Iterator[float]:
    """Removes the notes of runs that were killed."""
    import psutil

    for path in root.iterdir():
        if note := _NOTE.fullmatch(path.name):
            with suppress(OSError):
                start = path.stat().st_mtime
                is_gone = note["host"] == _host() and not psutil.pid_exists(int(note["process"]))
                if is_gone or start < time.time() - _LONGEST_RUN_SECONDS:
                    path.unlink()
                else:
                    yield start


def _host() -> str:
    return f"{zlib.crc32(platform.node().encode()):08x}"


def _on_disk(size: int) -> int:
    return _BLOCK * max(1, math.ceil(size / _BLOCK))
