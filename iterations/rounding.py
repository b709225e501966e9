"""How far rounding can have moved an exact iteration's ν. An estimate, and no bound."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from iterations.problem import Problem, Reals

_ULP = 2.0**-52
# Past this, a value is refused rather than returned.
LARGEST_ERROR = 1e-8
# Past this error in an exponent, reruns can agree with each other and all be wrong.
_LARGEST_EXPONENT_ERROR = 1e-6
_RERUNS, _RERUN_MARGIN = 2, 30


class BeyondPrecision(ValueError):
    """The angles are so large that rounding would spoil the value."""


def checked_error(
    problem: Problem, value: float, evaluate: Callable[[Problem], float], *, enough: float
) -> float:
    """The error of `value`: from a formula, or measured if the formula gives more than `enough`.

    The formula is for the worst case, in which large angles nearly cancel. Reruns at angles a few
    ulps away round differently, and so show how much is really lost.
    """
    gamma = _effective_gamma(problem)
    strength = 1 + float(gamma @ gamma)
    # Dividing by √D rounds the angle itself, which matters when it is many periods long.
    turns = float(np.abs(problem.gamma).sum())
    base = 2 * _ULP * (problem.p + problem.q)
    error = base * (strength + turns) * math.sqrt(strength)
    if error > enough and _ULP * strength < _LARGEST_EXPONENT_ERROR:
        moves = (abs(evaluate(_nudged(problem, seed)) - value) for seed in range(_RERUNS))
        error = base * (strength + turns) + _RERUN_MARGIN * sum(moves)
    if not (error <= LARGEST_ERROR and math.isfinite(value)):
        raise BeyondPrecision(
            f"double precision cannot give ν to {LARGEST_ERROR:g} with γ as large as "
            f"{np.abs(problem.gamma).max():g} at q={problem.q}; check the angle convention, "
            "or use the mpmath method"
        )
    return error


def _effective_gamma(problem: Problem) -> Reals:
    """At finite degree γ is periodic, and only its distance from a whole period couples."""
    if problem.degree is None:
        return problem.gamma
    root = math.sqrt(problem.degree - 1)
    return root / 2 * np.sin(2 * problem.gamma / root)


def _nudged(problem: Problem, seed: int) -> Problem:
    ulps = np.random.default_rng(seed).choice([-3, -2, -1, 1, 2, 3], size=(2, problem.p))
    gamma, beta = np.array([problem.gamma, problem.beta]) * (1 + _ULP * ulps)
    return replace(problem, gamma=gamma, beta=beta)
