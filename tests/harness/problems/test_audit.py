"""Tables about the other problems, whose values come from `reference`."""

import json
import random

import pytest

from tests.harness.problems import truth

# Table 2 of arXiv:2503.12789, which cuts its values off.
TWO_ANGLES = "0.2693 0.3169 0.3442 0.3626 0.3772 0.3874 0.3948 0.4005"
THREE_ANGLES = "0.2852 0.3324 0.3591 0.3749 0.3861 0.3942 0.4005 0.4054"


def drawn(seed, p, *middles):
    rng = random.Random(seed * 10 + p)
    return [tuple(round(x * rng.uniform(0.7, 1.3), 4) for _ in range(p)) for x in middles]


def listed(angles, factor=1):
    return " ".join(f"{factor * angle:.4f}" for angle in angles)


def sets_rows(sign=1):
    for seed, p in enumerate([1, 2, 2, 3]):
        gamma, beta, delta = drawn(seed, p, 0.3, -0.4, -0.2)
        value = truth.ratio(gamma, beta, delta, degree=3)
        yield [p, value, listed(gamma), listed(beta), listed(delta, sign)]


def ising_rows():
    for seed, (field, p) in enumerate([(0.5, 1), (1, 2), (0.5, 2), (1.5, 3)]):
        gamma, beta = drawn(seed, p, 0.2, -0.4)
        yield [
            field,
            p,
            truth.energy(gamma, beta, degree=3, field=field),
            listed(gamma),
            listed(beta),
        ]


def colour_rows():
    for seed, (k, p) in enumerate([(2, 1), (3, 2), (4, 1), (3, 2)]):
        gamma, beta = drawn(seed, p, 0.6, 0.7)
        yield [k, p, truth.fraction(gamma, beta, k=k, degree=3), listed(gamma), listed(beta)]


def markdown(caption, header, rows, *, last_off=0.0):
    rows = [list(row) for row in rows]
    column = next((n for n, name in enumerate(header.split("|")) if name == "value"), 0)
    for row in rows:
        row[column] = f"{row[column] + last_off * (row is rows[-1]):.6f}"
    lines = [header, "|".join("---" for _ in rows[0]), *("|".join(map(str, r)) for r in rows)]
    return f"Table: {caption}\n\n" + "".join(f"|{line}|\n" for line in lines)


@pytest.fixture
def audit(cli, tmp_path):
    def run(text, *flags, name="table.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        outcome = cli("audit", tmp_path / name, "--json", *flags)
        assert outcome.status != 2, outcome.stderr
        return outcome.json

    return run


def verdicts(report):
    return "".join(row["verdict"][0] for row in report["rows"])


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


CUBIC_ENERGIES = [-0.5774, -0.7677, -0.8772]  # with no field: 3/2 − 3 × the published cut fractions


def by_depth(caption, header, *columns):
    rows = zip(range(1, 99), *columns, strict=False)
    lines = [f"p|{header}", "|".join(["---"] * (1 + len(columns)))]
    lines += ["|".join(map(str, row)) for row in rows]
    return f"Table: {caption}\n\n" + "".join(f"|{line}|\n" for line in lines)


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


CUBIC_FRACTIONS = [0.6925, 0.7559, 0.7924]


@pytest.mark.parametrize(
    ("caption", "header", "columns", "expected"),
    [
        ("Ising model, 3-regular.", "h|energy", ([0.5] * 3, CUBIC_ENERGIES), "iii"),
        ("3-regular.", "field|cut fraction", ([0, 0, 1], CUBIC_FRACTIONS), "cci"),
        ("3-regular.", "number of colours|cut fraction", ([2, 2, 3], CUBIC_FRACTIONS), "cci"),
        ("MaxCut, 3-regular, with h = 0.5.", "cut fraction", (CUBIC_FRACTIONS,), "iii"),
        ("3-regular; the Ising model has h = 0.5.", "MaxCut fraction", (CUBIC_FRACTIONS,), "ccc"),
        ("Independent sets, 3-regular.", "h|value", ([1, -1, 2], [0.285, 0.332, 0.359]), "cci"),
    ],
)
def test_a_row_is_not_confirmed_as_a_problem_that_lacks_its_parameter(
    audit, tmp_path, caption, header, columns, expected
):
    report = audit(by_depth(caption, header, *columns), "--write-claims", tmp_path / "c.toml")
    assert verdicts(report) == expected
    assert verdicts(audit((tmp_path / "c.toml").read_text("utf-8"), name="c.toml")) == expected
    assert verdicts(audit(json.dumps(report), name="r.json")).count("c") == expected.count("c")


@pytest.mark.parametrize("flags", ["--problem xorsat", "--column ignore=h"])
def test_the_user_may_say_that_a_column_is_no_field(audit, flags):
    text = by_depth("3-regular.", "h|cut fraction", [0.5, 1.5, 4.5], CUBIC_FRACTIONS)
    assert "give --problem xorsat" in audit(text)["rows"][0]["reason"]
    assert verdicts(audit(text, *flags.split())) == "ccc"


@pytest.mark.parametrize(("role", "rows"), [("field", ising_rows), ("colours", colour_rows)])
@pytest.mark.parametrize("name", ["B", "q", "depth of well"])
def test_the_user_may_name_the_column_of_a_parameter(audit, role, rows, name):
    text = markdown("Degree 3.", f"{name}|p|value|γ|β", rows(), last_off=0.004)
    assert verdicts(audit(text, "--column", f"{role}={name}")) == "cccr"
    facts = {
        "field": 'problem = "ising"\nconvention = "pauli"\nquantity = "energy-per-vertex"',
        "colours": 'problem = "k-cut"\nconvention = "cut"\nquantity = "fraction"',
    }
    entry = f'file = "table.md"\ndegree = 3\n{facts[role]}\ncolumns = {{ {role} = "{name}" }}'
    claims = f'format = "qaoa-audit-claims"\nversion = 1\n[[table]]\n{entry}'
    assert verdicts(audit(claims, name="claims.toml")) == "cccr"


def test_a_chosen_column_of_fields_outranks_the_usual_name(audit):
    rows = [[row[0], 7, *row[1:]] for row in ising_rows()]
    text = markdown("Degree 3.", "B|h|p|value|γ|β", rows)
    assert verdicts(audit(text, "--column", "field=B")) == "cccc"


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
