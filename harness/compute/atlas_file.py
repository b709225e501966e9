"""The atlas on disk. It is here, and not in `formats`, since the audit's search starts from it."""

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from harness.compute.atlas import Atlas, AtlasRow
from harness.compute.methods import Method, Value
from harness.model.case import Case
from harness.model.errors import BadInput
from harness.model.format_names import ATLAS_FORMAT, ATLAS_VERSION

SHIPPED_PATH = Path(__file__).resolve().parents[1] / "data" / "atlas.json"
MALFORMED = (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError)


@cache
def shipped_atlas() -> Atlas:
    return read_atlas(SHIPPED_PATH)


def read_atlas(path: Path) -> Atlas:
    """Raises BadInput for any other kind of file."""
    document = read_document(path, ATLAS_FORMAT, ATLAS_VERSION)
    try:
        return Atlas(row_from_json(row) for row in document["rows"])
    except MALFORMED as error:
        raise BadInput(f"{path} has a damaged row ({error!r})") from None


def read_document(path: Path, name: str, version: int) -> dict[str, Any]:
    """The JSON in a file that must be of one format and version."""
    try:
        document: dict[str, Any] = json.loads(path.read_bytes())
        found = document["format"], document["version"]
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}") from None
    except MALFORMED:
        found = None, None
    if found[0] != name:
        raise BadInput(f"{path} is not a {name} file")
    if found[1] != version:
        raise BadInput(
            f"{path} is version {found[1]!r} of {name}, and this qaoa-audit reads "
            f"version {version}; upgrade qaoa-audit"
        )
    return document


def row_from_json(row: Mapping[str, Any]) -> AtlasRow:
    """Raises one of MALFORMED."""
    case = Case.of(row["gamma"], row["beta"], q=row["q"], degree=row["degree"])
    value = Value(float(row["nu"]), float(row["error"]), Method(row["method"]))
    sizes = [case.q] if case.degree is None else [case.q, case.degree]
    if not all(isinstance(size, int) and size >= 2 for size in sizes):
        raise ValueError("q and the degree must be whole numbers from 2 up")
    if not 0 < row["p"] == len(case.gamma) == len(case.beta):
        raise ValueError("its angles do not match its depth")
    if not all(map(math.isfinite, (value.nu, value.error, *case.gamma, *case.beta))):
        raise ValueError("it holds a number that is not finite")
    return AtlasRow(case, value)


def atlas_text(atlas: Atlas) -> str:
    """JSON with one line for each row, so that a change to a row is a change to a line."""
    head = json.dumps({"format": ATLAS_FORMAT, "version": ATLAS_VERSION, "convention": "paper"})
    rows = ",\n".join(json.dumps(_row_json(row), separators=(",", ":")) for row in atlas)
    return f'{head[:-1]}, "rows": [\n{rows}\n]}}\n'


def _row_json(row: AtlasRow) -> dict[str, object]:
    return {
        "q": row.case.q,
        "degree": row.case.degree,
        "p": row.case.p,
        "nu": row.value.nu,
        "error": float(f"{row.value.error:.1e}"),
        "method": row.value.method,
        "estimate": row.is_estimate,
        "gamma": row.case.gamma,
        "beta": row.case.beta,
    }
