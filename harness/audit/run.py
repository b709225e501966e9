"""The door of this room. Each stage takes what those before it found, and nothing goes back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from harness.audit import verdicts
from harness.audit.causes import likely_cause
from harness.audit.computing import Computed, OverBudget, compute
from harness.audit.remarks import with_remarks
from harness.audit.results import AuditResult, FileResult, RowResult, TableResult
from harness.audit.scheduling import Progress, Scheduler
from harness.audit.truncation import Truncation, truncation
from harness.audit.vouching import vouch
from harness.audit.weighing import Finding, Weighed, beaten_optima, weigh
from harness.audit.witnessing import witness
from harness.model.audit_settings import AuditSettings
from harness.model.claims import Claim, ClaimSet, FileClaims
from harness.model.messages import Message

_TRUNCATES = Message("the table truncates its values, which is allowed for")


def audit_claims(
    files: Sequence[FileClaims],
    settings: AuditSettings,
    *,
    progress: Progress,
    quick_seconds: float = 0.0,
) -> AuditResult:
    """Each witness that takes under `quick_seconds` is heard on every row."""
    scheduler, results = Scheduler(progress), []
    for file in files:
        tables = tuple(_audited(claims, settings, scheduler, quick_seconds) for claims in file.sets)
        about = {name: part for name, part in vars(file).items() if name != "sets"}
        results.append(FileResult(tables=tables, **about))
    return AuditResult(tuple(results), settings)


def _audited(
    claims: ClaimSet, settings: AuditSettings, scheduler: Scheduler, quick_seconds: float
) -> TableResult:
    wanted = {
        number: row
        for number, row in enumerate(claims.rows)
        if isinstance(row, Claim) and settings.selects_depth(row.p) and not row.unplaced
    }
    ends = compute(wanted, settings, scheduler)
    computed = {number: row for number, row in ends.items() if isinstance(row, Computed)}
    cuts_off = truncation(list(computed.values()), settings, scheduler)

    def weigh_all(rows: Mapping[int, Computed | OverBudget]) -> dict[int, Weighed]:
        return {
            number: weigh(row, tolerance=settings.tolerance, truncation=cuts_off)
            for number, row in rows.items()
            if isinstance(row, Computed) and row.claim.value
        }

    def weigh_more(more: Mapping[int, Claim]) -> dict[int, Weighed]:
        return weigh_all(compute(more, settings, scheduler))

    weighed = weigh_all(computed)
    if claims.is_stance_stated:
        weighed |= beaten_optima(weighed, weigh_more)
        computed |= {number: row.row for number, row in weighed.items()}
    objections = vouch(claims, weighed, weigh_more)
    accused = {
        number: row
        for number, row in weighed.items()
        if row.finding is Finding.MISSES and number not in objections
    }
    heard = witness(
        computed, accused, scheduler, seconds=settings.row_seconds, quick_seconds=quick_seconds
    )

    def verdict(number: int) -> RowResult:
        if number in weighed:
            found = weighed[number], objections.get(number), heard.get(number)
            return verdicts.of_weighed(*found, remark=claims.remark)
        if isinstance(end := ends.get(number), Computed):
            return verdicts.of_angles_alone(end)
        return verdicts.of_uncomputed(claims.rows[number], end, settings)

    judged = [verdict(number) for number in range(len(claims.rows))]
    rows = with_remarks(judged, claims, computed, settings, scheduler)
    table = replace(
        claims.table,
        cause=claims.table.cause or Message(likely_cause(rows)),
        notes=claims.table.notes + (_TRUNCATES,) * (cuts_off is Truncation.YES),
    )
    return TableResult(**vars(table), rows=rows)
