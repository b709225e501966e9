import pytest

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
        (900, [], "p"),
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


def test_values_without_angles_are_skipped_but_still_flagged(audit):
    outcome = audit("p,nu\n1,0.3033\n2,0.4075\n3,0.4000\n4,0.7700\n")
    assert (outcome.status, set(outcome.verdicts)) == (3, {"skipped"})
    assert [" ".join(row["flags"])[:12] for row in outcome.rows] == [
        "",
        "",
        "falls below ",
        "passes its b",
    ]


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
