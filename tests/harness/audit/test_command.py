import numpy as np
import pytest

from iterations import boson, exact
from iterations.boson import estimate

PINNED = ("--convention", "paper")


def test_depth_limits_leave_rows_out_without_doubt(audit, true_rows):
    outcome = audit(true_rows(), "--min-p", 2, "--max-p", 2)
    assert (outcome.status, outcome.verdicts) == (0, ["skipped", "confirmed", "skipped"])
    assert audit(true_rows(), "--min-p", 9).status == 3


@pytest.mark.parametrize(
    ("p", "flags", "remedy"),
    [
        (14, ["--row-seconds", 0.01], "--row-seconds"),
        (14, ["--max-memory", "1MB"], "memory"),
        (900, ["--row-seconds", 1], "--row-seconds"),
        (900, ["--degree", 10**9], "past the reach"),
    ],
)
def test_a_row_over_budget_says_what_it_would_take(audit, p, flags, remedy):
    outcome = audit([([0.3] * p, [0.2] * p, 0.5)], *PINNED, "--degree", 3, *flags)
    assert (outcome.status, outcome.verdicts) == (3, ["skipped"])
    assert remedy in outcome.rows[0]["reason"]


def test_an_unreadable_row_leaves_the_audit_undecided(audit, true_rows):
    outcome = audit([*true_rows(), (0.1, 0.2, "?")])
    assert (outcome.status, outcome.verdicts[-1], outcome.rows[-1]["line"]) == (3, "unreadable", 5)
    assert outcome.verdicts[:3] == ["confirmed"] * 3


def test_values_that_fall_or_pass_their_bound_are_flagged(audit):
    outcome = audit("p,nu\n1,0.3033\n2,0.4075\n3,0.4000\n4,0.7700\n", "--max-p", 2)
    assert [row["flags"] for row in outcome.rows] == [
        [],
        [],
        ["falls below the value claimed at p=2"],
        ["passes its bound: the Parisi value, ν=0.763166"],
    ]


def test_a_second_run_reuses_rows_and_says_so(audit, true_rows):
    first, second = audit(true_rows()), audit(true_rows())
    assert [row["reused"] for row in first.rows + second.rows] == [False] * 3 + [True] * 3
    assert [row | {"reused": False} for row in second.rows] == first.rows
    assert not any(row["reused"] for row in audit(true_rows(), "--no-resume").rows)


@pytest.mark.parametrize(("shift", "verdict"), [(0, "inconclusive"), (1e-2, "refuted")])
def test_the_boson_method_takes_over_and_says_so(
    audit, cli, tmp_path, monkeypatch, true_rows, shift, verdict
):
    monkeypatch.setattr(exact, "seconds", lambda *_, **__: 1e6)
    monkeypatch.setattr(boson, "estimate", lambda *a, **k: (estimate(*a, **k)[0], k["accuracy"]))
    gamma, beta, nu = true_rows()[2]
    (row,) = audit([(gamma, beta, nu + shift)], *PINNED, "--accuracy", 1e-5).rows
    assert (row["method"], row["verdict"], row["error"]) == ("boson", verdict, 1e-5)
    assert row["computed"] == pytest.approx(nu, abs=1e-5)
    assert row["digits"] == (1 if shift else 4)
    assert "over budget" in cli("audit", tmp_path / "table.txt", *PINNED).stdout


def test_a_fraction_above_one_is_flagged(audit):
    (row,) = audit(
        "degree,p,cut fraction,gamma,beta\n3,1,1.02,0.6155,0.3927", "--convention", "cut"
    ).rows
    assert (row["verdict"], row["flags"]) == ("refuted", ["passes its bound: a fraction of 0 to 1"])


def test_each_file_has_its_own_convention(cli, tmp_path, true_rows):
    for name, scale in ("a", 1), ("b", 2):
        lines = [f"{nu};{[scale * x for x in g]};{list(b)}" for g, b, nu in true_rows()]
        (tmp_path / name).write_text("\n".join(["nu;gamma;beta", *lines]))
    outcome = cli("audit", tmp_path / "a", tmp_path / "b")
    assert outcome.status == 0
    assert "--gamma-scale 0.5" in outcome.stdout
    assert outcome.stdout.endswith("6 rows: 6 confirmed.\n")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--convention", "cut"], "--degree"),
        (["--quantity", "fraction"], "--degree"),
        (["--gamma-scale", "0"], "--gamma-scale"),
        (["--tolerance", "nan"], "--tolerance"),
        (["--min-p", 3, "--max-p", 2], "--min-p"),
        (["--column", "energy"], "ROLE=NAME"),
        (["--encoding", "klingon"], "--encoding"),
    ],
)
def test_an_unusable_call_exits_with_2(audit, true_rows, flags, message):
    outcome = audit(true_rows(), *flags)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_a_missing_file_exits_with_2(cli, tmp_path):
    outcome = cli("audit", tmp_path / "absent.csv")
    assert outcome.status == 2
    assert "absent.csv: cannot be read" in outcome.stderr


def test_absurd_rows_spoil_only_themselves(audit, true_rows):
    absurd = [
        (0.5, 0.4, 0.3, 10**17, "inf"),
        (0.5, 0.4, 0.3, 2, 10**17),
        (0.5, 0.4, 0.3, 2, 1),
        ("1e308", "1e308", 0.3, 2, 3),
        (0.5, 0.4, "1e308", 2, 3),
        ([900.5] * 4, [0.4] * 4, 0.3, 2, "inf"),
    ]
    rows = [(*row, 2, "inf") for row in true_rows()] + absurd
    outcome = audit(rows, "--row-seconds", 0.5, header="gamma,beta,nu,q,degree")
    assert outcome.verdicts[:3] == ["confirmed"] * 3
    assert len(outcome.verdicts) == len(rows)


def test_the_budget_loosens_the_accuracy_before_it_skips_a_row(audit, monkeypatch):
    monkeypatch.setattr(boson, "seconds", lambda p, accuracy, **_: 1e-3 / accuracy)
    monkeypatch.setattr(boson, "estimate", lambda *_, accuracy, **__: (0.7, accuracy))
    row = [("3/10 " * 40, "1/5 " * 40, 0.7000001)]
    assert audit(row, *PINNED, "--row-seconds", 300).rows[0]["error"] == pytest.approx(4e-6)
    assert audit(row, *PINNED, "--row-seconds", 0.5).rows[0]["reason"] == "needs --row-seconds 1"


def test_padded_arrays_in_three_files_are_one_table(cli, true_rows, tmp_path):
    gamma, beta, values = zip(*true_rows(), strict=True)
    for name, rows in ("gamma", gamma), ("beta", beta):
        np.save(tmp_path / name, [[*row, *[0] * (3 - len(row))] for row in rows])
    np.save(tmp_path / "nu", np.round(np.add(values, [0, 0, 0.01]), 6))
    outcome = cli("audit", *sorted(tmp_path.glob("*.npy")), "--json")
    assert [row["verdict"] for row in outcome.json["rows"]] == ["confirmed", "confirmed", "refuted"]
