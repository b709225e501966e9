"""Whether given angles are a local maximum, and the best angles for a row that gives none."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

import iterations
from harness.compute.values import seconds_flag
from harness.model.case import Case
from iterations import exact, optimiser

_HESSIAN_NOISE = 1e-5  # of its largest curvature: it comes from differences of gradients


def optimality(case: Case, *, seconds: float) -> dict[str, Any]:
    """`gradient_norm`, `negative_definite` and `gain` in the paper's terms; or only `skipped`."""
    p, angles = len(case.gamma), (case.gamma, case.beta)
    graph: dict[str, Any] = {"q": case.q, "degree": case.degree}
    cost = optimiser.seconds(p, **graph) + (2 * p + 2) * exact.seconds(p, **graph, gradient=True)
    if cost > seconds:
        return {"skipped": _needs(cost)}
    try:
        nu, *slopes = iterations.nu_and_gradient(*angles, **graph)
        curvatures = np.linalg.eigvalsh(optimiser.hessian(*angles, **graph))
        nearby = optimiser.refine(*angles, **graph)
    except ValueError as error:
        return {"skipped": str(error)}
    return {
        "gradient_norm": float(np.linalg.norm(slopes)),
        "negative_definite": bool(curvatures[-1] < -_HESSIAN_NOISE * np.abs(curvatures).max()),
        "gain": max(0.0, nearby.nu - nu),
    }


@dataclass(frozen=True)
class Search:
    """One climb from p=1 serves every row of a kind of graph."""

    p: int
    q: int
    degree: int | None


def search_seconds(search: Search) -> float:
    """The forecast for the last depth, which costs more than all the others together."""
    return optimiser.seconds(search.p, q=search.q, degree=search.degree)


def search_refusal(search: Search, *, seconds: float) -> str | None:
    """Why this search cannot be made."""
    if search_seconds(search) > seconds:
        return _needs(search_seconds(search))
    try:
        exact.check_fits(search.p, degree=search.degree, gradient=True)
    except ValueError as error:
        return str(error)
    return None


def best_angles(search: Search) -> dict[str, Any]:
    """`optima`: ν, γ and β at each depth from 1; or only `skipped`."""
    try:
        optima = list(optimiser.climb(search.p, q=search.q, degree=search.degree))
    except ValueError as error:
        return {"skipped": str(error)}
    return {"optima": [{"nu": o.nu, "gamma": o.gamma, "beta": o.beta} for o in optima]}


def _needs(seconds: float) -> str:
    return "is past the exact sum" if math.isinf(seconds) else f"needs {seconds_flag(seconds)}"
