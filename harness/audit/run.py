"""The door of this room: files in, the result of their audit out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import iterations
from harness.audit import selection
from harness.audit.causes import likely_cause
from harness.audit.judge import Hearing, Obstacle, Truncation, judge
from harness.audit.one_table import TableAudit
from harness.audit.results import AuditResult, FileResult, RowResult, TableResult
from harness.audit.rows import ReadRow
from harness.audit.scheduling import Progress, Scheduler, part_of
from harness.model.audit_settings import AuditSettings
from harness.model.errors import BadInput
from harness.model.location import Location
from harness.model.messages import Message, Setting
from harness.reading.inference.choosing import Inference, infer, vouched_for
from harness.reading.inference.contest import Sample
from harness.reading.inference.precision import precisions
from harness.reading.inference.readings import is_selected
from harness.reading.sources.reading import read_documents
from harness.reading.tables.claims import ClaimTable, Coverage, IfUnfit, PassedOver, Unreadable
from harness.reading.tables.extraction import claims_in


@dataclass(frozen=True)
class _ReadTable:
    """A table under its reading, before any row is computed."""

    table: ClaimTable
    inference: Inference
    rows: tuple[ReadRow | Unreadable, ...]
    other_problems: tuple[ReadRow, ...]  # the rows that the given q or degree leaves out

    @property
    def is_kept(self) -> bool:
        return self.table.if_unfit is IfUnfit.UNDECIDED_ROWS or self.inference.is_borne_out


def read_claims(paths: Sequence[Path], settings: AuditSettings) -> list[Coverage]:
    documents = [
        found for path in paths for found in read_documents(path, encoding=settings.encoding)
    ]
    return claims_in(documents, columns=settings.column)


def audit_claims(
    files: Sequence[Coverage],
    settings: AuditSettings,
    *,
    progress: Progress,
    quick_seconds: float = 0.0,
) -> AuditResult:
    """Each witness that takes under `quick_seconds` is heard on every row."""
    files = list(selection.with_titles_overruled(files, settings))
    with iterations.execution(progress=part_of(progress, "conventions", start=0, size=0)):
        read = [_read_file(file, settings) for file in files]
    results: list[FileResult] = []
    for name, group in groupby(
        zip(files, read, strict=True), key=lambda pair: pair[0].bundle or pair[0].name
    ):
        members = list(group)
        note = _checked(name, [table for _, (tables, _) in members for table in tables], settings)
        empty = [
            file
            for file, (tables, passed) in members
            if file.bundle and _is_empty(file, tables, passed)
        ]
        for file, (tables, passed) in members:
            if not any(file is other for other in empty):
                audited = [
                    _audited(t, settings, Scheduler(progress), quick_seconds)
                    for t in tables
                    if t.rows
                ]
                notes = (*file.notes, *filter(None, [note]))
                results.append(
                    FileResult(
                        file.name, file.sha256, tuple(audited), (*file.passed_over, *passed), notes
                    )
                )
                note = Message()
        if empty:
            results.append(_without_claims(name, empty))
    return AuditResult(tuple(results), settings)


def _is_empty(file: Coverage, tables: list[_ReadTable], passed: list[PassedOver]) -> bool:
    return not tables and not any(part.may_hold_claims for part in (*file.passed_over, *passed))


def _without_claims(bundle: str, files: list[Coverage]) -> FileResult:
    names = ", ".join(file.name.removeprefix(f"{bundle}/") for file in files)
    said = Message(
        f"{len(files)} file{' holds' if len(files) == 1 else 's hold'} no claims: {names}"
    )
    return FileResult(
        bundle, "", (), (PassedOver(Location(bundle), said, may_hold_claims=False),), ()
    )


def _read_file(
    file: Coverage, settings: AuditSettings
) -> tuple[list[_ReadTable], list[PassedOver]]:
    """Its tables, and those that were only tried and fit no reading."""
    samples = [
        [Sample(*pair) for pair in zip(table.claims, precisions(table.claims), strict=True)]
        for table in file.tables
    ]
    alone = len({table.location for table in file.tables}) == 1 and not file.bundle
    try:
        inferences = [
            infer(t, rows, settings, alone=alone)
            for t, rows in zip(file.tables, samples, strict=True)
        ]
    except BadInput as error:
        raise BadInput(f"{file.name}: ", error.message) from None
    read = [
        _read_table(table, rows, vouched_for(inference, inferences), settings)
        for table, rows, inference in zip(file.tables, samples, inferences, strict=True)
    ]
    # Angles are not alone after all, if an unknown column beside them proves to hold their values.
    proven = {
        r.table.location for r in read if r.is_kept and r.table.if_unfit is IfUnfit.PASSED_OVER
    }
    read = [r for r in read if r.table.value_column is not None or r.table.location not in proven]
    return [r for r in read if r.is_kept], [_unfit(r, settings) for r in read if not r.is_kept]


def _read_table(
    table: ClaimTable, samples: list[Sample], inference: Inference, settings: AuditSettings
) -> _ReadTable:
    remaining = iter(samples)
    rows, others = [], []
    for row in table.rows:
        read = (
            row
            if isinstance(row, Unreadable)
            else selection.read_row(next(remaining), inference, settings)
        )
        if isinstance(read, ReadRow) and not is_selected(read.problem, settings):
            others.append(read)
        else:
            rows.append(read)
    return _ReadTable(table, inference, tuple(rows), tuple(others))


def _unfit(read: _ReadTable, settings: AuditSettings) -> PassedOver:
    table, name = read.table, read.table.value_column
    depths = [row.p if isinstance(row, Unreadable) else row.claim.p for row in read.rows]
    is_wanted = any(p is None or settings.selects_depth(p) for p in depths)
    what = f"column {name!r}" if name else "a table"
    if table.if_unfit is IfUnfit.PASSED_OVER or not is_wanted:
        return PassedOver(
            table.location, Message(f"{what} is not taken for QAOA values"), may_hold_claims=False
        )
    why = (
        read.inference.evidence
        if read.inference.contradiction
        else "its numbers bear out no reading"
    )
    said = Message(f"{what} looks like claims, but ", why)
    if name:
        choices = (Setting("column", f"{role}={name}") for role in ("value", "ignore"))
        said = Message(said, "; audit it with ", next(choices), ", or drop it with ", next(choices))
    return PassedOver(table.location, said, may_hold_claims=True)


def _checked(name: str, tables: list[_ReadTable], settings: AuditSettings) -> Message:
    """Refuse settings that make no sense of this file, and say what they select."""
    try:
        obstacles = [read.inference.obstacle for read in tables]
        if obstacles and all(obstacles) and (settings.convention or settings.quantity):
            raise BadInput(obstacles[0])
        others = [row for read in tables for row in read.other_problems]
        kept = sum(isinstance(row, ReadRow) for read in tables for row in read.rows)
        return selection.selection_note(kept, others, settings) if others else Message()
    except BadInput as error:
        raise BadInput(f"{name}: ", error.message) from None


def _audited(
    read: _ReadTable, settings: AuditSettings, scheduler: Scheduler, quick_seconds: float
) -> TableResult:
    table, inference, contradiction = read.table, read.inference, read.inference.contradiction
    audit = TableAudit(
        table, inference, [row for row in read.rows if isinstance(row, ReadRow)], settings
    )
    judged = iter(audit.results(scheduler, quick_seconds=quick_seconds))
    rows = tuple(
        next(judged) if isinstance(row, ReadRow) else _unreadable(row, settings)
        for row in read.rows
    )
    notes = [*table.notes, *selection.default_notes(table, inference.reading.frame, settings)]
    if audit.truncation is Truncation.YES:
        notes.append(Message("the table truncates its values, which is allowed for"))
    has_values = any(claim.value for claim in table.claims)
    reading, advice = inference.reading, tuple[Setting, ...]()
    is_shown = inference.settled or not has_values or bool(inference.score and inference.score.near)
    if contradiction and not inference.settled:
        reading, advice, is_shown = (
            contradiction.reading or reading,
            contradiction.advice,
            bool(contradiction.reading),
        )
    pins = {setting.name: setting for setting in (*advice, *reading.settings())}
    return TableResult(
        location=table.location,
        value_column=table.value_column,
        rows=rows,
        facts=table.facts,
        settled=inference.settled,
        inferred=inference.inferred,
        reading=reading.words(angles=any(claim.gamma for claim in table.claims))
        if is_shown
        else None,
        settings=tuple(pins.values()) if is_shown else (),
        evidence=inference.evidence,
        has_values=has_values,
        cause=contradiction.cause if contradiction else Message(likely_cause(rows)),
        notes=tuple(notes),
        citation=table.citation,
    )


def _unreadable(row: Unreadable, settings: AuditSettings) -> RowResult:
    left_out = selection.depth_obstacle(row.p, settings)
    judgement = judge(Hearing(obstacle=left_out or (Obstacle.MALFORMED, row.reason)))
    return RowResult(
        location=row.location,
        verdict=judgement.verdict,
        reason=judgement.reason,
        p=row.p,
        examined=not left_out,
    )
