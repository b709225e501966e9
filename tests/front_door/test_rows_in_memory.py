import json
import pickle

import numpy as np
import pytest

import qaoa_audit
from tests.harness.audit.sample_rows import SK

ROWS = [
    {"p": p, "nu": float(value), "gamma": np.array(g.split(), float), "beta": b.split()}
    for p, value, g, b in SK
]
WITH_A_TYPO = [*ROWS[:3], ROWS[3] | {"nu": 0.5175}]


class PolarsLike:
    def to_dicts(self):
        return WITH_A_TYPO


@pytest.mark.parametrize(
    "rows",
    [WITH_A_TYPO, PolarsLike(), {key: [row[key] for row in WITH_A_TYPO] for key in ROWS[0]}],
    ids=["mappings", "frame", "columns"],
)
def test_rows_are_audited_as_a_file_is(rows):
    report = qaoa_audit.audit(rows)
    assert [row.verdict for row in report.rows] == ["confirmed"] * 3 + ["refuted"]
    with pytest.raises(AssertionError, match=r"p=4 prints 0\.5175; its angles give 0\.5157"):
        report.raise_for_status()
    assert pickle.loads(pickle.dumps(report)).to_json()["rows"] == report.to_json()["rows"]


def test_a_report_that_holds_raises_nothing():
    report = qaoa_audit.audit(ROWS)
    assert report.raise_for_status() is report


def test_a_reason_is_a_string():
    reason = qaoa_audit.audit(ROWS, max_p=3).rows[3].reason
    assert json.loads(json.dumps(reason)) == reason == "over max_p=3"
    assert reason.startswith("over")


@pytest.mark.parametrize("rows", [[], ["table.csv"], 3])
def test_what_is_neither_a_path_nor_rows_is_refused(rows):
    with pytest.raises(ValueError, match="list of mappings"):
        qaoa_audit.audit(rows)
