"""The file of optimised angles: `optimize` writes it and resumes from it, and `audit` reads it."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from harness.compute.optima import Optima
from harness.formats.provenance import provenance_json
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.format_names import ANGLES_FORMAT, ANGLES_VERSION
from harness.model.messages import Message, Setting
from harness.support.provenance import Provenance
from iterations.optimiser import Optimum

_ANOTHER_FILE = Message("choose another ", Setting("out"))
_MALFORMED = (ValueError, KeyError, TypeError, OverflowError, RecursionError)


def angles_json(optima: Optima, convention: Convention, origin: Provenance) -> dict[str, Any]:
    """`nu` and `gradient_norm` are the paper's in every convention; only the angles convert."""
    degree, rows = optima.problem.degree, []
    for optimum in optima.rows:
        gamma, beta = convention.from_paper(optimum.gamma, optimum.beta, degree=degree)
        rows.append(asdict(optimum) | {"gamma": gamma, "beta": beta})
    return {
        "format": ANGLES_FORMAT,
        "version": ANGLES_VERSION,
        "q": optima.problem.q,
        "degree": degree,
        "convention": str(convention.layer),
        "gamma_scale": convention.gamma_scale,
        "beta_scale": convention.beta_scale,
        "rows": rows,
        "provenance": provenance_json(origin),
    }


def optimum_json(optima: Optima, convention: Convention, origin: Provenance) -> dict[str, Any]:
    """The angle file, with the keys of its deepest row at the top."""
    document = angles_json(optima, convention, origin)
    about = {"fraction": optima.fraction, "optimum": "local", "reused": optima.reused}
    return {**document["rows"][-1], **about, **document}


def saved_optima(path: Path, problem: Problem) -> list[Optimum]:
    """What an earlier run left in `path`. Any other file is refused, as it would be overwritten."""
    if not path.exists():
        return []
    foreign = BadInput(f"{path} exists and is not a file that `optimize` wrote; ", _ANOTHER_FILE)
    try:
        document = json.loads(path.read_bytes())
        name, version = document["format"], document["version"]
    except (*_MALFORMED, IsADirectoryError):
        raise foreign from None
    if name != ANGLES_FORMAT:
        raise foreign
    if version != ANGLES_VERSION:
        raise BadInput(
            f"{path} is version {version!r} of {ANGLES_FORMAT}, and this qaoa-audit reads "
            f"version {ANGLES_VERSION}; upgrade qaoa-audit, or ",
            _ANOTHER_FILE,
        )
    try:
        theirs = Problem(document["q"], document["degree"])
        convention = Convention(
            PhaseLayer(document["convention"]), document["gamma_scale"], document["beta_scale"]
        )
        optima = [_optimum(row, convention, theirs.degree) for row in document["rows"]]
    except _MALFORMED:
        raise foreign from None
    if theirs != problem:
        raise BadInput(f"{path} holds angles for {theirs}; ", _ANOTHER_FILE)
    return optima


def _optimum(row: Mapping[str, Any], convention: Convention, degree: int | None) -> Optimum:
    gamma, beta = convention.to_paper(row["gamma"], row["beta"], degree=degree)
    if not 0 < row["p"] == len(gamma) == len(beta):
        raise BadInput("a row's angles do not match its depth")
    if not all(map(math.isfinite, [row["nu"], row["gradient_norm"], *gamma, *beta])):
        raise BadInput("a row holds a number that is not finite")
    return Optimum(len(gamma), row["nu"], gamma, beta, row["gradient_norm"], bool(row["converged"]))
