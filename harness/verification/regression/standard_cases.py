"""The cases that a baseline is made of, and the tolerance that `verify` gives each."""

from dataclasses import replace
from functools import cache
from random import Random

from harness.compute.methods import Method
from harness.verification.checks import catalogue
from harness.verification.checks.check import Expected, Trial
from harness.verification.checks.expectations import against_records
from harness.verification.checks.recorded import Purpose, RecordedValue, ordinary_records, records
from harness.verification.checks.results import Measurement
from harness.verification.checks.sampling import deepened
from harness.verification.checks.tolerances import HARD_ANGLES, ROUNDING
from harness.verification.checks.verification import DEFAULT_SEED
from harness.verification.kernels.contract import Contract, Takes
from harness.verification.kernels.graph_case import AnyCase

_PLAIN_DEGREES = (None, 2, 3, 100, 10**9)
_GRAPH_CHECKS = ("cages", "small-graphs", "weights", "edge-order")


def standard_trials(contract: Contract) -> list[Trial]:
    """Each of one value, the smallest first. Those that the contract excludes are left out."""
    if contract.takes is Takes.GRAPH:
        checks = catalogue.named(_GRAPH_CHECKS, Takes.GRAPH)
        trials = [trial for check in checks for trial in check.trials(DEFAULT_SEED, contract)]
    else:
        trials = list(against_records(standard_records(), contract.scope))
    distinct = {trial.case: trial for trial in trials if not contract.excludes(trial.case)}
    return sorted(distinct.values(), key=lambda trial: trial.case.size)


@cache
def standard_records() -> tuple[RecordedValue, ...]:
    """A spread of the recorded values: every reference, q and depth, and each kind of angles."""
    chosen = [record for record in records() if _is_standard(record)]
    source = next(r for r in ordinary_records(Method.ENCLOSURE) if r.case.size == (12, 2, 0))
    for p in 18, 20:
        case = deepened(Random(p), source.case, p)
        chosen.append(replace(source, case=case, origin=f"{source.origin} at p=12, layers cut"))
    return tuple(chosen)


def _is_standard(record: RecordedValue) -> bool:
    case = record.case
    is_plain = case.q == 2 and case.degree in _PLAIN_DEGREES
    match record.purpose:
        case Purpose.ORDINARY:
            is_spare = record.origin == Method.MPMATH and case.p <= 3
            return not is_spare or (case.p == 2 and case.degree in _PLAIN_DEGREES)
        case Purpose.HARD:
            return is_plain or case.p > 3
        case Purpose.OPTIMAL:
            return is_plain and case.degree in (None, 3) and record.origin != Method.BOSON
        case Purpose.SPECIAL | Purpose.REPEATED:
            return is_plain and case.p in (3, 4)
        case Purpose.DEGREE:
            return case.size[:2] == (2, 2)


def measured(case: AnyCase, answer: float, expected: float, contract: Contract) -> Measurement:
    """As `verify` would judge it. A baseline does not say which of its angles are hard."""
    record = _record_by_angles().get((case.gamma, case.beta))
    reference = Expected(expected, record.error if record else 0.0, "the baseline")
    tolerance = HARD_ANGLES if record and record.is_hard else ROUNDING
    return Measurement(Trial(((1, case),)), (answer,), reference, tolerance, contract)


@cache
def _record_by_angles() -> dict[tuple[tuple[float, ...], tuple[float, ...]], RecordedValue]:
    return {(record.case.gamma, record.case.beta): record for record in standard_records()}
