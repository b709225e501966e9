"""Public tables, read in place from the folder in QAOA_AUDIT_PUBLISHED.

reports/findings.md says where each comes from. The true values below were computed by QOKit's
double-double evaluator.
"""

import os
from pathlib import Path

import pytest

pytestmark = pytest.mark.published

KNOWN_WRONG = {
    "qiskit/fixed_angle_conjecture.json": {(2, 3, 11): 0.8824997548},
    "azariah/composite-best.csv": {
        (5, 8, 9): 0.7913467718,
        (4, 7, 10): 0.8017163037,
        (6, 8, 8): 0.7987992632,
    },
}


@pytest.fixture
def audit(cli):
    def run(name, *flags, max_p=11):
        path = Path(os.environ["QAOA_AUDIT_PUBLISHED"]) / name
        outcome = cli("audit", path, "--max-p", max_p, "--json", *flags)
        rows = [row for row in outcome.json["rows"] if row["p"] <= max_p]
        assert rows
        assert {row["verdict"] for row in rows} <= {"confirmed", "approximate", "refuted"}
        return outcome.status, rows, outcome.json["files"][0]["convention"]["flags"]

    return run


@pytest.mark.parametrize("name", KNOWN_WRONG)
def test_the_known_wrong_rows_are_refuted(audit, name):
    status, rows, flags = audit(name)
    refuted = {(r["q"], r["degree"], r["p"]): r for r in rows if r["verdict"] == "refuted"}
    assert status == 1
    assert flags.startswith("--convention cut --quantity fraction")
    for case, true_value in KNOWN_WRONG[name].items():
        assert refuted[case]["computed"] == pytest.approx(true_value, abs=1e-10)
        assert refuted[case]["witnesses"][0]["agrees"]
    if name.startswith("azariah"):
        assert sum(p <= 10 for _, _, p in refuted) == 29


def test_all_of_the_authors_table_is_confirmed(audit):
    status, rows, _ = audit("basso/data.csv", max_p=17)
    assert (status, [row["verdict"] for row in rows]) == (0, ["confirmed"] * 73)


@pytest.mark.parametrize(("q", "degree"), [(2, 3), (3, 4), (4, 5), (7, 8)])
def test_qokit_results_hold(audit, q, degree):
    status, rows, flags = audit(f"qokit/results_k{q}_D{degree}.json")
    assert (status, flags) == (0, "--convention pauli --quantity fraction")
    assert [(row["q"], row["degree"]) for row in rows] == [(q, degree)] * 11


def test_a_search_from_nothing_finds_the_authors_table(audit, cli, tmp_path):
    _, rows, _ = audit("basso/data.csv", max_p=17)
    found = {
        one["q"]: one["rows"]
        for one in cli("reproduce", "--out", tmp_path, "--json").json["series"]
    }
    for row in rows:
        ours = found[row["q"]][row["p"] - 1]
        assert round(ours["nu"], 4) == row["claimed"]
        assert ours["gamma"] + ours["beta"] == pytest.approx(row["gamma"] + row["beta"], abs=1e-3)


def test_a_search_from_nothing_reaches_the_cubic_table(audit, cli):
    _, rows, _ = audit("qokit/angles_k2_D3.json", "--degree", 3, max_p=12)
    found = cli("optimize", "--p", 12, "--degree", 3, "--json").json["rows"]
    for row in rows:
        assert 0.5 + found[row["p"] - 1]["nu"] / 2**0.5 == pytest.approx(row["claimed"], abs=1e-7)


def test_a_file_that_names_no_degree_needs_the_flag(audit):
    status, rows, _ = audit("qokit/angles_k2_D3.json", "--degree", 3)
    assert (status, len(rows)) == (0, 11)


@pytest.mark.parametrize(
    ("name", "reading", "count"),
    [
        ("best_SK_QAOA_parameters.json", "--quantity nu", 11),
        ("angles_Dinf.json", "--quantity scaled-nu --outer-keys q", 179),
    ],
)
def test_the_approximate_tables_are_understood(audit, name, reading, count):
    _, rows, flags = audit(f"qokit/{name}")
    assert (flags, len(rows)) == (f"--convention paper {reading}", count)
    assert all(row["witnesses"] for row in rows if row["verdict"] == "refuted")


@pytest.mark.parametrize(("q", "p"), [(2, 32), (4, 40)])
def test_past_the_exact_sum_the_table_lies_within_our_estimate(cli, q, p):
    """Its authors' code is the only independent value at these depths."""
    path = Path(os.environ["QAOA_AUDIT_PUBLISHED"]) / "qokit/angles_Dinf.json"
    flags = "--q", q, "--min-p", p, "--max-p", p, "--accuracy", 1e-5, "--json"
    (row,) = (row for row in cli("audit", path, *flags).json["rows"] if row["examined"])
    assert row["method"] == "boson"
    assert abs(row["difference"]) <= row["error"] <= 1e-5
