"""Trials against the references: fresh inputs where they are cheap, recorded ones beyond."""

import math
from collections.abc import Iterator
from functools import cache, partial
from random import Random

from harness.checks.check import Expected, Trial, against, against_record
from harness.checks.recorded import ordinary_records, records
from harness.checks.sampling import (
    EVERY_Q,
    SMALL_DEGREES,
    any_degree,
    generic,
    scattered,
    schedule,
)
from harness.checks.tolerances import TRUNCATION
from harness.compute.methods import Method
from harness.model.case import Case

_ROUND_DEGREES = (16, 17, 20, 32, 50, 64, 100, 101, *(10**n for n in range(3, 10)))
_SMALL_LIGHT_CONES = ((1, 2, 3), (1, 2, 4), (1, 2, 5), (1, 2, 6), (1, 3, 2), (1, 3, 3), (1, 4, 2))


def closed_form(random: Random) -> Iterator[Trial]:
    for q in EVERY_Q:
        for degree in (None, None, *range(2, 13), *_ROUND_DEGREES, any_degree(random)):
            yield against(Method.CLOSED_FORM, generic(random, 1, q=q, degree=degree))


def sk(random: Random) -> Iterator[Trial]:
    for p in range(1, 6):
        for draw in schedule, scattered:
            yield against(Method.SK, draw(random, p, q=2, degree=None))
    yield from map(against_record, ordinary_records(Method.SK))


def mpmath(random: Random) -> Iterator[Trial]:
    for q in EVERY_Q:
        for p, degree in (
            *((p, None) for p in (1, 2, 3, 4)),
            *((p, random.choice(SMALL_DEGREES)) for p in (1, 2, 3)),
            *((p, any_degree(random)) for p in (1, 2, 2)),
        ):
            yield against(Method.MPMATH, generic(random, p, q=q, degree=degree))
    yield from map(against_record, ordinary_records(Method.MPMATH))


def aer(random: Random) -> Iterator[Trial]:
    paths = ((p, 2, 2) for p in range(1, 7))
    for p, q, degree in (*paths, *_SMALL_LIGHT_CONES, (2, 2, 3)):
        yield against(Method.AER, generic(random, p, q=q, degree=degree))
    yield from map(against_record, ordinary_records(Method.AER))


def enclosure(random: Random) -> Iterator[Trial]:
    for p in range(1, 10):
        for q in 2, random.choice(EVERY_Q[1:]):
            yield against(Method.ENCLOSURE, generic(random, p, q=q, degree=None))
    yield from map(against_record, ordinary_records(Method.ENCLOSURE))


def extended(_random: Random) -> Iterator[Trial]:
    return map(against_record, ordinary_records(Method.EXTENDED))


def hard_cases(_random: Random) -> Iterator[Trial]:
    return (against_record(record) for record in records() if record.hard)


def call_history(random: Random) -> Iterator[Trial]:
    """Neighbouring inputs in a row, which a cache with too short a key takes for the same."""
    for p in 1, 2:
        for q, degree in (2, None), (2, 3), (3, None), (3, 4):
            first = schedule(random, p, q=q, degree=degree)
            gamma, beta = first.gamma, first.beta
            nudge = random.uniform(1e-7, 4e-7)
            for case in (
                first,
                first,
                first.with_problem(q=q + 1, degree=first.degree),
                first.with_problem(q=first.q, degree=5),
                first.with_angles(gamma, [b + 0.1 for b in beta]),
                first.with_angles([g + 0.1 for g in gamma], beta),
                first.with_angles([*gamma[:-1], gamma[-1] + nudge], beta),
                first.with_angles(gamma, [*beta[:-1], beta[-1] + nudge]),
                first.with_angles(gamma[::-1], beta[::-1]),
                first,
            ):
                yield against(Method.MPMATH, case)


def boson(random: Random) -> Iterator[Trial]:
    for p in 8, random.randint(9, 12), 13, 14, random.randint(15, 16), random.randint(17, 19), 20:
        q = 2 if p in (8, 14, 20) else random.choice(EVERY_Q)
        case = schedule(random, p, q=q, degree=None)
        yield Trial(((1, case),), partial(_witnessed, case))


@cache
def _witnessed(case: Case) -> Expected:
    value = Method.BOSON.evaluate(case, accuracy=TRUNCATION.value, seconds=math.inf)
    return Expected(value.nu, value.error, Method.BOSON.value)


def gradient(random: Random) -> Iterator[Trial]:
    shapes = [(1, q, degree) for q in EVERY_Q for degree in (None, q + 1)]
    shapes += [(2, 2, 2), (2, 3, any_degree(random)), (2, 7, 10**9), (3, 2, 3)]
    shapes += [(p, random.choice(EVERY_Q), None) for p in (2, 3, 4)]
    for p, q, degree in shapes:
        case = generic(random, p, q=q, degree=degree)
        for slope in range(2 * p + 1):
            yield Trial(((1, case),), partial(_slope, case, slope), slope=slope)
        if p >= 3:
            yield from _slopes_of_cut_phases(case, pieces=3)


def _slopes_of_cut_phases(case: Case, *, pieces: int) -> Iterator[Trial]:
    """Reaches p=9 and 12: each piece of a phase layer has the slope of the whole."""
    cut = case.with_angles(
        (g / pieces for g in case.gamma for _ in range(pieces)),
        (piece for b in case.beta for piece in (*[math.pi] * (pieces - 1), b)),
    )
    for layer in range(cut.p):
        whole = layer // pieces
        yield Trial(((1, cut),), partial(_slope, case, 1 + whole), slope=1 + layer)
        if layer % pieces == pieces - 1:
            expected = partial(_slope, case, 1 + case.p + whole)
            yield Trial(((1, cut),), expected, slope=1 + cut.p + layer)


def _slope(case: Case, index: int) -> Expected:
    return Expected(_value_and_slopes(case)[index], origin="mpmath gradient")


@cache
def _value_and_slopes(case: Case) -> list[float]:
    from reference import precise

    d_gamma, d_beta = precise.gradient(case.gamma, case.beta, q=case.q, degree=case.degree)
    return [precise.nu(case.gamma, case.beta, q=case.q, degree=case.degree), *d_gamma, *d_beta]
