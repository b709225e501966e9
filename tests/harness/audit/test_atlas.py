"""What the audit takes from the atlas, and what it must not."""

import math
from dataclasses import replace

import pytest

from harness.audit import computing
from harness.compute import optimality
from harness.compute.atlas import Atlas
from harness.compute.atlas_file import atlas_text, shipped_atlas
from harness.model.methods import Method
from harness.problems.xorsat import Xorsat
from harness.reproduction.results import reproduce_paper
from iterations.search import by_gradient

BEST_AT_ONE = 0.5 / math.sqrt(math.e)
OFF_PEAK = 0.4 * math.exp(-0.32)  # at p=1, ν = γ exp(−2γ²) sin 4β


def with_value(row, **changes):
    return replace(row, value=replace(row.value, **changes))


def plant_estimate(monkeypatch, gamma):
    """As the atlas's only row, at p=1 and infinite degree."""
    best = shipped_atlas().row(1, Xorsat())
    rough = replace(best, case=best.case.with_angles([gamma], [math.pi / 8]))
    rough = with_value(rough, method=Method.BOSON)
    for module in computing, optimality:
        monkeypatch.setattr(module, "shipped_row", Atlas([rough]).row)
    monkeypatch.setattr(optimality, "atlas_for", lambda kind: Atlas([rough]))


def test_it_says_by_how_much_our_angles_are_better(audit):
    rows = [("1/2", "pi/8", BEST_AT_ONE), ("2/5", "pi/8", OFF_PEAK), ("2/5", "pi/8", 0.4)]
    outcome = audit(rows, "--convention", "paper")
    gain = pytest.approx(BEST_AT_ONE - OFF_PEAK)
    assert outcome.verdicts == ["confirmed", "confirmed", "refuted"]
    assert [row["atlas_gain"] for row in outcome.rows] == [None, gain, gain]


def test_the_gain_is_in_the_quantity_of_the_table(cli, tmp_path):
    """At degree 3 and β=π/8, ⟨ZZ⟩ = −sin γ cos²γ in the cut convention: −2/3√3 at best."""
    (tmp_path / "t.csv").write_text("degree,gamma,beta,zz\n3,pi/6,pi/8,-0.375000\n")
    text = cli("audit", tmp_path / "t.csv", "--convention", "cut", "--quantity", "zz").stdout
    assert f"the atlas's angles are better by {2 / 27**0.5 - 0.375:.1e}" in text


def test_no_gain_is_told_that_the_table_cannot_show(audit):
    (row,) = audit([("499/1000", "pi/8", 0.3033)], "--convention", "paper").rows
    assert (row["verdict"], row["atlas_gain"]) == ("confirmed", None)


def test_no_gain_is_told_for_a_table_that_is_not_understood(audit):
    rows = audit([("2/5", "pi/8", 0.1234), ("1/5", "pi/8", 0.4321)]).rows
    assert [(row["verdict"], row["atlas_gain"]) for row in rows] == [("inconclusive", None)] * 2


def test_deep_values_alone_need_no_search(audit, monkeypatch):
    """From Table 1 of arXiv:2110.14206."""
    monkeypatch.setattr(by_gradient, "ascend", None)
    outcome = audit("p,nu\n16,0.6729\n17,0.6773\n")
    assert outcome.verdicts == ["confirmed"] * 2


def test_a_stored_value_decides_nothing(audit, monkeypatch):
    lying = Atlas(with_value(row, nu=0.5) for row in shipped_atlas().series(Xorsat()))
    monkeypatch.setattr(computing, "shipped_row", lying.row)
    outcome = audit("p,nu\n1,0.3033\n2,0.5000\n3,0.4726\n")
    assert outcome.verdicts == ["confirmed", "inconclusive", "confirmed"]


@pytest.mark.parametrize(("seconds", "value"), [(60, BEST_AT_ONE), (1e-3, OFF_PEAK)])
def test_an_estimate_serves_only_where_no_search_fits(audit, monkeypatch, seconds, value):
    plant_estimate(monkeypatch, gamma=0.4)
    flags = "--quantity", "nu", "--degree", "inf", "--row-seconds", seconds
    (row,) = audit("p,nu\n1,0.3033\n", *flags).rows
    assert row["computed"] == pytest.approx(value)


@pytest.mark.parametrize(
    ("header", "value", "verdict"),
    [
        ("optimal nu", "0.3032", "inconclusive"),  # the optimum rounds to 0.3033
        ("optimal nu", "0.303", "confirmed"),
        ("nu", "0.3032", "confirmed"),
    ],
)
def test_rough_angles_confirm_no_optimum_that_better_ones_may_beat(
    audit, monkeypatch, header, value, verdict
):
    plant_estimate(monkeypatch, gamma=0.495)  # ν = 0.303235
    flags = "--quantity", "nu", "--degree", "inf", "--row-seconds", 1e-3
    (row,) = audit(f"p,{header}\n1,{value}\n", *flags).rows
    assert row["verdict"] == verdict
    assert "reached by the atlas's angles, which are not converged" in row["reason"]


def test_deeper_estimates_vouch_for_less(audit):
    flags = "--q", 7, "--degree", 8, "--quantity", "nu", "--row-seconds", 5
    (row,) = audit("q,degree,p,optimal nu\n7,8,29,0.514\n", *flags).rows
    assert 1e-4 < 0.5145 - row["computed"] < 3e-4  # so much better angles would round to 0.515
    assert (row["verdict"], row["search"]) == ("inconclusive", "reached")


def test_rough_angles_do_not_show_that_a_table_rounds_up(audit):
    """The first two hold only if cut off, and better angles could lift the last to 0.910."""
    table = "q,degree,p,optimal fraction\n3,4,13,0.880\n3,4,16,0.889\n3,4,30,0.910\n"
    flags = "--q", 3, "--degree", 4, "--quantity", "fraction", "--row-seconds", 3
    outcome = audit(table, *flags)
    assert 1e-4 < 0.910 - outcome.rows[2]["computed"] < 2e-4
    assert outcome.verdicts[:2] == ["confirmed"] * 2


def test_angles_alone_are_compared_only_in_a_given_convention(audit):
    rows, header = [("2/5", "pi/8")], "gamma,beta"
    (guessed,) = audit(rows, header=header).rows
    (given,) = audit(rows, "--convention", "paper", header=header).rows
    assert guessed["atlas_gain"] is None
    assert given["atlas_gain"] == pytest.approx(BEST_AT_ONE - OFF_PEAK)


def test_an_atlas_is_audited_like_any_table(cli, tmp_path):
    right, wrong, rough, too_rough = shipped_atlas().series(Xorsat(2, 3))[:4]
    rows = [right, with_value(wrong, nu=wrong.value.nu + 1e-4)] + [
        with_value(row, nu=row.value.nu + miss, error=1e-4, method=Method.NETWORK)
        for row, miss in ((rough, 5e-5), (too_rough, 1e-3))
    ]
    (tmp_path / "atlas.json").write_text(atlas_text(Atlas(rows), Xorsat))
    report = cli("audit", tmp_path / "atlas.json", "--json").json
    assert [row["verdict"] for row in report["rows"]] == ["confirmed", "refuted"] * 2


def test_searches_from_nothing_never_open_the_atlas(cli):
    before = shipped_atlas.cache_info()
    assert cli("optimize", "--p", 2).status == reproduce_paper(full=False, max_p=2).status == 0
    assert shipped_atlas.cache_info() == before
