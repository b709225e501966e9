"""What produced a result. It names no directory and no host, so a report can be published."""

import json
import os
import platform
import re
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path, PureWindowsPath

from harness import __version__

_LIBRARIES = ("numpy", "numba", "scipy", "mpmath", "python-flint", "qiskit", "qiskit-aer")
_CHECKOUT = Path(__file__).resolve().parents[2]
_ROOTED_PATH = re.compile(r"(--[\w-]+=)?((?:[/\\~]|\.\.[/\\]|[A-Za-z]:[/\\]).*)")
_ADDRESS = re.compile(r"\w+://\S+")


@dataclass(frozen=True)
class Provenance:
    """When, how and on what a result was made."""

    date: str
    command: str
    commit: str | None
    versions: Mapping[str, str | None]  # None for a library that is not installed
    machine: str


def provenance(*, arguments: Sequence[str] | None = None) -> Provenance:
    """That of this very call, unless `arguments` give another."""
    return Provenance(
        date=datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        command=command_line(sys.argv[1:] if arguments is None else arguments),
        commit=_commit(),
        versions={
            "qaoa-audit": __version__,
            "python": platform.python_version(),
            **{name: _version(name) for name in _LIBRARIES},
        },
        machine=f"{_processor()}, {_cores()} cores, {platform.system()} {platform.machine()}",
    )


def command_line(arguments: Sequence[str]) -> str:
    """The call, with each path that leads out of the working directory cut to its last name.

    >>> command_line(["audit", "/home/me/my table.csv", "--out=/srv/report", "--beta", "pi/8"])
    "qaoa-audit audit 'my table.csv' --out=report --beta pi/8"
    """
    return shlex.join(["qaoa-audit", *map(_without_places, arguments)])


def _without_places(argument: str) -> str:
    argument = _ADDRESS.sub("ADDRESS", argument)
    match = _ROOTED_PATH.fullmatch(argument)
    if match and (" " not in argument or os.path.exists(match[2])):
        return (match[1] or "") + PureWindowsPath(match[2]).name  # splits at either slash
    if " " in argument:  # a command inside the command
        return " ".join(map(_without_places, argument.split(" ")))
    return argument


def _version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _commit() -> str | None:
    if (_CHECKOUT / ".git").exists():
        try:
            commit = _git("rev-parse", "--short=12", "HEAD")
            edits = _git("status", "--porcelain", "--", "iterations", "reference", "harness")
        except (OSError, subprocess.SubprocessError):
            return None
        return commit + ("-modified" if edits else "")
    try:  # pip records the commit of an install from a git URL
        origin = metadata.distribution("qaoa-audit").read_text("direct_url.json")
        return str(json.loads(origin or "{}")["vcs_info"]["commit_id"])[:12]
    except (metadata.PackageNotFoundError, KeyError, ValueError):
        return None


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(_CHECKOUT), *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=10)
    return done.stdout.strip()


def _processor() -> str:
    try:
        match = re.search(r"model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text())
    except OSError:
        match = None
    return match[1].strip() if match else platform.processor() or "unknown processor"


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
