"""Runs the command on a sample, and holds its rows and its status against the truth."""

import contextlib
import io
import json
import math
import sys
from dataclasses import dataclass
from unittest import mock

from harness.cli.main import main
from tests.generated.rows import Row
from tests.generated.samples import Sample
from tests.generated.tables import Table

FLAGS = ("--json", "--no-resume")
ACCEPTED = ("confirmed", "approximate")
UNUSABLE = 2


@dataclass(frozen=True)
class Answer:
    """What the audit said of one generated row: its verdict, or "refused" or "missing"."""

    table: Table
    row: Row
    verdict: str
    reason: str = ""
    misread: bool = False  # the report gives it another q, degree or depth

    @property
    def undecided(self):
        return self.verdict not in (*ACCEPTED, "refuted")

    @property
    def failure(self):
        if self.verdict == "missing":
            return "row missing"
        if self.verdict == "refuted" and not self.row.wrong:
            return "right row refuted"
        if self.verdict in ACCEPTED and self.row.wrong:
            return "wrong row confirmed"
        return "row judged as another case" if self.misread and not self.undecided else None

    def __str__(self):
        case = self.row.case
        about = f"q={case.q} degree={case.degree} p={case.p} {self.row.value}"
        return f"{about} (true {self.table.printer.truth(case):.10g}) {self.verdict}: {self.reason}"


@dataclass(frozen=True)
class Audited:
    """A sample after its audit. `strays` are rows of the report that the sample does not hold."""

    sample: Sample
    status: int
    answers: list[Answer]
    strays: list[dict]

    @property
    def failures(self):
        """Each (kind of failure, what was seen)."""
        found = [(answer.failure, str(answer)) for answer in self.answers if answer.failure]
        found += [
            ("no claim, yet judged", f"p={row['p']} {row['printed']} {row['verdict']}")
            for row in self.strays
            if row["verdict"] in (*ACCEPTED, "refuted")
        ]
        if self.status == 0:
            found += [("status 0 with a wrong row", str(a)) for a in self.answers if a.row.wrong]
        return found


def audit(sample, folder):
    return audit_of(sample, sample.save(folder))


def audit_of(sample, path):
    """`path` is the saved sample, or a claims file for it."""
    status, stdout, stderr = run("audit", str(path), *FLAGS)
    if status == UNUSABLE:
        message = stderr.strip().rpartition("\n")[2]
        answers = [Answer(t, row, "refused", message) for t in sample.tables for row in t.rows]
        return Audited(sample, status, answers, [])
    return Audited(sample, status, *paired(sample.tables, json.loads(stdout)["rows"]))


def paired(tables, reported):
    """An answer for each row of the tables, and the reported rows that are left over.

    A report may order its rows in any way, so the surest matches are made first.
    """
    rows = [(table, row) for table in tables for row in table.rows]
    answers, left = [Answer(table, row, "missing") for table, row in rows], list(reported)
    for tests in (
        (_same_value, _same_case),
        (_same_value, _same_depth),
        (_same_value,),
        (_unread, _same_depth),
        (_unread,),
    ):
        for index, (table, row) in enumerate(rows):
            matches = [each for each in left if all(test(row, each) for test in tests)]
            if matches and answers[index].verdict == "missing":
                match = matches[0]
                left.remove(match)
                misread = _misread(table, row, match)
                answers[index] = Answer(
                    table, row, match["verdict"], match["reason"] or "", misread
                )
    return answers, left


def _same_value(row, reported):
    if (reported["printed"] or "").startswith(row.value):
        return True
    claimed = reported["claimed"]
    return claimed is not None and math.isclose(claimed, float(row.value), rel_tol=1e-14)


def _same_depth(row, reported):
    return reported["p"] == row.case.p


def _same_case(row, reported):
    case = row.case
    return (reported["q"], reported["degree"], reported["p"]) == (case.q, case.degree, case.p)


def _misread(table, row, reported):
    """A bare "D" may fairly be taken either way, where too few digits tell them apart."""
    q, given = table.problem(row)
    degrees = {given, given + 1} if given and table.names.degree in ("d", "D") else {given}
    return (reported["q"], reported["p"]) != (q, row.case.p) or reported["degree"] not in degrees


def _unread(row, reported):
    return reported["verdict"] == "unreadable"


def run(*arguments):
    """As the `cli` fixture does, but also outside pytest."""
    stdout, stderr, status = io.StringIO(), io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["qaoa-audit", *arguments]),
        contextlib.redirect_stdout(stdout),
        contextlib.redirect_stderr(stderr),
    ):
        try:
            main()
        except SystemExit as stop:
            status = int(stop.code or 0)
    return status, stdout.getvalue(), stderr.getvalue()
