"""One representative of all the angle lists that are the same circuit up to symmetry."""

import math
from dataclasses import replace

from iterations.problem import Problem

_QUARTER_TURN = math.pi / 2


def canonical(problem: Problem) -> Problem:
    """The same ν, with each β and each γ/√D in (−π/4, π/4], and the first nonzero γ positive.

    >>> canonical(Problem.checked([-0.5], [-0.25 + math.pi], 2, None)).beta.round(12).tolist()
    [0.25]
    """
    gamma, beta = problem.gamma.copy(), problem.beta.copy()
    if problem.degree is not None:
        period = _QUARTER_TURN * math.sqrt(problem.degree - 1)
        for layer in range(problem.p):
            turns = _whole_periods(gamma[layer], period)
            gamma[layer] -= turns * period
            if turns * problem.degree % 2:  # leaves a Z on every qubit, which reverses later mixers
                beta[layer:] *= -1
    for layer in range(problem.p):
        turns = _whole_periods(beta[layer], _QUARTER_TURN)
        beta[layer] -= turns * _QUARTER_TURN
        if turns * problem.q % 2:  # leaves an X on every qubit, which reverses earlier phases
            gamma[: layer + 1] *= -1
    if next((angle for angle in gamma if angle), 0) < 0:
        gamma, beta = -gamma, -beta
    return replace(problem, gamma=gamma, beta=beta)


def _whole_periods(angle: float, period: float) -> int:
    return math.ceil(angle / period - 0.5)
