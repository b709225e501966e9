"""The scoring finds each kind of failure in a made-up report."""

import random

import pytest

from tests.generated import faults
from tests.generated.formats import FORMATS
from tests.generated.outcomes import Audited, paired
from tests.generated.rates import keep, summary, undecided_share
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
