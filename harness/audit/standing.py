"""Whether a row that misses may be called refuted: the table must be about our problem."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.audit.rows import ReadRow
from harness.model.audit_settings import AuditSettings
from harness.model.messages import Message, Setting
from harness.reading.inference.choosing import Inference
from harness.reading.inference.contest import digits_of_evidence
from harness.reading.inference.readings import Reading
from harness.reading.inference.sampling import fits_most
from harness.reading.tables.claims import ClaimTable

_REFUTING_DIGITS = 4.0  # of evidence from the rows that hold
_LONE_ROW_DIGITS = 3.0
_TELLING_NU = 0.02  # under this, most problems and readings agree


@dataclass(frozen=True)
class Standing:
    """What one table's rows that hold say for it."""

    table: ClaimTable
    inference: Inference
    settings: AuditSettings
    holding: Sequence[tuple[ReadRow, float]]  # each with its allowance or its miss, in ν
    weighed: int  # the number of rows that were compared

    def bar(self, row: ReadRow, rival: Reading | None) -> Message:
        """Why this row cannot be refuted; empty if it can."""
        if row.claim.doubt:
            return Message(row.claim.doubt)
        if rival:
            return Message("it holds with ", *rival.settings(), ", which fits the other rows too")
        return self._as_another_problem(row) or self._for_want_of_support()

    def _as_another_problem(self, row: ReadRow) -> Message:
        hint, settings = self.table.facts.other_problem, self.settings
        is_insisted_on = settings.convention and settings.q and settings.degree
        is_suspect = bool(hint and hint.value) and not is_insisted_on
        # Small graphs agree with trees at first, so there only a row as deep can vouch for one.
        peers = [
            dict(other.claim.unread)
            for other, _ in self.holding
            if not is_suspect or other.claim.p >= row.claim.p
        ]
        for name, text in row.claim.unread:
            if not any(peer[name] == text for peer in peers):
                return Message(
                    f"the column {name!r} may set another problem; if it does not, give ",
                    Setting("column", f"ignore={name}"),
                )
        if hint and is_suspect and not peers:
            return Message(
                f"{hint.source} says {hint.value!r}, so this may be another problem; ",
                "if it is not, give ",
                Setting("q", row.problem.q),
                Setting("degree", row.problem.degree or "inf"),
                *self.inference.reading.settings(),
            )
        return Message()

    def _for_want_of_support(self) -> Message:
        if self.inference.pinned:
            return Message()
        distinct = {
            (row.case or row.claim.p): (row.claim.p, float(digits_of_evidence(width)))
            for row, width in self.holding
            if abs(row.claimed_nu) > _TELLING_NU
        }
        support = [*distinct.values(), *self.inference.unselected_support]
        digits, score = sum(digits for _, digits in support), self.inference.score
        is_majority = 2 * len(support) >= self.weighed
        if len(support) >= 2 and digits >= _REFUTING_DIGITS:
            if is_majority or len(support) > 2 or (score and fits_most(score)):
                return Message()
        elif is_majority and digits >= _LONE_ROW_DIGITS and support[0][0] > 1:
            return Message()
        return Message(
            "too few rows hold to show what the table is about; to insist, give ",
            *self.inference.reading.settings(),
        )
