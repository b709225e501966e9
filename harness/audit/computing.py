"""The first stage: our value for each claim, at its angles or else at the best that we find."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from harness.audit.margins import STATED_ERRORS, rough_shortfall
from harness.audit.scheduling import Scheduler
from harness.compute.atlas_file import shipped_row
from harness.compute.jobs import Done
from harness.compute.optimality import Search
from harness.compute.rounding import Reach
from harness.compute.row_values import RowJob
from harness.model.audit_settings import AuditSettings
from harness.model.case import Case
from harness.model.claims import Claim
from harness.model.messages import Message
from harness.model.methods import Value
from harness.model.problem import Problem


@dataclass(frozen=True)
class Computed:
    """A claim beside our value."""

    claim: Claim
    case: Case
    value: Value
    reach: Reach  # how far the rounding of the angles can move ν towards the claim
    hindrance: Message = field(default_factory=Message)  # what limited our work on it
    reused: bool = False

    @property
    def ours(self) -> float:
        """In the table's quantity, as `error` is."""
        return self.claim.units.value(self.value.nu)

    @property
    def error(self) -> float:
        return self.claim.slope * self.value.error

    @property
    def shortfall(self) -> float:
        """How far ν may be under the optimum, where an estimate stands in for a search; else 0."""
        stored = None if self.claim.angles else shipped_row(self.case.p, self.case.problem)
        is_rough = stored and stored.is_estimate and stored.case == self.case
        return rough_shortfall(self.case.p) if is_rough else 0.0


@dataclass(frozen=True)
class OverBudget:
    """A claim that could not be computed, and what it would take."""

    reason: Message


def compute(
    claims: Mapping[int, Claim],
    settings: AuditSettings,
    scheduler: Scheduler,
    *,
    always_reach: bool = False,
) -> dict[int, Computed | OverBudget]:
    """The reach of rounded angles is worked out only where a verdict may hang on it, or always."""
    cases = _cases(claims, settings, scheduler)
    jobs = {
        number: _job(claims[number], found.result, settings, always_reach=always_reach)
        for number, found in cases.items()
        if found.result
    }
    values = scheduler.values(jobs)
    results: dict[int, Computed | OverBudget] = {}
    for number, claim in claims.items():
        if (done := values.get(number)) and done.result:
            value, reach = done.result.value, done.result.reach or Reach(0.0, 0.0, 0.0)
            reused = done.reused or cases[number].reused
            results[number] = Computed(
                claim, jobs[number].case, value, reach, done.hindrance, reused
            )
        else:
            results[number] = OverBudget((done or cases[number]).hindrance)
    return results


def _cases(
    claims: Mapping[int, Claim], settings: AuditSettings, scheduler: Scheduler
) -> dict[int, Done[Case]]:
    """One search serves every claim of a problem that gives no angles."""
    cases: dict[int, Done[Case]] = {}
    deepest: dict[Problem, int] = {}
    for number, claim in claims.items():
        if claim.angles:
            cases[number] = Done(claim.angles.case)
            continue
        stored = shipped_row(claim.p, claim.problem)
        why = Search(claim.p, claim.problem).obstacle(seconds=settings.row_seconds)
        if stored and (why or not stored.is_estimate):
            # No search would do better. The value at these angles is computed like any other.
            cases[number] = Done(stored.case)
        elif why:
            cases[number] = Done(None, Message("gives no angles, and a search ", why))
        else:
            deepest[claim.problem] = max(claim.p, deepest.get(claim.problem, 0))
    searches = scheduler.searches({problem: Search(p, problem) for problem, p in deepest.items()})
    for number in claims.keys() - cases.keys():
        problem, p = claims[number].problem, claims[number].p
        done = searches[problem]
        case = Case.of(problem, *done.result.angles[p - 1]) if done.result else None
        cases[number] = Done(case, done.hindrance, done.reused)
    return {number: cases[number] for number in claims}


def _job(claim: Claim, case: Case, settings: AuditSettings, *, always_reach: bool) -> RowJob:
    allowances: set[float] = set()
    if always_reach:
        allowances = {0.0}
    elif value := claim.value:
        allowances = {
            (unit + errors * value.error + tolerance) / claim.slope
            for unit in (value.unit / 2, value.unit, value.shown_unit / 2, value.shown_unit)
            for errors in (1, STATED_ERRORS)
            for tolerance in (0, claim.scaled(settings.tolerance))
        }
    return RowJob(
        case=case,
        rounding=claim.angles.rounding if claim.angles else (0.0,) * len(case.angles) * claim.p,
        claimed=claim.nu,
        allowances=tuple(sorted(allowances)),
        seconds=settings.row_seconds,
        accuracy=settings.accuracy,
    )
