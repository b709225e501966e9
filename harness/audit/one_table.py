"""The audit of one table under its reading: select, compute, judge, and hear witnesses."""

from collections.abc import Sequence
from dataclasses import replace

from harness.audit import trends
from harness.audit.better_angles import gain_of_ours
from harness.audit.judge import ERROR_MARGIN, Hearing, Numbers, Obstacle, Truncation, judge
from harness.audit.results import RowResult
from harness.audit.rows import ReadRow
from harness.audit.scheduling import Scheduler
from harness.audit.standing import Standing
from harness.audit.truncation import needs_truncation, seems_rounded_up, truncation
from harness.compute.atlas_file import shipped_atlas
from harness.compute.optimality import OptimalityJob, Search, maximum_at_depth_one
from harness.compute.witnesses import ROUGHEST_WITNESS, WitnessJob
from harness.model.audit_settings import AuditSettings
from harness.model.case import Problem
from harness.model.messages import Message, joined
from harness.model.verdicts import Verdict
from harness.reading.inference.choosing import Inference, rival_readings
from harness.reading.tables.claims import ClaimTable

_SAME_MAXIMUM = 1e-9  # between our search and the closed form
_MOST_ROUNDED_UP = 8  # rows whose angles' rounding is worked out only to rule out truncation
_REVERSED_SIGN = "only with a sign reversed, of γ or of the value, which the file does not state"
_NEGATIVE_NU = (
    "ν is negative, so worse than a guess: the sign of γ or of the value may have slipped"
)


class TableAudit:
    """The rows of one table on their way to their verdicts, in the order of `results`."""

    def __init__(
        self,
        table: ClaimTable,
        inference: Inference,
        rows: Sequence[ReadRow],
        settings: AuditSettings,
    ) -> None:
        self._table, self._inference, self._settings = table, inference, settings
        self._rows = list(rows)
        self._bars: dict[int, Message] = {}
        self.truncation = Truncation.NO

    def results(self, scheduler: Scheduler, *, quick_seconds: float) -> list[RowResult]:
        """Each witness that takes under `quick_seconds` is heard on every row."""
        self._search_for_angles(scheduler)
        self._compute(scheduler)
        self.truncation = self._truncation(scheduler)
        self._bars = self._bars_to_refutation()
        self._hear_witnesses(scheduler, quick_seconds)
        if self._settings.optimality:
            self._examine_optimality(scheduler)
        flags, sign = self._flags(), self._sign_remark()
        results = []
        for number, row in enumerate(self._rows):
            judgement = judge(self._hearing(number))
            if sign and judgement.verdict.holds:
                judgement = replace(judgement, reason=joined(judgement.reason, sign))
            result = row.result(judgement, flags=tuple(flags.get(id(row), ())))
            if self._is_understood(row, judgement.verdict):
                result = replace(result, atlas_gain=gain_of_ours(row, shipped_atlas()))
            results.append(result)
        return results

    def _is_understood(self, row: ReadRow, verdict: Verdict) -> bool:
        """Whether its angles are known to be read rightly, and to be meant for our problem."""
        if row.claim.value is None:
            return self._inference.pinned
        return verdict.holds or verdict is Verdict.REFUTED

    def _update(self, number: int, **known: object) -> None:
        self._rows[number] = replace(self._rows[number], **known)  # type: ignore[arg-type]

    def _stated_error(self, row: ReadRow) -> float:
        stated = self._table.facts.value_error
        return (row.claim.value and row.claim.value.error) or (stated.value if stated else 0.0)

    def _numbers(self, row: ReadRow) -> Numbers | None:
        return row.numbers(stated_error=self._stated_error(row))

    def _search_for_angles(self, scheduler: Scheduler) -> None:
        wanting: dict[Problem, list[int]] = {}
        for number, row in enumerate(self._rows):
            if row.obstacle or row.case:
                continue
            stored = shipped_atlas().row(row.claim.p, row.problem)
            why = Search(row.claim.p, row.problem).obstacle(seconds=self._settings.row_seconds)
            if stored and (why or not stored.is_estimate):
                # No search would do better. The value at these angles is computed like any other.
                self._update(number, case=stored.case, rounding=(0.0,) * 2 * row.claim.p)
            elif why:
                said = Message("gives no angles, and a search ", why)
                self._update(number, obstacle=(Obstacle.NOT_EXAMINED, said))
            else:
                wanting.setdefault(row.problem, []).append(number)
        jobs = {
            problem: Search(max(self._rows[number].claim.p for number in numbers), problem)
            for problem, numbers in wanting.items()
        }
        for problem, done in scheduler.searches(jobs).items():
            for number in wanting[problem]:
                if done.result:
                    p = self._rows[number].claim.p
                    case = done.result.cases[p - 1]
                    self._update(
                        number, case=case, rounding=(0.0,) * 2 * p, search_reused=done.reused
                    )
                else:
                    self._update(number, obstacle=(Obstacle.NOT_EXAMINED, done.hindrance))

    def _compute(self, scheduler: Scheduler) -> None:
        jobs = {
            number: row.job(self._settings, stated_error=self._stated_error(row))
            for number, row in enumerate(self._rows)
            if row.case
        }
        for number, done in scheduler.values(jobs).items():
            refusal = None if done.result else (Obstacle.NOT_EXAMINED, done.hindrance)
            self._update(number, value=done, obstacle=self._rows[number].obstacle or refusal)

    def _truncation(self, scheduler: Scheduler) -> Truncation:
        if self._table.facts.truncated:
            return Truncation.YES
        compared = [
            (row, found) for row in self._rows if not row.obstacle and (found := self._numbers(row))
        ]
        needing = [found for _, found in compared if needs_truncation(found)]
        if not needing:
            return Truncation.NO
        # A row that seems rounded up may only have rounded angles.
        suspects = sorted(
            (row for row, found in compared if seems_rounded_up(found)), key=lambda row: row.claim.p
        )
        jobs = {
            number: row.job(self._settings, stated_error=0.0, reach_always=True)
            for number, row in enumerate(suspects[:_MOST_ROUNDED_UP])
        }
        again = [
            self._numbers(replace(suspects[n], value=done))
            for n, done in scheduler.values(jobs).items()
        ]
        rounded_up = [found for found in again if found and seems_rounded_up(found)]
        rounded_up *= 1 + len(suspects) // (_MOST_ROUNDED_UP + 1)
        return truncation(needing=needing, rounded_up=rounded_up)

    def _hearing(self, number: int) -> Hearing:
        row = self._rows[number]
        value = row.value.result and row.value.result.value
        dissenter = next((witness.method for witness in row.witnesses if not witness.agrees), None)
        from_search = not row.claim.gamma
        is_ceiling = bool(
            from_search
            and value
            and row.claim.p == 1
            and abs(value.nu - maximum_at_depth_one(row.problem)) < _SAME_MAXIMUM
        )
        return Hearing(
            obstacle=row.obstacle,
            numbers=self._numbers(row),
            tolerance=self._settings.tolerance,
            truncation=self.truncation,
            from_search=from_search,
            is_ceiling=is_ceiling,
            is_beaten=bool(value and value.nu > row.claimed_nu),
            stance=self._stance(row),
            bar=self._bars.get(number, Message()),
            hindrance=joined(row.value.hindrance, "" if row.witnesses else row.testimony.hindrance),
            dissent=f"{value.method} and {dissenter}" if value and dissenter else "",
        )

    def _stance(self, row: ReadRow) -> str | None:
        """A lower bound for another problem is not confirmed by our value being higher."""
        facts = self._table.facts
        stance = facts.stance.value if facts.stance else None
        if row.claim.value and row.claim.value.at_least:
            stance = "bound"
        is_ours = not (row.claim.unread or (facts.other_problem and facts.other_problem.value))
        return stance if is_ours or stance != "bound" else None

    def _bars_to_refutation(self) -> dict[int, Message]:
        holding, accused, weighed = [], [], 0
        for number, row in enumerate(self._rows):
            hearing = self._hearing(number)
            if hearing.obstacle or not hearing.numbers:
                continue
            judgement, weighed = judge(hearing), weighed + 1
            if judgement.verdict.holds:
                miss = abs(hearing.numbers.claimed - hearing.numbers.computed)
                holding.append((row, max(miss, judgement.allowed or 0) / row.slope))
            elif judgement.verdict is Verdict.REFUTED:
                accused.append(number)
        if not accused:
            return {}
        rivals = rival_readings(
            self._table,
            self._settings,
            chosen=self._inference,
            holding=[row.sample for row, _ in holding],
            failing=[self._rows[number].sample for number in accused],
        )
        standing = Standing(self._table, self._inference, self._settings, holding, weighed)
        return {
            n: standing.bar(self._rows[n], rival) for n, rival in zip(accused, rivals, strict=True)
        }

    def _hear_witnesses(self, scheduler: Scheduler, quick_seconds: float) -> None:
        jobs, settings = {}, self._settings
        for number, row in enumerate(self._rows):
            is_accused = number in self._bars and not self._bars[number]
            if not (row.case and row.value.result and (is_accused or quick_seconds)):
                continue
            value, accuracy = row.value.result.value, ROUGHEST_WITNESS
            if is_accused:
                excess = (
                    abs(row.claimed_nu - value.nu)
                    - (judge(self._hearing(number)).allowed or 0) / row.slope
                )
                accuracy = min(accuracy, excess / ERROR_MARGIN)
            quick = min(quick_seconds, settings.row_seconds)
            jobs[number] = WitnessJob(
                row.case, value.method, quick, is_accused, settings.row_seconds, accuracy
            )
        for number, done in scheduler.witnesses(jobs).items():
            self._update(number, testimony=done)

    def _examine_optimality(self, scheduler: Scheduler) -> None:
        jobs = {
            number: OptimalityJob(row.case, self._settings.row_seconds)
            for number, row in enumerate(self._rows)
            if row.case and row.claim.gamma and row.value.result
        }
        for number, done in scheduler.optimality(jobs).items():
            self._update(number, optimality=done)

    def _flags(self) -> dict[int, list[str]]:
        valued = [row for row in self._rows if row.claim.value]
        flags: dict[int, list[str]] = {}
        if self._inference.settled:
            for row, flag in *trends.falls(valued), *trends.passed_bounds(valued):
                flags.setdefault(id(row), []).append(flag)
        return flags

    def _sign_remark(self) -> str:
        """No number tells a slip of sign from a reversed γ, so a fitted sign is pointed out."""
        reading, stated = self._inference.reading, self._table.facts.value_scale
        flips_gamma = reading.angles.convention.gamma_scale < 0 and not (
            self._settings.gamma_scale or self._table.convention
        )
        flips_value = reading.value.scale < 0 and not (
            self._settings.value_scale or (stated and stated.value < 0)
        )
        if flips_gamma or flips_value:
            return _REVERSED_SIGN
        values = [row.claimed_nu for row in self._rows if row.claim.value]
        is_negative = 2 * sum(nu < 0 for nu in values) > len(values)
        return _NEGATIVE_NU if is_negative and not self._inference.pinned else ""
