"""The scoring finds each kind of failure in a made-up report."""

import random
from dataclasses import replace

import pytest

from tests.generated import faults, pool
from tests.generated.conventions import Convention
from tests.generated.digits import Digits
from tests.generated.documents import Document
from tests.generated.evidence import Weighed
from tests.generated.figures import markdown_table, plainly_wrong, undecided_share
from tests.generated.formats import FORMATS
from tests.generated.manual import with_table
from tests.generated.outcomes import Audited, paired
from tests.generated.rates import keep, summary
from tests.generated.rows import Printer
from tests.generated.samples import Sample
from tests.generated.tables import draw_table


@pytest.fixture
def table():
    return draw_table(random.Random(0), kind=faults.planted)


def faultless_report(table):
    """The right rows come first, whatever their order in the table."""
    return [
        {"q": row.case.q, "degree": row.case.degree, "p": row.case.p}
        | {"printed": row.value, "claimed": float(row.value), "reason": None}
        | {"verdict": "refuted" if row.wrong else "confirmed"}
        for row in sorted(table.rows, key=lambda row: row.wrong)
    ]


def scored(table, report, status=1):
    sample = Sample("made-up", FORMATS["json"], table, (table,))
    return Audited(sample, status, *paired([table], report))


def failures(*arguments):
    return {kind for kind, _ in scored(*arguments).failures}


@pytest.mark.parametrize(
    ("index", "change", "expected"),
    [
        (0, {}, set()),
        (0, {"verdict": "unreadable", "printed": None, "claimed": None, "p": None}, set()),
        (0, {"verdict": "refuted"}, {"right row refuted"}),
        (-1, {"verdict": "confirmed"}, {"wrong row confirmed"}),
        (-1, {"verdict": "approximate"}, {"wrong row confirmed"}),
        (0, {"degree": 99}, {"row judged as another case"}),
        (0, {"printed": "12.5", "claimed": 12.5}, {"row missing", "no claim, yet judged"}),
    ],
)
def test_a_changed_row_is_found(table, index, change, expected):
    report = faultless_report(table)
    report[index] |= change
    assert failures(table, report) == expected


def test_a_dropped_wrong_row_is_found(table):
    report = faultless_report(table)[:-1]
    assert failures(table, report, 0) == {"row missing", "status 0 with a wrong row"}


def test_an_undecided_row_is_counted_named_and_kept(table, tmp_path):
    report = faultless_report(table)
    keep([scored(table, report)], tmp_path)
    assert not list(tmp_path.iterdir())
    report[0] |= {"verdict": "inconclusive", "reason": "too few digits"}
    results = [scored(table, report)]
    right_rows = sum(not row.wrong for row in table.rows)
    assert undecided_share(results, usual=table.convention.usual) == 1 / right_rows
    assert "inconclusive: too few digits" in summary(results)
    keep(results, tmp_path)
    assert f"{tmp_path / 'made-up.json'} --json" in (tmp_path / "made-up.txt").read_text("utf-8")
    assert (tmp_path / "made-up.json").exists()


@pytest.mark.parametrize(
    ("verdicts", "status", "expected"),
    [
        (("confirmed", "refuted"), 1, set()),
        (("inconclusive", "inconclusive"), 3, set()),
        (("refuted", "refuted"), 1, {"right row refuted"}),
        (("skipped", "approximate"), 3, {"wrong row confirmed"}),
        (("confirmed",), 0, {"status 0 with a wrong row"}),
    ],
)
def test_a_broken_rule_of_evidence_is_found(verdicts, status, expected):
    rows = [
        {"p": 1, "printed": printed, "claimed": None, "verdict": verdict, "reason": ""}
        for printed, verdict in zip(["0.7501", "0.75(1)†"], verdicts, strict=False)
    ]
    weighed = Weighed(Document("made-up", "csv", (), wrong=("0.75",)), status, rows)
    assert {kind for kind, _ in weighed.failures} == expected


def test_the_floor_counts_a_planted_row_only_beside_three_that_hold(table):
    printer = Printer(Convention(), Digits(6), Digits(6))
    *right, last = (pool.case(2, 3, p, optimal=True) for p in (1, 2, 3, 4))
    rows = *map(printer.right_row, right), printer.missing_by(last, 0.01)
    table = replace(table, printer=printer, rows=rows)
    report = faultless_report(table)
    assert [answer.row for answer in plainly_wrong([scored(table, report)])] == [rows[-1]]
    assert markdown_table([scored(table, report)], []).splitlines()[2:] == [
        "| right | usual | 3 | 3 | 0 | 0.0% |",
        "| wrong | usual | 1 | 0 | 1 | 0.0% |",
        "| planted, with angles, where 3 or more rows hold | any | 1 | 0 | 1 | 0.0% |",
    ]
    report[0]["verdict"] = "inconclusive"
    assert not plainly_wrong([scored(table, report)])


@pytest.mark.parametrize("old", ["", "| old |\n"])
def test_the_figures_replace_only_what_stands_between_the_markers(old):
    page = "Above.\n<!-- rates -->\n{}<!-- /rates -->\nBelow.\n".format
    assert with_table(page(old), "| new |") == page("\n| new |\n\n")
    with pytest.raises(ValueError, match="needs a line"):
        with_table("Above.\n<!-- rates -->\n", "| new |")
