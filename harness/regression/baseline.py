"""The baseline file."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.model.case import Case
from harness.support.files import replace_file

FORMAT, VERSION = "qaoa-audit-baseline", 1
IN_WHEEL = Path(__file__).with_name("baseline.json")
IN_CHECKOUT = Path(__file__).parents[2] / "reports" / "baseline.json"


@dataclass(frozen=True)
class Entry:
    case: Case
    expected: float  # from a reference
    origin: str
    nu: float  # from the kernel, when the baseline was made
    error: float  # |nu − expected|


@dataclass(frozen=True)
class Timing:
    case: Case
    ratio: float  # seconds for one value / seconds for the calibration loop


@dataclass(frozen=True)
class Baseline:
    kernel: str
    entries: tuple[Entry, ...]
    timings: tuple[Timing, ...]
    provenance: dict[str, Any]


def default_path() -> Path:
    return IN_WHEEL if IN_WHEEL.exists() else IN_CHECKOUT


def read(path: Path) -> Baseline:
    try:
        document = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise ValueError(f"there is no baseline at {path}; make one with --update") from None
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is not a baseline: it is not JSON ({error})") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'{path} is not a baseline: its "format" is not "{FORMAT}"')
    if document.get("version") != VERSION:
        raise ValueError(
            f"{path} has version {document.get('version')} of the baseline format, and this "
            f"qaoa-audit reads version {VERSION}: upgrade qaoa-audit"
        )
    try:
        return Baseline(
            str(document["kernel"]),
            tuple(map(_entry, document["cases"])),
            tuple(Timing(Case.from_json(t), _ratio(t)) for t in document["speed"]),
            document["provenance"],
        )
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ValueError(
            f"the baseline {path} is damaged: {cause}; restore it, or delete it and use --update"
        ) from None


def write(baseline: Baseline, path: Path) -> None:
    """One case a line, so that a diff shows which ones changed."""
    head = {
        "format": FORMAT,
        "version": VERSION,
        "kernel": baseline.kernel,
        "provenance": baseline.provenance,
    }
    lists = {
        "speed": [{"ratio": t.ratio} | t.case.to_json() for t in baseline.timings],
        "cases": [
            {"nu": e.nu, "error": e.error, "expected": e.expected, "origin": e.origin}
            | e.case.to_json()
            for e in baseline.entries
        ],
    }
    parts = [f'"{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, rows in lists.items():
        lines = ",".join(f"\n    {json.dumps(row, allow_nan=False)}" for row in rows)
        parts.append(f'"{key}": [{lines}\n  ]')
    replace_file(path, "{\n  " + ",\n  ".join(parts) + "\n}\n")


def _entry(row: dict[str, Any]) -> Entry:
    expected, nu, error = (_number(row, key) for key in ("expected", "nu", "error"))
    return Entry(Case.from_json(row), expected, str(row["origin"]), nu, error)


def _ratio(row: dict[str, Any]) -> float:
    if (ratio := _number(row, "ratio")) <= 0:
        raise ValueError(f'"ratio" is {ratio}, which is not positive')
    return ratio


def _number(row: dict[str, Any], key: str) -> float:
    if type(row[key]) not in (int, float) or not math.isfinite(row[key]):
        raise ValueError(f'"{key}" is {row[key]!r}, which is not a finite number')
    return float(row[key])
