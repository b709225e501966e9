import math

import pytest

PINNED = ("--convention", "paper", "--optimality")
BEST_AT_ONE = 0.5 / math.sqrt(math.e)


def test_a_peak_a_slope_and_a_saddle(audit):
    """At p=1, ν = γ exp(−2γ²) sin 4β."""
    off_peak = 0.4 * math.exp(-0.32)
    rows = [("1/2", "pi/8", BEST_AT_ONE), ("2/5", "pi/8", off_peak), ("0/1", "0/1", "0/1")]
    outcome = audit(rows, *PINNED)
    peak, slope, saddle = (row["optimality"] for row in outcome.rows)
    assert outcome.verdicts == ["confirmed"] * 3
    assert peak == pytest.approx(
        {"gradient_norm": 0, "negative_definite": True, "gain": 0}, abs=1e-9
    )
    assert slope["gradient_norm"] == pytest.approx(0.36 * math.exp(-0.32))
    assert slope["gain"] == pytest.approx(BEST_AT_ONE - off_peak)
    assert not saddle["negative_definite"]


def test_optimality_over_budget_leaves_the_verdict(audit):
    (row,) = audit([("1/2", "pi/8", 0.3033)], *PINNED, "--row-seconds", 1e-3).rows
    assert row["verdict"] == "confirmed"
    assert "--row-seconds" in row["optimality"]["skipped"]


@pytest.mark.parametrize(
    ("name", "exceeded", "status"),
    [("nu", "inconclusive", 3), ("optimal nu", "refuted", 1), ("nu lower bound", "confirmed", 3)],
)
def test_values_alone_are_audited_by_optimising(audit, name, exceeded, status):
    outcome = audit(f"p,1,2,3,4,30\n{name},0.3033,0.4075,0.4720,0.5200,0.7100\n")
    assert [(row["search"], row["verdict"]) for row in outcome.rows] == [
        ("reached", "confirmed"),
        ("reached", "confirmed"),
        ("exceeded", exceeded),
        ("not reached", "inconclusive"),
        (None, "skipped"),
    ]
    assert outcome.status == status
    assert bool(outcome.rows[2]["witnesses"]) == (exceeded == "refuted")


@pytest.mark.parametrize("header", ["p,d=3,d=4", "p,D=2,D=3", "p,3,4"])
def test_a_column_for_each_degree(audit, header):
    """The cut fractions of Wurtz and Lykov, arXiv:2107.00677."""
    outcome = audit(f"{header}\n1,0.6925,0.6624\n2,0.7559,0.7161\n")
    assert outcome.status == 0
    assert not any(row["reused"] for row in outcome.rows)
    assert [(row["degree"], row["search"]) for row in outcome.rows] == [
        (3, "reached"),
        (4, "reached"),
    ] * 2
