"""A claim in the paper's terms, with all that has been computed for it."""

from dataclasses import dataclass, field, replace

from harness.audit.judge import ERROR_MARGIN, STATED_ERRORS, Judgement, Numbers, Obstacle
from harness.audit.results import RowResult, Witness
from harness.compute.jobs import Done
from harness.compute.optimality import Optimality
from harness.compute.row_values import RowJob, RowValue
from harness.compute.witnesses import Testimony
from harness.model.audit_settings import AuditSettings
from harness.model.case import Case, Problem
from harness.model.messages import Message
from harness.model.quantities import Units
from harness.reading.inference.contest import Sample
from harness.reading.tables.claims import Claim

AGREEMENT = 1e-11  # in ν: a statevector of many qubits is no better, whatever its estimate says


@dataclass(frozen=True)
class ReadRow:
    """Each step of the audit makes a new one, with one more thing known."""

    sample: Sample
    problem: Problem
    units: Units
    case: Case | None = None
    rounding: tuple[float, ...] = ()
    obstacle: tuple[Obstacle, Message] | None = None
    examined: bool = True
    search_reused: bool = False
    value: Done[RowValue] = field(default_factory=lambda: Done(None))
    testimony: Done[Testimony] = field(default_factory=lambda: Done(None))
    optimality: Done[Optimality] = field(default_factory=lambda: Done(None))

    @property
    def claim(self) -> Claim:
        return self.sample.claim

    @property
    def slope(self) -> float:
        return abs(self.units.slope)

    @property
    def claimed_nu(self) -> float:
        return self.units.nu(self.claim.value.value) if self.claim.value else 0.0

    def job(
        self, settings: AuditSettings, *, stated_error: float, reach_always: bool = False
    ) -> RowJob:
        assert self.case
        precision = self.sample.precision
        units = [precision.unit / 2, precision.unit, precision.shown_unit / 2, precision.shown_unit]
        allowances = {
            (unit + errors * stated_error + tolerance) / self.slope
            for unit in units
            for errors in (1, STATED_ERRORS)
            for tolerance in (0, settings.tolerance)
        }
        return RowJob(
            case=self.case,
            rounding=self.rounding,
            claimed=self.claimed_nu,
            allowances=(0.0,)
            if reach_always
            else tuple(sorted(allowances))
            if self.claim.value
            else (),
            seconds=settings.row_seconds,
            accuracy=settings.accuracy,
        )

    def numbers(self, *, stated_error: float) -> Numbers | None:
        if not (self.value.result and self.claim.value):
            return None
        value, reach = self.value.result.value, self.value.result.reach
        moves = (reach.at_least, reach.at_most, reach.if_cut_off) if reach else (0.0, 0.0, 0.0)
        return Numbers(
            self.claim.value.value,
            self.units.value(value.nu),
            self.slope * value.error,
            self.sample.precision,
            stated_error,
            *(self.slope * move for move in moves),
        )

    @property
    def witnesses(self) -> tuple[Witness, ...]:
        if not (self.value.result and self.testimony.result):
            return ()
        main = self.value.result.value
        return tuple(
            Witness(
                other.method,
                self.units.value(other.nu),
                apart=self.slope * abs(other.nu - main.nu),
                agrees=abs(other.nu - main.nu)
                <= AGREEMENT + ERROR_MARGIN * (other.error + main.error),
            )
            for other in self.testimony.result.values
        )

    def _optimality(self) -> Optimality | Message | None:
        if shape := self.optimality.result:
            return replace(shape, gain=shape.gain * self.slope)
        return self.optimality.hindrance or None

    def result(self, judgement: Judgement, *, flags: tuple[str, ...]) -> RowResult:
        claim = self.claim
        result = RowResult(
            location=claim.location,
            verdict=judgement.verdict,
            reason=judgement.reason,
            q=self.problem.q,
            degree=self.problem.degree,
            p=claim.p,
            printed=claim.value.text if claim.value else None,
            claimed=claim.value.value if claim.value else None,
            flags=flags,
            examined=self.examined,
        )
        if not (self.value.result and self.case):
            return result
        value = self.value.result.value
        return replace(
            result,
            computed=self.units.value(value.nu),
            allowed=judgement.allowed,
            digits=judgement.digits,
            error=self.slope * value.error,
            nu=value.nu,
            gamma=self.case.gamma,
            beta=self.case.beta,
            method=value.method,
            witnesses=self.witnesses,
            search=judgement.search,
            optimality=self._optimality(),
            reused=self.value.reused or self.search_reused,
        )
