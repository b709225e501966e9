"""The table of arXiv:2110.14206, and the headline that rests on it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from harness.audit.results import AuditResult, RowResult, Statement
from harness.audit.run import audit_claims
from harness.audit.scheduling import Progress
from harness.audit.verdicts import of_statement
from harness.model.audit_settings import AuditSettings
from harness.model.claims import FileClaims
from harness.model.verdicts import Verdict

WITNESS_SECONDS = 0.7  # forecast, for each reference on each row
HEADLINE_DEPTH = 11
CLASSICAL_BEST = 2 / math.pi


def audit_paper(
    files: Sequence[FileClaims], settings: AuditSettings, *, progress: Progress
) -> AuditResult:
    """Every quick witness is heard on every row."""
    result = audit_claims(files, settings, progress=progress, quick_seconds=WITNESS_SECONDS)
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
        sentence, of_statement(examined=examined, certain=certain, holds=holds), reason, examined
    )
