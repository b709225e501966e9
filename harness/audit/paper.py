"""The table of arXiv:2110.14206, and the headline that rests on it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from importlib import resources

from harness.audit.judge import judge_statement
from harness.audit.results import AuditResult, RowResult, Statement
from harness.audit.run import audit_claims, read_claims
from harness.audit.scheduling import Progress
from harness.model.audit_settings import AuditSettings
from harness.model.verdicts import Verdict
from harness.reading.tables.claims import ClaimTable, Coverage

WITNESS_SECONDS = 0.7  # forecast, for each reference on each row
HEADLINE_DEPTH = 11
CLASSICAL_BEST = 2 / math.pi


def _paper_file() -> Coverage:
    with resources.as_file(resources.files("harness.data") / "paper.json") as path:
        return read_claims([path], AuditSettings())[0]


def paper_table() -> ClaimTable:
    return _paper_file().tables[0]


def audit_paper(settings: AuditSettings, *, progress: Progress) -> AuditResult:
    result = audit_claims(
        [_paper_file()], settings, progress=progress, quick_seconds=WITNESS_SECONDS
    )
    return replace(result, statements=(headline(result.rows),))


def headline(rows: Sequence[RowResult]) -> Statement:
    """Judge "p=11 is the first depth above 2/π" by the recomputed rows."""
    sentence = f"p={HEADLINE_DEPTH} is the first depth above 2/π"
    needed = [row for row in rows if row.p and row.p <= HEADLINE_DEPTH]
    values = sorted((row.p, row.nu, row.error or 0.0) for row in needed if row.nu is not None)
    examined, holds = len(values) == HEADLINE_DEPTH, False
    reason = f"needs every row up to p={HEADLINE_DEPTH}"
    if examined:
        *shallower, (_, above, its_error) = values
        p, below, error = max(shallower, key=lambda value: value[1])
        holds = below + error < CLASSICAL_BEST < above - its_error
        reason = (
            f"at the printed angles ν is {below:.6f} for p={p} and "
            f"{above:.6f} for p={HEADLINE_DEPTH}; 2/π is {CLASSICAL_BEST:.6f}"
        )
    certain = all(row.verdict is not Verdict.INCONCLUSIVE for row in needed)
    return Statement(
        sentence, judge_statement(examined=examined, certain=certain, holds=holds), reason, examined
    )
