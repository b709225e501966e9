"""Local maxima of ν by L-BFGS, climbing one depth at a time from p=1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from iterations import exact
from iterations.execution_settings import current, execution
from iterations.problem import Problem, Reals, checked_graph
from iterations.rounding import BeyondPrecision
from iterations.runtime.libraries import load
from iterations.symmetries import canonical

CONVERGED_GRADIENT = 1e-6  # what is left to gain is then about 1e-12
_AIMED_GRADIENT = 1e-7  # a little further, and ν changes by less than its rounding
_MOST_GRADIENTS = 1000
_SAME_VALUE = 1e-10  # a restart that gains less has found a copy of the same maximum
_HESSIAN_STEP = 1e-7  # balances the one-sided difference against the gradient's rounding


@dataclass(frozen=True)
class Optimum:
    """The best point of a local search, in the paper's convention and in canonical form."""

    p: int
    nu: float
    gamma: list[float]
    beta: list[float]
    gradient_norm: float
    converged: bool


def climb(
    p: int,
    *,
    q: int = 2,
    degree: int | None = None,
    restarts: int = 0,
    seed: int = 0,
    known: Sequence[Optimum] = (),
) -> Iterator[Optimum]:
    """The optimum of each depth from 1 to p. Each starts from the last one's angles, stretched.

    `restarts` more searches at each depth start from seeded perturbations of that. A depth that is
    in `known` starts from its own angles.
    """
    q, degree = checked_graph(q, degree)
    if p < 1 or restarts < 0 or seed < 0:
        raise ValueError("p must be at least 1, and restarts and seed must not be negative")
    exact.check_fits(p, degree=degree, gradient=True)
    starts = {optimum.p: (optimum.gamma, optimum.beta) for optimum in known}
    store, last = current().store, None
    for depth in range(1, p + 1):
        if depth in starts:
            start = Problem.checked(*starts[depth], q, degree)
        else:
            start = _stretched(last, q, degree) if last else _best_of_grid(q, degree)
        key = ["optimum", q, degree, restarts, seed, _joined(start).tolist()]
        if store and (saved := store.load(key)):
            last = Optimum(**saved)
        else:
            last = _best_search(start, last, restarts, np.random.default_rng([seed, depth]))
            if store:
                store.save(key, asdict(last))
        yield last


def refine(gamma: ArrayLike, beta: ArrayLike, *, q: int = 2, degree: int | None = None) -> Optimum:
    """The local maximum that lies uphill of these angles."""
    return _search(Problem.checked(gamma, beta, q, degree))


def hessian(gamma: ArrayLike, beta: ArrayLike, *, q: int = 2, degree: int | None = None) -> Reals:
    """Second derivatives, γ's first, to about five digits, from 2p + 1 gradients."""
    problem = Problem.checked(gamma, beta, q, degree)
    angles = _joined(problem)
    points = angles + _HESSIAN_STEP * np.eye(len(angles))
    rows = np.array([_value_and_slope(problem, point)[1] for point in points])
    rows = (rows - _value_and_slope(problem, angles)[1]) / _HESSIAN_STEP
    return (rows + rows.T) / 2


def seconds(p: int, *, q: int = 2, degree: int | None = None) -> float:
    """A forecast for one search."""
    return _usual_gradients(p) * exact.seconds(p, q=q, degree=degree, gradient=True)


def _usual_gradients(p: int) -> int:
    return 10 + 3 * p


def _best_search(
    start: Problem, shallower: Optimum | None, restarts: int, random: np.random.Generator
) -> Optimum:
    def perturbed(angles: Reals, size: float) -> Problem:
        spread = size * np.repeat(np.abs(angles).reshape(2, -1).mean(axis=1), start.p)
        return _at(start, angles + random.normal(scale=spread))

    starts = [perturbed(_joined(start), random.uniform(0.1, 1)) for _ in range(restarts)]
    best = _search(start)
    if shallower and best.nu < shallower.nu:
        # An idle layer gives the shallower value, so stretching led astray.
        starts.append(perturbed(np.array([*shallower.gamma, 0, *shallower.beta, 0]), 0.01))
    for other in map(_search, starts):
        if other.nu > best.nu + _SAME_VALUE:
            best = other
    return best


class _Arrived(Exception):
    """SciPy stops on the gradient's largest entry; we stop on its length."""


def _search(start: Problem) -> Optimum:
    load("scipy.linalg", "scipy.optimize", job="the optimiser", working_megabytes=70)

    from scipy.optimize import minimize
    from threadpoolctl import threadpool_limits

    # L-BFGS begins with a step of length 1, which in radians would leave the basin.
    unit, report = 0.1 / math.sqrt(start.q), current().progress
    visited: list[tuple[float, float, Reals]] = []

    def loss(steps: Reals) -> tuple[float, Reals]:
        done = 1 - math.exp(-2 * len(visited) / _usual_gradients(start.p))
        label = f"p={start.p}, step {len(visited) + 1}"
        label += f", gradient {visited[-1][1]:.0e}" if visited else ""
        angles = _joined(start) + unit * steps
        with execution(progress=lambda *_: report(label, min(done, 0.99))):
            value, slope = _value_and_slope(start, angles)
        visited.append((value, float(np.linalg.norm(slope)), angles))
        if visited[-1][1] < _AIMED_GRADIENT and value > max(v[0] for v in visited) - _SAME_VALUE:
            raise _Arrived
        return -value, -unit * slope

    options: Any = {"maxcor": 100, "ftol": 0, "gtol": 0, "maxfun": _MOST_GRADIENTS}
    try:
        # The matrices are tiny, and idle BLAS threads would spin on the kernels' cores.
        with threadpool_limits(1):
            minimize(loss, np.zeros(2 * start.p), jac=True, method="L-BFGS-B", options=options)
    except (_Arrived, BeyondPrecision):  # on a plateau, a line search can run off to huge angles
        if not visited:
            raise
    report("", 1.0)
    highest = max(value for value, _, _ in visited)
    summit = [point for point in visited if point[0] > highest - _SAME_VALUE]
    value, norm, angles = min(summit, key=lambda point: point[1])
    found = canonical(_at(start, angles))
    return Optimum(
        found.p, value, found.gamma.tolist(), found.beta.tolist(), norm, norm < CONVERGED_GRADIENT
    )


def _best_of_grid(q: int, degree: int | None) -> Problem:
    widest = 2.0 if degree is None else min(2.0, math.pi / 4 * math.sqrt(degree - 1))
    grid = product(np.linspace(0, widest, 12)[1:-1], np.geomspace(0.1 / q, math.pi / 4, 12))
    gamma, beta = max(grid, key=lambda point: exact.nu([point[0]], [point[1]], q=q, degree=degree))
    return Problem.checked([gamma], [beta], q, degree)


def _stretched(last: Optimum, q: int, degree: int | None) -> Problem:
    old, new = np.linspace(0, 1, last.p), np.linspace(0, 1, last.p + 1)
    return Problem(np.interp(new, old, last.gamma), np.interp(new, old, last.beta), q, degree)


def _joined(problem: Problem) -> Reals:
    return np.concatenate([problem.gamma, problem.beta])


def _at(problem: Problem, angles: Reals) -> Problem:
    return replace(problem, gamma=angles[: problem.p], beta=angles[problem.p :])


def _value_and_slope(problem: Problem, angles: Reals) -> tuple[float, Reals]:
    gamma, beta = np.split(angles, 2)
    value, *slopes = exact.nu_and_gradient(gamma, beta, q=problem.q, degree=problem.degree)
    return value, np.concatenate(slopes)
