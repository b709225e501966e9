"""Trials of a gradient: against the references' derivatives, the laws, and the values nearby."""

import math
from collections.abc import Iterator
from functools import cache, partial
from random import Random

from harness.model.case import Case
from harness.verification.checks import laws
from harness.verification.checks.check import Expected, Trial
from harness.verification.checks.expectations import reference_value
from harness.verification.checks.graph_circuit import cut_slopes
from harness.verification.checks.graph_sampling import fitting, shuffled, weighted
from harness.verification.checks.sampling import EVERY_Q, any_degree, generic, schedule, within
from harness.verification.kernels.contract import Contract, Takes
from harness.verification.kernels.graph_case import AnyCase, GraphCase
from harness.verification.kernels.parts import Extra, Part

_SPECIAL_ANGLES = (
    ((0.0,), (0.0,)),
    ((0.0, 0.6), (0.5, 0.0)),
    ((0.4, 0.0), (0.0, 0.3)),
    ((0.4, -0.7), (math.pi / 4, math.pi / 2)),
    ((0.4, 0.4), (math.pi / 2, 0.4)),
    ((1e-8, 2.1), (7.3, -0.2)),
)
_STEP = 2**-10
# Of sixth order: at q=7 a quotient of four values is itself off by 2e-7.
_STENCIL = {-3: -1 / 60, -2: 9 / 60, -1: -45 / 60, 1: 45 / 60, 2: -9 / 60, 3: 1 / 60}
_LARGEST_DIFFERENCED_Q = 9  # the quotient is off by 4e-9 there, and by 2e-5 at q=50
_slope = partial(Part, Extra.GRADIENT)


def against_references(random: Random, contract: Contract) -> Iterator[Trial]:
    cases = (_graphs if contract.takes is Takes.GRAPH else _trees)(random, contract)
    for case in cases:
        yield from _each_slope(case)
        if case.p >= 3:
            yield from _slopes_of_cut_phases(case, pieces=3)


def at_special_angles(random: Random, contract: Contract) -> Iterator[Trial]:
    models: list[AnyCase] = [fitting(random, 1, contract)]
    if contract.takes is Takes.ANGLES:
        problems = (contract.scope.fit(*each) for each in ((2, None), (3, None), (2, 3), (3, 4)))
        models = [Case((), (), problem) for problem in dict.fromkeys(problems)]
    for model in models:
        for angles in _SPECIAL_ANGLES:
            yield from _each_slope(model.with_angles(*angles))


def of_laws(random: Random, contract: Contract) -> Iterator[Trial]:
    """If f(θ) = ±f(Tθ), the chain rule ties each slope at θ to those at Tθ."""
    for name, equality in laws.sample(random, contract):
        case, moved = equality.case, equality.move(equality.case)
        for index in range(2 * case.p):
            further = equality.move(_stepped(case, index, 1))
            steps = zip(further.gamma + further.beta, moved.gamma + moved.beta, strict=True)
            tied = {n: round(a - b) for n, (a, b) in enumerate(steps) if round(a - b)}
            terms = ((1, case), *((-equality.sign * step, moved) for step in tied.values()))
            yield Trial(terms, parts=(_slope(index), *map(_slope, tied)), law=name)


def against_own_values(random: Random, contract: Contract) -> Iterator[Trial]:
    """Past the references' derivatives, at angles where every layer does its own work."""
    if (contract.scope.q or 2) > _LARGEST_DIFFERENCED_Q:
        return
    for p in 5, 7, 9, 11:
        for q, degree in (2, None), (2, 3), (random.choice(EVERY_Q[1:]), random.choice((None, 4))):
            case = within(contract.scope, schedule(random, p, q=q, degree=degree))
            ends = {0, p - 1, p, 2 * p - 1, random.randrange(p), p + random.randrange(p)}
            for index in range(2 * p) if p == 5 else sorted(ends):
                near = [(-w / _STEP, _stepped(case, index, n * _STEP)) for n, w in _STENCIL.items()]
                yield Trial(((1, case), *near), parts=(_slope(index), *[None] * len(near)))


def _stepped(case: AnyCase, index: int, step: float) -> AnyCase:
    angles = [*case.gamma, *case.beta]
    angles[index] += step
    return case.with_angles(angles[: case.p], angles[case.p :])


def _trees(random: Random, contract: Contract) -> Iterator[AnyCase]:
    shapes = [(1, q, degree) for q in EVERY_Q for degree in (None, q + 1)]
    shapes += [(2, 2, 2), (2, 4, 5), (2, 3, any_degree(random)), (2, 7, 10**9), (3, 2, 3)]
    shapes += [(2, 2, None), *((p, random.choice(EVERY_Q), None) for p in (2, 3, 4))]
    for p, q, degree in shapes:
        yield (case := within(contract.scope, generic(random, p, q=q, degree=degree)))
        if p == 1:  # a gradient that is kept too long shows at the next call
            yield from (_stepped(case, index, 0.1) for index in (1, 0))


def _graphs(random: Random, contract: Contract) -> Iterator[AnyCase]:
    for p in 1, 2, 3:
        yield (case := fitting(random, p, contract))
        yield shuffled(random, weighted(random, case, signed=True))


def _each_slope(case: AnyCase) -> Iterator[Trial]:
    yield Trial(((1, case),), partial(reference_value, case), parts=(_slope(),))
    for index in range(2 * case.p):
        yield Trial(((1, case),), partial(_expected, case, index), parts=(_slope(index),))


def _slopes_of_cut_phases(case: AnyCase, *, pieces: int) -> Iterator[Trial]:
    """Reaches p=9 and 12: each piece of a phase layer has the slope of the whole."""
    cut = case.with_angles(
        (g / pieces for g in case.gamma for _ in range(pieces)),
        (piece for b in case.beta for piece in (*[math.pi] * (pieces - 1), b)),
    )
    yield Trial(((1, cut),), partial(reference_value, case), parts=(_slope(),))
    for layer in range(cut.p):
        whole = layer // pieces
        yield Trial(((1, cut),), partial(_expected, case, whole), parts=(_slope(layer),))
        if layer % pieces == pieces - 1:
            expected = partial(_expected, case, case.p + whole)
            yield Trial(((1, cut),), expected, parts=(_slope(cut.p + layer),))


def _expected(case: AnyCase, index: int) -> Expected:
    return Expected(_slopes(case)[index], origin="mpmath" if isinstance(case, Case) else "aer")


@cache
def _slopes(case: AnyCase) -> list[float]:
    from reference import precise

    if isinstance(case, GraphCase):
        return cut_slopes(case)
    d_gamma, d_beta = precise.gradient(case.gamma, case.beta, q=case.q, degree=case.degree)
    return [*d_gamma, *d_beta]
