"""A field or colours that a table gives for a row decide which problem the row is of."""

import json
import math

import pytest

from tests.harness.problems import truth
from tests.harness.problems.sample_tables import (
    CUBIC_ENERGIES,
    by_depth,
    colour_rows,
    drawn,
    ising_rows,
    listed,
    markdown,
    verdicts,
)

CUBIC_FRACTIONS = [0.6925, 0.7559, 0.7924]


@pytest.mark.parametrize(
    ("caption", "header", "columns", "expected"),
    [
        ("Ising model, 3-regular.", "h|energy", ([0.5] * 3, CUBIC_ENERGIES), "iii"),
        ("3-regular.", "field|cut fraction", ([0, 0, 1], CUBIC_FRACTIONS), "cci"),
        ("3-regular.", "number of colours|cut fraction", ([2, 2, 3], CUBIC_FRACTIONS), "cci"),
        ("MaxCut, 3-regular, with h = 0.5.", "cut fraction", (CUBIC_FRACTIONS,), "iii"),
        ("3-regular; the Ising model has h = 0.5.", "MaxCut fraction", (CUBIC_FRACTIONS,), "ccc"),
        ("In a field of strength 0.5, 3-regular.", "energy", (CUBIC_ENERGIES,), "iii"),
        ("Max-k-Cut, 3-regular, with three colours.", "cut fraction", (CUBIC_FRACTIONS,), "iii"),
        ("3-regular.", "cut fraction|H", (CUBIC_FRACTIONS, CUBIC_ENERGIES), "c" * 6),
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
    assert "to insist, give --problem xorsat" in audit(text)["rows"][0]["reason"]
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


def grouped(fields, *, true_fields=None):
    """For each printed field, rows of p, the energy, γ and β."""
    groups = {}
    for printed, field in zip(fields, true_fields or fields, strict=True):
        angles = [drawn(seed, p, 0.2, -0.4) for seed, p in enumerate([1, 2, 3])]
        groups[printed] = [
            (len(g), round(truth.energy(g, b, degree=3, field=field), 6), list(g), list(b))
            for g, b in angles
        ]
    return groups


def as_log(groups):
    return "degree=3\n" + "".join(
        f"h={field}\n" + "".join(f"p={p} energy={e} gamma={g} beta={b}\n" for p, e, g, b in rows)
        for field, rows in groups.items()
    )


def with_blank_cells(groups):
    rows = [
        (field if p == 1 else "", p, e, listed(g), listed(b))
        for field, rows in groups.items()
        for p, e, g, b in rows
    ]
    return markdown("Degree 3.", "h|p|value|γ|β", rows)


def as_nested_keys(groups):
    keys = "p", "energy", "gamma", "beta"
    nested = {h: [dict(zip(keys, row, strict=True)) for row in rows] for h, rows in groups.items()}
    return json.dumps({"degree": 3, "field": nested})


@pytest.mark.parametrize(
    ("layout", "name"), [(as_log, "a.log"), (with_blank_cells, "a.md"), (as_nested_keys, "a.json")]
)
def test_a_field_serves_the_rows_under_it(audit, layout, name):
    assert verdicts(audit(layout(grouped([0.5, 1.5])), name=name)) == "c" * 6
    assert verdicts(audit(layout(grouped([0.5, 1.5], true_fields=[0, 0])), name=name)) == "i" * 6


def test_a_blank_energy_does_not_repeat_the_one_above(audit):
    text = by_depth("3-regular.", "cut fraction|H", CUBIC_FRACTIONS, [*CUBIC_ENERGIES[:2], ""])
    assert verdicts(audit(text)) == "c" * 5


def test_a_column_for_another_field_is_no_repeat_of_its_neighbour(audit):
    text = by_depth("Ising, 3-regular.", "energy (h = 0)|energy (h = 1)", *[CUBIC_ENERGIES] * 2)
    report = audit(text)
    assert (report["status"], verdicts(report)) == (3, "ccciii")


def test_a_caption_about_maxcut_outranks_the_field_of_a_heading(audit):
    table = by_depth("MaxCut, 3-regular.", "cut fraction", CUBIC_FRACTIONS)
    assert verdicts(audit(f"# The Ising model with h = 0.5\n\n{table}")) == "ccc"


def test_a_cell_may_name_the_problem_with_its_colours(audit):
    rows = [[f"Max-{k}-Cut", *rest] for k, *rest in colour_rows()]
    assert verdicts(audit(markdown("Degree 3.", "problem|p|value|γ|β", rows))) == "cccc"


def test_a_draft_names_no_problem_for_the_user(audit, tmp_path):
    text = by_depth("3-regular.", "B|energy", [0.5] * 3, CUBIC_ENERGIES)
    audit(text, "--column", "field=B", "--write-claims", tmp_path / "c.toml")
    draft = (tmp_path / "c.toml").read_text(encoding="utf-8")
    checked = draft.replace("checked = false", "checked = true")
    named = checked.replace("q = 2", 'problem = "xorsat"')
    found = [verdicts(audit(claims, name="c.toml")) for claims in (draft, checked, named)]
    assert found == ["iii", "iii", "ccc"]


def test_a_draft_names_the_problem_where_the_words_name_another(audit, tmp_path):
    text = by_depth("Ising model, 3-regular.", "q|energy", [2] * 3, CUBIC_ENERGIES)
    audit(text, "--write-claims", tmp_path / "c.toml")
    draft = (tmp_path / "c.toml").read_text(encoding="utf-8")
    for claims in draft, draft.replace("= false", "= true"):
        assert verdicts(audit(claims, name="c.toml")) == "ccc"


def test_a_table_that_only_lends_its_angles_needs_no_problem(audit, tmp_path):
    rows = [(p, *drawn(0, p, 0.6, 0.7)) for p in (1, 2, 3)]
    values = [(p, truth.fraction(g, b, k=3, degree=3)) for p, g, b in rows]
    angles = ([listed(row[kind]) for row in rows] for kind in (1, 2))
    caption = "Max-3-Cut, 3-regular."
    text = markdown(caption, "p|value", values) + "\n" + by_depth(caption, "γ|β", *angles)
    audit(text, "--write-claims", tmp_path / "c.toml")
    draft = (tmp_path / "c.toml").read_text(encoding="utf-8")
    assert verdicts(audit(draft.replace("= false", "= true"), name="c.toml")) == "ccc"


@pytest.mark.parametrize(
    ("column", "cell", "expected"), [("h", 0, "c"), ("h", 0.5, "i"), ("colours", 3, "i")]
)
def test_a_graph_with_no_field_is_not_that_of_a_row_with_one(
    audit, tmp_path, column, cell, expected
):
    gamma, beta = 0.7123, 0.3127
    cut = (1 + math.sin(4 * beta) * math.sin(gamma)) / 2  # of a lone edge
    (tmp_path / "edge.txt").write_text("0 1\n")
    text = f"{column},p,cut,gamma,beta\n{cell},1,{cut:.8f},{gamma},{beta}\n"
    flags = "--graph", tmp_path / "edge.txt", "--convention", "cut", "--quantity", "cut"
    assert verdicts(audit(text, *flags, name="a.csv")) == expected
