"""The file of optimised angles: `optimize` writes it and resumes from it, and `audit` reads it."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from harness.model.angle_file import ANGLES_FORMAT, ANGLES_VERSION
from harness.model.conventions import Convention, PhaseLayer
from iterations.optimiser import Optimum


def angles_document(
    optima: Sequence[Optimum], *, q: int, degree: int | None, convention: Convention
) -> dict[str, Any]:
    """`nu` and `gradient_norm` are the paper's in every convention; only the angles convert."""
    rows = []
    for optimum in optima:
        gamma, beta = convention.from_paper(optimum.gamma, optimum.beta, degree=degree)
        rows.append(asdict(optimum) | {"gamma": gamma, "beta": beta})
    return {
        "format": ANGLES_FORMAT,
        "version": ANGLES_VERSION,
        "q": q,
        "degree": degree,
        "convention": str(convention.layer),
        "gamma_scale": convention.gamma_scale,
        "beta_scale": convention.beta_scale,
        "rows": rows,
    }


def saved_optima(path: Path, *, q: int, degree: int | None) -> list[Optimum]:
    """What an earlier run left in `path`. Any other file is refused, as it would be overwritten."""
    if not path.exists():
        return []
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != ANGLES_FORMAT:
            raise KeyError("format")
        version, graph = document["version"], (document["q"], document["degree"])
        optima = _optima(document) if version == ANGLES_VERSION else []
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            f"{path} exists and is not a file that `optimize` wrote; choose another --out"
        ) from None
    if version != ANGLES_VERSION:
        raise ValueError(f"{path} is version {version} of {ANGLES_FORMAT}; upgrade qaoa-audit")
    if graph != (q, degree):
        raise ValueError(
            f"{path} holds angles for q={graph[0]} and degree {graph[1] or 'inf'}; "
            "choose another --out"
        )
    return optima


def _optima(document: dict[str, Any]) -> list[Optimum]:
    convention = Convention(
        PhaseLayer(document["convention"]), document["gamma_scale"], document["beta_scale"]
    )
    optima = []
    for row in document["rows"]:
        gamma, beta = convention.to_paper(row["gamma"], row["beta"], degree=document["degree"])
        if not row["p"] == len(gamma) == len(beta):
            raise ValueError("a row's angles do not match its depth")
        optima.append(Optimum(**row | {"gamma": gamma, "beta": beta}))
    return optima
