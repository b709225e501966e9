"""The baseline file."""

import json
import math
from pathlib import Path
from typing import Any

from harness.formats.cases import case_from_json, case_json
from harness.formats.provenance import provenance_json
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.support.files import replace_file
from harness.support.provenance import provenance
from harness.verification.kernels.parts import Extra
from harness.verification.regression.baseline import Baseline, BaselineSpeed, BaselineValue

FORMAT, VERSION = "qaoa-audit-baseline", 2  # 2 adds the cases of a gradient or of G
_UPDATE = Setting("update", True)


def read_baseline(path: Path) -> Baseline:
    try:
        document = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise BadInput(f"there is no baseline at {path}; make one with ", _UPDATE) from None
    except OSError as error:
        raise BadInput(f"the baseline {path} cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{path} is not a baseline: it is not JSON ({error})") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise BadInput(f'{path} is not a baseline: its "format" is not "{FORMAT}"')
    if document.get("version") not in (1, VERSION):
        raise BadInput(
            f"{path} has version {document.get('version')} of the baseline format, and this "
            f"qaoa-audit reads up to version {VERSION}: upgrade qaoa-audit"
        )
    try:
        return Baseline(
            str(document["kernel"]),
            tuple(map(_value, document["cases"])),
            tuple(map(_speed, document["speed"])),
        )
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise BadInput(
            f"the baseline {path} is damaged: {cause}; restore it, or delete it and use ", _UPDATE
        ) from None


def write_baseline(baseline: Baseline, path: Path) -> None:
    """One case a line, so that a diff shows which ones changed."""
    head = {
        "format": FORMAT,
        "version": VERSION if any(value.extra for value in baseline.values) else 1,
        "kernel": baseline.kernel,
        "provenance": provenance_json(provenance()),
    }
    lists = {
        "speed": [{"ratio": each.ratio} | case_json(each.case) for each in baseline.speeds],
        "cases": [
            value_json(each) | case_json(each.case) | _further_json(each)
            for each in baseline.values
        ],
    }
    parts = [f'"{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, rows in lists.items():
        lines = ",".join(f"\n    {json.dumps(row, allow_nan=False)}" for row in rows)
        parts.append(f'"{key}": [{lines}\n  ]')
    replace_file(path, "{\n  " + ",\n  ".join(parts) + "\n}\n")


def value_json(value: BaselineValue) -> dict[str, Any]:
    numbers = {key: getattr(value, key) for key in ("nu", "error", "expected", "origin")}
    return numbers | ({"extra": value.extra.value} if value.extra else {})


def _further_json(value: BaselineValue) -> dict[str, Any]:
    return {"further": value.further} if value.extra else {}


def _value(row: dict[str, Any]) -> BaselineValue:
    expected, nu, error = (_number(row, key) for key in ("expected", "nu", "error"))
    case, extra = case_from_json(row), Extra(row["extra"]) if "extra" in row else None
    further = tuple(
        None if number is None else _number({"further": number}, "further")
        for number in (row["further"] if extra else ())
    )
    if extra and len(further) != extra.size(case.p):
        raise ValueError(f'"further" has {len(further)} numbers at p={case.p}')
    return BaselineValue(case, expected, str(row["origin"]), nu, error, extra, further)


def _speed(row: dict[str, Any]) -> BaselineSpeed:
    if (ratio := _number(row, "ratio")) <= 0:
        raise ValueError(f'"ratio" is {ratio}, which is not positive')
    return BaselineSpeed(case_from_json(row), ratio)


def _number(row: dict[str, Any], key: str) -> float:
    if type(row[key]) not in (int, float) or not math.isfinite(row[key]):
        raise ValueError(f'"{key}" is {row[key]!r}, which is not a finite number')
    return float(row[key])
