"""Angles to evaluate, from any JSON of ours: an angle file, a look-up or an atlas."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.compute.atlas_file import MALFORMED
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.format_names import ANGLES_FORMAT, ANGLES_VERSION, ATLAS_FORMAT, ATLAS_VERSION

_VERSIONS = {ANGLES_FORMAT: ANGLES_VERSION, ATLAS_FORMAT: ATLAS_VERSION}
_NEEDED = ("gamma", "beta", "q", "degree", "convention")
_LARGEST_FILE = 50 * 10**6  # bytes, as for an audit


@dataclass(frozen=True)
class GivenAngles:
    """One set of angles as a file gives them, with what they mean."""

    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    problem: Problem
    convention: Convention


def read_angles(path: Path) -> list[GivenAngles]:
    """At least one set. Raises BadInput for a file that leaves their meaning open."""
    foreign = (
        f"{path} is not an angle file, as `optimize --out` and `angles --json` write; "
        "`audit` reads other tables"
    )
    try:
        with path.open("rb") as stream:
            document = json.loads(stream.read(_LARGEST_FILE))
        name, version = document.get("format"), document.get("version")
        expected = _VERSIONS.get(name)
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}") from None
    except MALFORMED:
        raise BadInput(foreign) from None
    if name is not None and expected is None:
        raise BadInput(foreign)
    if expected is not None and version != expected:
        raise BadInput(
            f"{path} is version {version!r} of {name}, and this qaoa-audit reads "
            f"version {expected}; upgrade qaoa-audit"
        )
    try:
        sets = [_given(entry) for entry in _entries(document)]
    except BadInput as error:
        raise BadInput(f"{path} cannot be used: {error}") from None
    except MALFORMED:
        raise BadInput(foreign) from None
    if not sets:
        raise BadInput(f"{path} holds no angles")
    return sets


def _entries(document: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """What is said above the rows holds for each."""
    for part in document.get("searches", [document]):
        about = {key: part[key] for key in part if key not in ("p", "gamma", "beta")}
        yield from (about | row for row in part.get("rows", [part]))


def _given(entry: Mapping[str, Any]) -> GivenAngles:
    if missing := [key for key in _NEEDED if key not in entry]:
        raise BadInput(f"it does not state {', '.join(missing)}")
    q, degree, gamma, beta = entry["q"], entry["degree"], entry["gamma"], entry["beta"]
    if not all(type(size) is int and size >= 2 for size in (q, 2 if degree is None else degree)):
        raise BadInput("q and the degree must be whole numbers from 2 up, or null for the degree")
    if not all(isinstance(angles, list) and all(map(_is_real, angles)) for angles in (gamma, beta)):
        raise BadInput("gamma and beta must be lists of finite numbers")
    if not 0 < len(gamma) == len(beta) == entry.get("p", len(gamma)):
        raise BadInput("a row's angles do not match its depth")
    if entry["convention"] not in list(PhaseLayer):
        raise BadInput(f"its convention is none of {', '.join(PhaseLayer)}")
    scales = entry.get("gamma_scale", 1.0), entry.get("beta_scale", 1.0)
    convention = Convention(PhaseLayer(entry["convention"]), *scales)
    if degree is None and convention.layer in (PhaseLayer.CUT, PhaseLayer.PAULI):
        raise BadInput(f"the '{convention.layer}' convention has no limit at infinite degree")
    return GivenAngles(tuple(gamma), tuple(beta), Problem(q, degree), convention)


def _is_real(number: Any) -> bool:
    return type(number) in (int, float) and math.isfinite(number)
