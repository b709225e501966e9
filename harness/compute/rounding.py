"""How far the rounding of the angles can move ν towards a claim.

Three estimates, each dearer and tighter than the last. The next is made only if the verdict still
hangs on it, so that rows with sixteen-digit angles, or that hold as printed, cost one value.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import iterations
from iterations import exact

# Ceilings on any |∂ν/∂θ| over q, and on the mean |∂²ν/∂θ∂θ'| over q². At p=1, ν is a polynomial of
# degree q in exp(2iβ) and under 1, which gives 2 and 4; the tests sample other depths.
SLOPE_CEILING = 4.0
CURVATURE_CEILING = 4.0
_VALUE_STEP = 1e-7  # of a forward difference; its error in a slope is about 1e-6
_GRADIENT_STEP = 1e-4

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Reach:
    at_least: float
    at_most: float
    basis: str  # "ceiling", "gradient" or "hessian"

    def decides(self, gaps: Sequence[float]) -> bool:
        return not any(self.at_least < gap <= self.at_most for gap in gaps)


def reach(
    angles: Sequence[float],
    rounding: Sequence[float],
    *,
    q: int,
    degree: int | None,
    direction: float,
    gaps: Sequence[float],
    seconds: float,
) -> Reach:
    """The largest change of direction·ν with each angle (γ, then β) moved within its rounding."""
    point, box = np.array(angles), np.array(rounding)
    found = Reach(0.0, SLOPE_CEILING * q * float(box.sum()), "ceiling")
    finer = _finer_reaches(point, box, q=q, degree=degree, direction=direction, seconds=seconds)
    with suppress(StopIteration, ValueError):  # out of time, or a derivative was refused
        while not found.decides(gaps):
            found = next(finer)
    return found


def _finer_reaches(
    point: Vector, box: Vector, *, q: int, degree: int | None, direction: float, seconds: float
) -> Iterator[Reach]:
    gradient_at, cost = _gradient_method(len(point) // 2, q=q, degree=degree)
    if cost > seconds:
        return
    width, slope = float(box.sum()), direction * gradient_at(point)
    linear = float(np.abs(slope) @ box)
    second_order = CURVATURE_CEILING * q**2 * width**2 / 2
    yield Reach(max(0.0, linear - second_order), linear + second_order, "gradient")
    moving = np.flatnonzero(box)
    if cost * (1 + len(moving)) > seconds:
        return
    steps = _GRADIENT_STEP * np.eye(len(point))[moving]
    slopes = np.array([direction * gradient_at(point + step) for step in steps])
    hessian = (slopes - slope)[:, moving] / _GRADIENT_STEP
    rise = quadratic_rise(slope[moving], (hessian + hessian.T) / 2, box[moving])
    rise *= 1 + min(2 * q * width, 2.0)  # the third order, relative to the first two
    yield Reach(rise, rise, "hessian")


def quadratic_rise(slope: Vector, hessian: Vector, box: Vector) -> float:
    """A tight ceiling on slope·d + d·hessian·d/2 over |d| ≤ box.

    The concave part is maximised, so that near a peak the rise is no more than the way to the top.

    >>> round(quadratic_rise(np.array([0.1]), np.array([[-1.0]]), np.array([5.0])), 9)
    0.005
    """
    from scipy.optimize import minimize

    slope, hessian = slope * box, hessian * np.outer(box, box)
    size = float(np.abs(slope).sum() + np.abs(hessian).sum()) or 1.0
    curvatures, axes = np.linalg.eigh(hessian / size)
    concave = (axes * np.minimum(curvatures, 0)) @ axes.T
    convex = (axes * np.maximum(curvatures, 0)) @ axes.T
    slope = slope / size

    def fall(step: Vector) -> tuple[float, Vector]:
        return -float(slope @ step + step @ concave @ step / 2), -(slope + concave @ step)

    bounds = [(-1.0, 1.0)] * len(box)
    step = minimize(fall, np.zeros(len(box)), jac=True, bounds=bounds, tol=1e-12).x
    depth, tangent = fall(step)
    shortfall = float(np.abs(tangent).sum() + tangent @ step)  # a concave function lies below it
    return size * (shortfall - depth + float(np.abs(convex).sum()) / 2)


def _gradient_method(
    p: int, *, q: int, degree: int | None
) -> tuple[Callable[[Vector], Vector], float]:
    """Reverse mode where it fits in memory, else differences of values; and the cost of one."""

    def value(at: Vector) -> float:
        return iterations.nu(at[:p], at[p:], q=q, degree=degree)

    def by_differences(at: Vector) -> Vector:
        moved = [value(at + step) for step in _VALUE_STEP * np.eye(2 * p)]
        return np.asarray((np.array(moved) - value(at)) / _VALUE_STEP)

    def by_reverse_mode(at: Vector) -> Vector:
        _, d_gamma, d_beta = iterations.nu_and_gradient(at[:p], at[p:], q=q, degree=degree)
        return np.concatenate([d_gamma, d_beta])

    try:
        exact.check_fits(p, degree=degree, gradient=True)
    except iterations.TooLarge:
        return by_differences, (2 * p + 1) * exact.seconds(p, q=q, degree=degree)
    return by_reverse_mode, exact.seconds(p, q=q, degree=degree, gradient=True)
