"""Whether given angles are a local maximum, and the best angles for a row that gives none."""

import math
from dataclasses import dataclass

import numpy as np

import iterations
from harness.compute.atlas_file import shipped_atlas
from harness.compute.jobs import Done
from harness.compute.values import REFUSALS, needs_seconds
from harness.model.case import Case, Problem
from harness.model.errors import refusal_message
from harness.model.messages import Message
from iterations import exact, optimiser

_HESSIAN_NOISE = 1e-5  # of its largest curvature: it comes from differences of gradients
_GRID_POINTS, _ZOOMS = 65, 8


@dataclass(frozen=True)
class OptimalityJob:
    """A question about the angles of one row."""

    case: Case
    seconds: float

    @property
    def forecast(self) -> float:
        p, q, degree = self.case.p, self.case.q, self.case.degree
        gradient = exact.seconds(p, q=q, degree=degree, gradient=True)
        return optimiser.seconds(p, q=q, degree=degree) + (2 * p + 2) * gradient


@dataclass(frozen=True)
class Optimality:
    """The shape of ν around some angles, in the paper's terms."""

    gradient_norm: float
    negative_definite: bool
    gain: float  # of the nearby maximum


def examine_optimality(job: OptimalityJob) -> Done[Optimality]:
    angles, q, degree = (job.case.gamma, job.case.beta), job.case.q, job.case.degree
    if job.forecast > job.seconds:
        return Done(None, needs_seconds(job.forecast, job.case.p))
    try:
        nu, *slopes = iterations.nu_and_gradient(*angles, q=q, degree=degree)
        hessian = optimiser.hessian(*angles, q=q, degree=degree)
        nearby = optimiser.refine(*angles, q=q, degree=degree, hessian=hessian)
    except REFUSALS as error:
        return Done(None, refusal_message(error))
    curvatures = np.linalg.eigvalsh(hessian)
    is_peak = bool(curvatures[-1] < -_HESSIAN_NOISE * np.abs(curvatures).max())
    return Done(Optimality(float(np.linalg.norm(slopes)), is_peak, max(0.0, nearby.nu - nu)))


@dataclass(frozen=True)
class Search:
    """One climb, which serves every row of a problem. It starts each depth from the atlas's."""

    p: int
    problem: Problem

    @property
    def forecast(self) -> float:
        """For the last depth, which costs more than all the others together."""
        q, degree = self.problem.q, self.problem.degree
        stored = shipped_atlas().row(self.p, self.problem)
        if stored and not stored.is_estimate:  # one gradient shows that it has converged
            return exact.seconds(self.p, q=q, degree=degree, gradient=True)
        return optimiser.seconds(self.p, q=q, degree=degree)

    def obstacle(self, *, seconds: float) -> Message:
        if self.forecast > seconds:
            return needs_seconds(self.forecast, self.p)
        try:
            exact.check_fits(self.p, degree=self.problem.degree, gradient=True)
        except iterations.TooLarge as error:
            return refusal_message(error)
        return Message()


@dataclass(frozen=True)
class BestAngles:
    """What a Search found at each depth from 1."""

    cases: tuple[Case, ...]
    values: tuple[float, ...]


def search_angles(search: Search) -> Done[BestAngles]:
    q, degree = search.problem.q, search.problem.degree
    known = shipped_atlas().optima(search.problem)
    try:
        optima = list(optimiser.climb(search.p, q=q, degree=degree, known=known))
    except REFUSALS as error:
        return Done(None, refusal_message(error))
    cases = tuple(Case.of(best.gamma, best.beta, q=q, degree=degree) for best in optima)
    return Done(BestAngles(cases, tuple(best.nu for best in optima)))


def maximum_at_depth_one(problem: Problem) -> float:
    """The global maximum of ν at p=1, from the closed form on ever finer grids.

    With c = cos^D(2γ/√D), ν is √(D/2q) sin(2γ/√D) Im (cos 2β + ic sin 2β)^q. Given γ, the modulus
    of that power falls as β goes to π/4, so its first peak, at β under π/q, is the highest.

    >>> round(maximum_at_depth_one(Problem()) * 2 * math.sqrt(math.e), 12)
    1.0
    """
    q, branching = problem.q, problem.degree and problem.degree - 1
    widest_gamma = min(3.0, math.pi / 4 * math.sqrt(branching or math.inf))
    low, high = np.zeros(2), np.array([widest_gamma, min(math.pi / 4, 2 * math.pi / q)])
    for _ in range(_ZOOMS):
        gamma, beta = np.meshgrid(*np.linspace(low, high, _GRID_POINTS).T)
        if branching:
            turn = 2 * gamma / math.sqrt(branching)
            height = math.sqrt(branching / (2 * q)) * np.sin(turn)
            damping = np.exp(branching / 2 * np.log1p(-np.minimum(np.sin(turn) ** 2, 1 - 1e-16)))
        else:
            height, damping = math.sqrt(2 / q) * gamma, np.exp(-2 * gamma**2)
        values = height * np.abs(((np.cos(2 * beta) + 1j * damping * np.sin(2 * beta)) ** q).imag)
        peak = np.array([gamma.flat[values.argmax()], beta.flat[values.argmax()]])
        step = 3 * (high - low) / _GRID_POINTS
        low, high = np.maximum(peak - step, low), np.minimum(peak + step, high)
    return float(values.max())
