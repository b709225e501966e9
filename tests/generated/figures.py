"""The measured figures, and the manual's table of them."""

from collections import Counter

from tests.generated import faults
from tests.generated.manual import DOCS, pipe_table
from tests.generated.outcomes import ACCEPTED

MANUAL = DOCS / "evidence.md"
TABLES, SEED = 1000, 0  # of the manual's figures
ROWS_THAT_VOUCH = 3


def answers_of(results, *, usual, wrong):
    answers = [answer for result in results for answer in result.answers]
    return [a for a in answers if a.table.convention.usual == usual and a.row.wrong == wrong]


def undecided_share(results, *, usual):
    """Of the right rows in usual, or in unusual, conventions."""
    answers = answers_of(results, usual=usual, wrong=False)
    return sum(answer.undecided for answer in answers) / len(answers)


def plainly_wrong(results):
    """The answers for planted rows with angles, in tables where enough right rows hold."""
    found = []
    for result in results:
        for table in result.sample.tables:
            answers = [answer for answer in result.answers if answer.table is table]
            held = sum(a.verdict in ACCEPTED and not a.row.wrong for a in answers)
            if table.kind is faults.planted and table.has_angles and held >= ROWS_THAT_VOUCH:
                found += [answer for answer in answers if answer.row.wrong]
    return found


def refuted_share(answers):
    return sum(answer.verdict == "refuted" for answer in answers) / len(answers)


def markdown_table(results, others):
    """`others` are the audits of tables of other problems."""
    groups = {}
    for wrong, usual in (False, True), (False, False), (True, True), (True, False):
        labels = "wrong" if wrong else "right", "usual" if usual else "unusual"
        groups[labels] = [a.verdict for a in answers_of(results, usual=usual, wrong=wrong)]
    groups["right for another problem", "usual"] = [v for x in others for v in x.foreign_verdicts]
    floor = f"planted, with angles, where {ROWS_THAT_VOUCH} or more rows hold"
    groups[floor, "any"] = [answer.verdict for answer in plainly_wrong(results)]
    lines = []
    for labels, verdicts in groups.items():
        if total := len(verdicts):
            counts = Counter(verdicts)
            confirmed, refuted = sum(counts[each] for each in ACCEPTED), counts["refuted"]
            undecided = f"{(total - confirmed - refuted) / total:.1%}"
            lines.append([*labels, total, confirmed, refuted, undecided])
    return pipe_table(["rows", "convention", "count", "confirmed", "refuted", "undecided"], lines)
