"""The audit of one table, and the document that several of them make."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import iterations
from harness.audit import trends
from harness.audit.choices import Choices
from harness.audit.computation import Task
from harness.audit.family import named_quantity
from harness.audit.inference import Choice, choose_reading
from harness.audit.precision import Precision, precisions
from harness.audit.readings import Reading
from harness.audit.rows import Row, saved_row
from harness.audit.scheduling import Progress, compute, find_angles, part_of
from harness.audit.verdicts import Truncation, Verdict, truncation, value_allowance
from harness.model.status import ExitStatus
from harness.tables.claims import Claim, Table, Unreadable

REPORT_FORMAT = "qaoa-audit-report"
REPORT_VERSION = 1


@dataclass(frozen=True)
class Audited:
    file: dict[str, Any]
    rows: list[dict[str, Any]]


def audit_table(
    table: Table, choices: Choices, *, progress: Progress, courtesy_seconds: float = 0.0
) -> Audited:
    """Judge every row. Each witness that takes under `courtesy_seconds` is heard on every row."""
    kept = precisions(table.claims)
    notes = list(table.notes)
    try:
        with iterations.execution(progress=part_of(progress, "conventions", start=0, size=0)):
            choice = choose_reading(table, kept, choices)
        entries = _selected(_entries(table, kept, choice, choices), choice, choices, notes)
    except ValueError as error:
        raise ValueError(f"{table.name}: {error}") from None
    rows = [entry for entry in entries if isinstance(entry, Row)]
    bare = [row for row in rows if row.outcome is None and not row.angles]
    find_angles(bare, seconds=choices.row_seconds, progress=progress)
    due = [row for row in rows if row.outcome is None or (row.examined and choice.fitted)]
    due = [row for row in due if row.angles and row.claim.value]

    def widest(row: Row) -> Task:
        unit = row.precision.unit
        allowances = [unit / 2, unit, row.precision.shown_unit / 2]
        return row.task(choices, allowances=allowances, courtesy_seconds=courtesy_seconds)

    compute(due, widest, progress)
    judged = [row for row in due if "nu" in row.result and row.outcome is None]
    truncates = truncation([row.comparison() for row in judged])
    if truncates is Truncation.YES:
        notes.append("the table truncates its values, which is allowed for")

    def narrowed(row: Row) -> Task:
        allowances = [value_allowance(row.comparison(), truncates)]
        return row.task(choices, allowances=allowances, courtesy_seconds=courtesy_seconds)

    # Only now is it known that truncation does not excuse these, so they need their witness.
    again = [
        row
        for row in judged
        if not (row.result["accused"] or row.result["witnesses"])
        and row.judgement(choices, truncates).verdict is Verdict.REFUTED
    ]
    compute(again, narrowed, progress)

    valued = [row for row in rows if row.claim.value]
    no_angles = not any(row.claim.gamma for row in rows)
    if choice.settled or (no_angles and all(row.claimed_nu > 0 for row in valued)):
        for row, flag in trends.falls(valued):
            row.flags.append(flag)
    if choice.settled or (no_angles and named_quantity(table) is choice.reading.quantity):
        for row, flag in trends.passed_bounds(valued):
            row.flags.append(flag)
    saved = [_saved(entry, choices, truncates) for entry in entries]
    file = {
        "name": table.name,
        "sha256": table.sha256,
        "citation": table.citation,
        "convention": {
            "settled": choice.settled,
            "reading": choice.reading.words(angles=not no_angles)
            if choice.settled or choice.fitted
            else None,
            "flags": choice.reading.flags() if choice.settled or choice.fitted else None,
            "inferred": choice.inferred,
            "evidence": choice.evidence,
            "needed": bool(valued),
        },
        "notes": notes,
    }
    return Audited(file, saved)


def _entries(
    table: Table, kept: Sequence[Precision], choice: Choice, choices: Choices
) -> list[Row | Unreadable]:
    entries: list[Row | Unreadable] = []
    remaining = iter(kept)
    for claim in table.rows:
        if isinstance(claim, Unreadable):
            entries.append(claim)
            continue
        try:
            row = _row(claim, next(remaining), choice.reading, choices)
        except ValueError as error:
            entries.append(Unreadable(claim.line, str(error), claim.p))
            continue
        if claim.p > (choices.max_p or math.inf):
            row.outcome, row.examined = (Verdict.SKIPPED, f"over --max-p {choices.max_p}"), False
        elif claim.p < (choices.min_p or 0):
            row.outcome, row.examined = (Verdict.SKIPPED, f"under --min-p {choices.min_p}"), False
        elif claim.value is None:
            row.outcome = Verdict.SKIPPED, "gives angles but no value"
        elif not choice.settled:
            row.outcome = Verdict.INCONCLUSIVE, "the convention is not settled"
        entries.append(row)
    return entries


def _row(claim: Claim, precision: Precision, reading: Reading, choices: Choices) -> Row:
    q, degree = reading.problem(claim, choices)
    angles = reading.angles(claim, precision, degree=degree) if claim.gamma else None
    row = Row(claim, precision, q, degree, reading.units(q=q, degree=degree), angles)
    if claim.value and not abs(row.claimed_nu) < 1e100:
        raise ValueError(f"the value {claim.value.text} is too large to compare")
    return row


def _selected(
    entries: list[Row | Unreadable], choice: Choice, choices: Choices, notes: list[str]
) -> list[Row | Unreadable]:
    """--q and --degree supply what a row leaves out, and select among rows that state it."""
    for index, (name, usual) in enumerate([("q", "2"), ("degree", "infinite")]):
        rows = [entry for entry in entries if isinstance(entry, Row)]
        wanted = getattr(choices, name)
        if wanted is None:
            if any(choice.reading.listed(row.claim)[index] is None for row in rows):
                notes.append(f"no {name} is named, so it is taken as {usual}; --{name} sets it")
            continue
        others = {id(row): found for row in rows if (found := _of(row, name)) != wanted}
        listing = ", ".join(str(found) for found in sorted(set(others.values())))
        if others and len(others) == len(rows):
            raise ValueError(f"--{name} {wanted} selects no row: the file has {name} {listing}")
        if others:
            notes.append(
                f"--{name} {wanted} selects {len(rows) - len(others)} of {len(rows)} rows, "
                f"and leaves out {name} {listing}"
            )
            entries = [entry for entry in entries if id(entry) not in others]
    return entries


def _of(row: Row, name: str) -> float:
    return row.q if name == "q" else row.degree or math.inf


def _saved(entry: Row | Unreadable, choices: Choices, truncates: Truncation) -> dict[str, Any]:
    if isinstance(entry, Row):
        return entry.saved(choices, truncates)
    return saved_row(line=entry.line, verdict=Verdict.UNREADABLE, reason=entry.reason, p=entry.p)


def document(
    audits: Sequence[Audited], choices: Choices, *, statements: Sequence[dict[str, Any]] = ()
) -> dict[str, Any]:
    """The saved result, from which every view is drawn. A row's `file` indexes `files`."""
    rows = [{"file": index} | row for index, audit in enumerate(audits) for row in audit.rows]
    counts = Counter(row["verdict"] for row in rows)
    examined = {item["verdict"] for item in (*rows, *statements) if item["examined"]}
    if Verdict.REFUTED in examined:
        status = ExitStatus.FAILED
    elif examined and examined <= {Verdict.CONFIRMED, Verdict.APPROXIMATE}:
        status = ExitStatus.HOLDS
    else:
        status = ExitStatus.UNDECIDED
    return {
        "format": REPORT_FORMAT,
        "version": REPORT_VERSION,
        "status": int(status),
        "counts": {str(verdict): counts[verdict] for verdict in Verdict},
        "settings": {
            name: getattr(choices, name) for name in ("tolerance", "row_seconds", "accuracy")
        },
        "files": [audit.file for audit in audits],
        "statements": list(statements),
        "rows": rows,
    }
