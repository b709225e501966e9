"""The exact iterations at any degree: their values, their rounding errors and their costs."""

import math
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from iterations.problem import Complexes, Problem, Reals, TooLarge, checked_graph

# Indices are 64-bit integers; no machine comes near these.
_DEEPEST_INFINITE, _DEEPEST_FINITE = 36, 28


def nu(gamma: ArrayLike, beta: ArrayLike, *, q: int = 2, degree: int | None = None) -> float:
    return estimate(gamma, beta, q=q, degree=degree)[0]


def estimate(
    gamma: ArrayLike, beta: ArrayLike, *, q: int = 2, degree: int | None = None
) -> tuple[float, float]:
    problem = Problem.checked(gamma, beta, q, degree)
    return _iteration(problem).nu(problem), 1e-13


def nu_and_gradient(
    gamma: ArrayLike, beta: ArrayLike, *, q: int = 2, degree: int | None = None
) -> tuple[float, Reals, Reals]:
    problem = Problem.checked(gamma, beta, q, degree)
    return _iteration(problem).nu_and_gradient(problem)


def g_matrix(gamma: ArrayLike, beta: ArrayLike, *, q: int = 2) -> Complexes:
    problem = Problem.checked(gamma, beta, q, None)
    return _iteration(problem).g_matrix(problem)


def seconds(p: int, *, q: int = 2, degree: int | None = None, gradient: bool = False) -> float:
    if p > (_DEEPEST_INFINITE if degree is None else _DEEPEST_FINITE):
        return math.inf
    return (2e-4 * p + (3e-10 * 3**p if degree is None else 4e-9 * 4**p)) * (4 if gradient else 1)


def memory(p: int, *, q: int = 2, degree: int | None = None, gradient: bool = False) -> int:
    from iterations.finite.storage import memory_needed

    return 1 << 20 if degree is None else memory_needed(p, gradient=gradient)


def _iteration(problem: Problem) -> ModuleType:
    if math.isinf(seconds(problem.p, degree=problem.degree)):
        raise TooLarge(f"p={problem.p} is past the reach of the exact sum")
    if problem.degree is None:
        from iterations.infinite import iteration as infinite

        return infinite
    from iterations.finite import iteration as finite

    return finite
