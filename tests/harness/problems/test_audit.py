"""Tables about the other problems, whose values come from `reference`."""

import json

import pytest

from tests.harness.problems import truth
from tests.harness.problems.sample_tables import (
    CUBIC_ENERGIES,
    THREE_ANGLES,
    TWO_ANGLES,
    by_depth,
    colour_rows,
    drawn,
    ising_rows,
    listed,
    markdown,
    sets_rows,
    verdicts,
)

TABLES = {
    "sets": ("Independent sets of cubic graphs.", "p|value|γ|β|δ", sets_rows),
    "primed": ("MIS on 3-regular graphs.", "p|value|γ|β|γ′", lambda: sets_rows(-1)),
    "ising": ("Degree 3, in a local field.", "h|p|value|γ|β", ising_rows),
    "a column h": ("Degree 3.", "h|p|value|γ|β", ising_rows),
    "k": ("Max-k-Cut on 3-regular graphs.", "k|p|value|γ|β", colour_rows),
    "colours": ("3-regular graphs.", "colours|p|value|γ|β", colour_rows),
}


@pytest.mark.parametrize("name", TABLES)
def test_right_rows_are_confirmed_and_a_wrong_one_refuted(audit, name):
    caption, header, rows = TABLES[name]
    assert verdicts(audit(markdown(caption, header, rows()))) == "cccc"
    report = audit(markdown(caption, header, rows(), last_off=0.004))
    assert verdicts(report) == "cccr"
    assert [witness["agrees"] for witness in report["rows"][-1]["witnesses"]] == [True]
    assert verdicts(audit(json.dumps(report), name="report.json")) == "cccr"


@pytest.mark.parametrize("name", ["sets", "ising", "k"])
def test_a_draft_once_checked_gives_the_same_verdicts(audit, tmp_path, name):
    caption, header, rows = TABLES[name]
    audit(markdown(caption, header, rows(), last_off=0.004), "--write-claims", tmp_path / "c.toml")
    draft = (tmp_path / "c.toml").read_text(encoding="utf-8")
    for text in draft, draft.replace("checked = false", "checked = true"):
        assert verdicts(audit(text, name="claims.toml")) == "cccr"


def test_the_family_is_never_fitted_from_the_numbers(audit):
    text = markdown("3-regular graphs.", "k|p|value|γ|β", colour_rows())
    assert set(verdicts(audit(text))[1:]) == {"i"}
    assert verdicts(audit(text, "--problem", "k-cut")) == "cccc"


def test_one_value_of_k_does_not_vouch_for_another(audit):
    rows = []
    for seed, p in enumerate([1, 2, 2]):
        gamma, beta = drawn(seed, p, 0.6, 0.7)
        rows.append([3, p, truth.fraction(gamma, beta, k=3, degree=3), listed(gamma), listed(beta)])
    rows.append([4, *rows[0][1:]])
    assert verdicts(audit(markdown(*TABLES["k"][:2], rows))) == "ccci"


def test_the_values_of_xorsat_are_not_confirmed_as_those_of_colours(audit, cli):
    values = [cli("angles", "--p", p, "--q", 3, "--degree", 3, "--json").json for p in (1, 2, 3)]
    rows = [[3, found["p"], found["fraction"]] for found in values]
    assert verdicts(audit(markdown("Degree 3.", "k|p|value", rows))) == "ccc"
    assert verdicts(audit(markdown("Max-k-Cut, degree 3.", "k|p|value", rows))) == "iii"


def test_field_angles_are_not_ignored(audit, cli):
    found = [cli("angles", "--p", p, "--degree", 3, "--json").json for p in (1, 2, 3)]
    rows = [
        [x["p"], x["fraction"], listed(x["gamma"]), listed(x["beta"]), listed(x["beta"], 0.5)]
        for x in found
    ]
    assert "c" not in verdicts(
        audit(markdown("MaxCut, degree 3.", "p|value|γ|β|field angles", rows))
    )


def test_a_table_with_the_depths_across_has_both_rows_confirmed(audit):
    text = rf"""\begin{{table}}\begin{{tabular}}{{c|cccccccc}}
        $p$ & 1 & 2 & 3 & 4 & 5 & 6 & 7 & 8 \\ \hline
        Two parameters & {TWO_ANGLES.replace(" ", " & ")} \\
        Three parameters & {THREE_ANGLES.replace(" ", " & ")} \\
        \end{{tabular}}\caption{{Lower bounds on the independence ratio of 3-regular graphs.}}
        \end{{table}}"""
    report = audit(text, name="table.tex")
    assert (report["status"], verdicts(report)) == (0, "c" * 16)
    assert [row["problem"] for row in report["rows"][7:9]] == ["xorsat", "independent-set"]


def test_a_missing_degree_is_named(audit):
    rows = [[p, float(value)] for p, value in enumerate(THREE_ANGLES.split()[:4], start=1)]
    report = audit(markdown("The independence ratio.", "p|value", rows))
    assert report["status"] == 3
    assert "--degree 3" in report["tables"][0]["convention"]["evidence"]


def test_a_claims_file_holds_a_number_from_a_sentence(audit):
    claims = 'format = "qaoa-audit-claims"\nversion = 1\n' + "".join(
        f"""[[claim]]
        problem = "independent-set"
        degree = 3
        value = "{value}"
        quantity = "independence-ratio"
        convention = "pauli"
        gamma = ["0.28372"]
        beta = ["-0.40537"]
        field_angles = ["-0.15792"]
        """
        for value in ("0.2852", "0.2862")
    )
    assert verdicts(audit(claims, name="claims.toml")) == "cr"


def test_a_checked_entry_must_name_a_problem_that_its_table_speaks_of(cli, tmp_path):
    (tmp_path / "t.md").write_text(markdown(*TABLES["k"][:2], colour_rows()), encoding="utf-8")
    entry = 'file = "t.md"\nconvention = "cut"\nquantity = "fraction"\ndegree = 3'
    (tmp_path / "c.toml").write_text(
        f'format = "qaoa-audit-claims"\nversion = 1\n[[table]]\n{entry}'
    )
    outcome = cli("audit", tmp_path / "c.toml")
    assert outcome.status == 2
    assert "needs the key 'problem'" in outcome.stderr


@pytest.mark.parametrize(
    ("caption", "header", "values", "holds"),
    [
        ("Ising model, 3-regular.", "energy", CUBIC_ENERGIES, True),
        ("Ising model, 3-regular.", "energy (h = 2)", CUBIC_ENERGIES, False),
        ("Ising model at h = 1/2, 3-regular.", "energy", CUBIC_ENERGIES, False),
        ("Independence ratio, 3-regular.", "free", THREE_ANGLES.split(), True),
        ("Independence ratio, 3-regular.", "tied", THREE_ANGLES.split(), False),
        ("Independence ratio with two angles, 3-regular.", "value", THREE_ANGLES.split(), False),
    ],
)
def test_values_that_fit_only_against_the_words_are_not_confirmed(
    audit, caption, header, values, holds
):
    found = verdicts(audit(by_depth(caption, header, values)))
    assert set(found) == {"c"} if holds else not {"c", "r"} & set(found)


def test_a_wrong_column_named_for_a_problem_is_no_comparison(cli, tmp_path):
    text = by_depth("3-regular.", "MaxCut|MIS", [0.6925, 0.7559, 0.7924], [0.3052, 0.3525, 0.3792])
    (tmp_path / "table.md").write_text(text)
    outcome = cli("audit", tmp_path / "table.md")
    assert (outcome.status, "column 'MIS' looks like claims" in outcome.stdout) == (3, True)


def test_headers_may_count_the_colours(audit):
    columns = [0.6925, 0.7559, 0.7924], [0.858073, 0.924364, 0.956360]
    assert verdicts(audit(by_depth("Cubic graphs.", "MaxCut|Max-3-Cut", *columns))) == "c" * 6


@pytest.mark.parametrize(("name", "expected"), [("α", "iiii"), ("γ'", "cccc"), ("third", "iiii")])
def test_a_column_that_may_hold_field_angles_spares_its_rows(audit, name, expected):
    flags = "--problem independent-set --degree 3 --convention pauli --quantity independence-ratio"
    text = markdown("Results.", f"p|value|γ|β|{name}", sets_rows())
    assert verdicts(audit(text, *flags.split())) == expected


def test_a_report_does_not_confirm_rows_whose_angles_it_could_not_place(audit):
    rows = [
        [p, value, "0.11 " * p, "0.13 " * p]
        for p, value in enumerate(map(float, THREE_ANGLES.split()[:3]), 1)
    ]
    report = audit(markdown("Independent sets of cubic graphs.", "p|value|γ|β", rows))
    again = audit(json.dumps(report), name="audit.json")
    assert (verdicts(report), verdicts(again)) == ("iii", "uuu")


@pytest.mark.parametrize("name", ["h", "field_strength"])
def test_a_column_of_fields_is_not_listed_as_unused(cli, tmp_path, name):
    table = markdown("Ising, 3-regular.", f"{name}|p|value|γ|β", ising_rows())
    (tmp_path / "t.md").write_text(table, encoding="utf-8")
    outcome = cli("audit", tmp_path / "t.md")
    assert (outcome.status, repr(name) in outcome.stdout) == (0, False)


def test_a_column_of_colours_is_not_listed_as_unread(cli, tmp_path):
    flags = "--problem k-cut --colours 3 --degree 4 --p 1-3 --format latex"
    (tmp_path / "t.tex").write_text(cli("angles", *flags.split()).stdout, encoding="utf-8")
    outcome = cli("audit", tmp_path / "t.tex")
    assert (outcome.status, "not read" in outcome.stdout) == (0, False)
