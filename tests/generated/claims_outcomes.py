"""Audits a sample by its true claims file, which must settle every row."""

from dataclasses import dataclass
from pathlib import Path

from tests.generated.drafts import draft_for
from tests.generated.outcomes import ACCEPTED, Answer, Audited, audit_of
from tests.generated.true_claims import Miscounted, write_true_claims

ABOVE_BEST_KNOWN = "no angles, and above the best known"
# Each with the words by which a row's reason gives it.
_CAUSES = {
    "rounding": (
        "rounded angles may explain it",
        "may be coarsely rounded",
        "unless they stand for final zeros",
        "holds only if the table truncates",
        "holds only if the angles were cut off",
    ),
    "our own error": ("our own error",),
}
CAUSES = (*_CAUSES, ABOVE_BEST_KNOWN)


@dataclass(frozen=True)
class Settled(Audited):
    """A sample after the audit of its true claims file, at `path` if one could be written."""

    path: Path | None = None

    @property
    def failures(self):
        found = super().failures
        for answer in self.answers:
            if answer.undecided and not answer.failure and not cause_of(answer):
                which = "wrong" if answer.row.wrong else "right"
                found.append((f"{which} row {answer.verdict}", str(answer)))
        found += [("no claim, yet a row", str(row["location"])) for row in self.strays]
        if not found and self.status != self._right_status:
            found.append(("status", f"{self.status}, and should be {self._right_status}"))
        return found

    @property
    def _right_status(self):
        verdicts = {answer.verdict for answer in self.answers}
        return 1 if "refuted" in verdicts else 0 if verdicts <= {*ACCEPTED} else 3


def settle(sample, folder):
    source = sample.save(folder)
    draft = draft_for(source)
    try:
        path = write_true_claims(sample, source, draft.table_names if draft else [])
    except Miscounted as error:
        answers = [Answer(t, row, "missing", str(error)) for t in sample.tables for row in t.rows]
        return Settled(sample, 3, answers, [])
    return Settled(**vars(audit_of(sample, path)), path=path)


def cause_of(answer):
    """The one of `CAUSES` that leaves the row open, if any does."""
    if answer.verdict != "inconclusive":
        return None
    if "exceeds the best known" in answer.reason:
        return ABOVE_BEST_KNOWN if _is_beyond_a_search(answer) else None
    return next((c for c, words in _CAUSES.items() if any(w in answer.reason for w in words)), None)


def _is_beyond_a_search(answer):
    """By the generator's truth. At p=1 the best known is the maximum, and does refute."""
    table, row, case = answer.table, answer.row, answer.row.case
    truth = table.printer.truth(case)
    upwards = table.convention.value(case.nu + 1, case.q, case.degree) - truth
    is_above = (float(row.value) - truth) * upwards > 0
    return row.wrong and is_above and not table.has_angles and case.p > 1
