"""The claims file, on a manuscript with six tables."""

import shutil
import tomllib
from pathlib import Path

import pytest

MANUSCRIPT = Path(__file__).parent / "cases/evidence/manuscript.tex"
TOP = 'format = "qaoa-audit-claims"\nversion = 1\n'
CUTS = (
    'table = "tab:cut"\nq = 2\ndegree = 3\nconvention = "cut"\nquantity = "fraction"\n'
    'columns = { value = "QAOA" }\nangles = { table = "tab:ang" }'
)
RATIOS = 'table = 2\nquantity = "fraction"\ndenominator = { 3 = 0.92410, 4 = 0.86824, 5 = 0.83504 }'
SKIPS = [f'table = "{number}"\nskip = "not ours"' for number in ("III", "IV", "V")]
# Table 1 of arXiv:2110.14206.
SK_AT_ONE = 'quantity = "nu"\nconvention = "paper"\ngamma = ["0.5000"]\nbeta = ["pi/8"]\n'


def tables(*entries):
    return "".join(f'\n[[table]]\nfile = "manuscript.tex"\n{entry}\n' for entry in entries)


@pytest.fixture
def run(cli, tmp_path):
    shutil.copy(MANUSCRIPT, tmp_path)

    def audit(text, *flags, top=TOP):
        (tmp_path / "claims.toml").write_text(top + text, encoding="utf-8")
        outcome = cli("audit", tmp_path / "claims.toml", "--json", *flags)
        rows = outcome.json["rows"] if outcome.stdout else []
        outcome.letters = "".join(row["verdict"][0] for row in rows)
        return outcome

    return audit


def edit(folder, old, new):
    path = folder / "manuscript.tex"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_values_are_read_at_each_run(run, tmp_path):
    claims = tables(CUTS, RATIOS, *SKIPS)
    assert run(claims).letters == "ccccr" + "c" * 10 + "ic"
    edit(tmp_path, r"\textbf{0.8463}", "0.8364")
    edit(tmp_path, "0.8957", "0.8857")
    outcome = run(claims)
    assert (outcome.status, outcome.letters) == (0, "c" * 17)
    assert "Table IV was skipped: not ours." in outcome.json["summary"]


def test_a_slip_in_every_row_is_refuted(run):
    assert run(tables(CUTS.replace('"cut"', '"pauli"'))).letters == "rrrrr"


def test_a_table_that_is_not_mentioned_is_reported(run):
    outcome = run(tables(RATIOS, *SKIPS), "--max-p", 3)
    unjudged = [part["reason"] for part in outcome.json["passed_over"] if part["may_hold_claims"]]
    assert outcome.status == 3
    assert ['table = "I"' in reason for reason in unjudged] == [True]


def test_one_table_can_be_picked(run):
    assert run(tables(CUTS, RATIOS), "--table", "tab:cut").letters == "ccccr"
    assert run(tables(CUTS), "--table", "tab:none").status == 2


def test_an_entry_that_is_not_checked_accuses_nobody(run):
    outcome = run(tables(CUTS.replace('"cut"', '"pauli"') + "\nchecked = false"), "--table", 1)
    assert "r" not in outcome.letters
    assert outcome.status == 3


@pytest.mark.parametrize(
    ("keys", "letter"),
    [
        (SK_AT_ONE + 'value = "0.3033"', "c"),
        (SK_AT_ONE + "value = 0.3030", "r"),  # its final zero counts
        (SK_AT_ONE + "value = 0.303", "c"),
        (SK_AT_ONE + 'value = "0.3000"\nclaim = "lower-bound"', "c"),
        (SK_AT_ONE + 'value = "0.3040"\nclaim = "lower-bound"', "r"),
        # At p=1, ν = γ exp(−2γ²) sin 4β, which is 0.2905 at γ=0.4.
        (SK_AT_ONE.replace("0.5000", "0.4000") + 'value = "0.2905"', "c"),
        (SK_AT_ONE.replace("0.5000", "0.4000") + 'value = "0.2905"\nclaim = "optimum"', "r"),
        ('p = 2\nquantity = "nu"\nvalue = "0.4000"', "i"),
        ('p = 2\nquantity = "nu"\nvalue = "0.4000"\nclaim = "optimum"', "r"),
        ('p = 11\nquantity = "nu"\nvalue = "0.66"', "i"),
        ('p = 1\ndegree = 3\nquantity = "fraction"\nvalue = "0.7493"\ndenominator = 0.9241', "c"),
    ],
)
def test_a_number_from_prose(run, keys, letter):
    assert run(f'[[claim]]\nwhere = "abstract"\n{keys}\n').letters == letter


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            tables(CUTS.replace("degree", "degre")),
            "line 8: has the unknown key 'degre'; did you mean 'degree'?",
        ),
        (
            tables(CUTS.replace("tab:cut", "tab:cuts")),
            "no table 'tab:cuts'; did you mean 'tab:cut'?",
        ),
        (tables(CUTS.replace("tab:ang", "tab:angles")), "did you mean 'tab:ang'?"),
        (tables(CUTS.replace('"fraction"', '"fractoin"')), "did you mean 'fraction'?"),
        (tables(CUTS.replace("q = 2", 'q = "two"')), "line 7: q must be a whole number"),
        (tables(CUTS.replace("value =", "valeu =")), "did you mean 'value'?"),
        (tables(CUTS.replace("QAOA", "QOAA")), "no column 'QOAA'"),
        (tables(CUTS.replace('quantity = "fraction"', "")), "needs the key 'quantity'"),
        (tables(CUTS + '\nchecked = "yes"'), "must be true or false"),
        (tables('quantity = "nu"'), "several tables"),
        (tables(CUTS).replace("manuscript", "absent"), "absent.tex: cannot be read"),
        (tables(CUTS).replace("[[table]]", "[table]"), "two brackets"),
        ("[[claim]]\np = 1\nvalue = 0.3\n", "needs the key 'quantity'"),
        ("[[claim]]\n" + SK_AT_ONE + 'value = "much"', "[[claim]] 1, line 3: value"),
        ("[[table\n", "not valid TOML"),
    ],
)
def test_a_fault_is_refused_with_its_place(run, text, message):
    outcome = run(text)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_the_format_and_its_version_are_checked(run):
    assert "must begin with" in run(tables(CUTS), top="").stderr
    assert "upgrade" in run(tables(CUTS), top=TOP.replace("1", "2")).stderr


def test_flags_that_say_what_a_table_is_are_refused(run):
    assert "--degree cannot be given" in run(tables(CUTS), "--degree", 4).stderr


def test_the_draft(cli, run, tmp_path):
    draft = tmp_path / "sub" / "draft.toml"
    plain = cli("audit", tmp_path / "manuscript.tex", "--json", "--write-claims", draft).json
    text = draft.read_text(encoding="utf-8")
    entries = tomllib.loads(text)["table"]
    assert [entry["table"] for entry in entries] == ["tab:cut", "II", "III", "IV", "V", "tab:ang"]
    assert {(entry["file"], entry["checked"]) for entry in entries} == {
        ("../manuscript.tex", False)
    }
    assert "# Table III: Optimal cut fraction" in text
    again = cli("audit", draft, "--json").json
    assert [row["verdict"] for row in again["rows"]] == [row["verdict"] for row in plain["rows"]]

    refusal = cli("audit", tmp_path / "manuscript.tex", "--write-claims", draft)
    assert (refusal.status, draft.read_text(encoding="utf-8")) == (2, text)


def test_a_claims_file_in_its_own_folder_gives_no_rows(cli, run, tmp_path):
    plain = cli("audit", tmp_path, "--json", "--write-claims", tmp_path / "all.toml").json
    assert cli("audit", tmp_path, "--json").json["counts"] == plain["counts"]
    assert cli("audit", tmp_path / "all.toml", "--json").json["counts"] == plain["counts"]


def test_ratios_are_reported_with_their_factors(cli):
    """The denominators are those of the table's own caption."""
    report = cli("audit", MANUSCRIPT, "--table", 2, "--json").json
    found = {one["degree"]: 1 / one["factor"] for one in report["tables"][0]["factors"]}
    assert found == pytest.approx({3: 0.92410, 4: 0.86824, 5: 0.83504}, abs=5e-5)
    departing = [row for row in report["rows"] if "departs" in row["reason"].partition(";")[0]]
    assert [(row["degree"], row["p"]) for row in departing] == [(4, 4)]
    assert {row["verdict"] for row in report["rows"]} == {"inconclusive"}


# The cut fraction at degree 3 and 4 and p=1 is ½ + (1 − 1/d)^((d−1)/2) / 2√d.
FRACTIONS = 'file = "a.csv"\nq = 2\nquantity = "fraction"\nconvention = "cut"\n'


def with_files(run, folder, entry, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return run(f"[[table]]\n{FRACTIONS}{entry}")


@pytest.mark.parametrize(("rest", "status"), [("", 3), ('skip = "later"', 0), ("degree = 4", 1)])
def test_rows_that_an_entry_leaves_out_need_another(run, tmp_path, rest, status):
    entry = "degree = 3\n" + f"[[table]]\n{FRACTIONS}{rest}" * bool(rest)
    table = "p,degree,fraction\n1,3,0.6925\n1,4,0.9624\n"
    outcome = with_files(run, tmp_path, entry, a=table)
    assert outcome.status == status
    assert "a.csv holds." not in outcome.json["summary"]


@pytest.mark.parametrize(
    ("angles", "letters"),
    [
        ("p,gamma,beta,fraction\n1,0.6155,0.3927,0.9925\n", "cc"),
        ("p,gamma,beta\n1,0.6155,0.3927\n2,0.1 0.2,0.3 0.4\n2,0.2 0.2,0.3 0.4\n", "cu"),
    ],
    ids=["with values", "twice"],
)
def test_nothing_vanishes_from_a_table_that_lends_angles(run, tmp_path, angles, letters):
    entry, values = 'degree = 3\nangles = { file = "b.csv" }', "p,fraction\n1,0.6925\n2,0.7559"
    outcome = with_files(run, tmp_path, entry, a=values, b=angles)
    assert (outcome.status, outcome.letters) == (3, letters)


def test_a_column_beside_the_named_one_is_listed(run, tmp_path):
    entry = 'degree = 3\ncolumns = { value = "fraction" }'
    outcome = with_files(run, tmp_path, entry, a="p,fraction,nu\n1,0.6925,0.9\n2,0.7559,0.8\n")
    assert ["'nu'" in part["reason"] for part in outcome.json["passed_over"]] == [True]


def test_a_percentage_is_not_scaled_twice(run, tmp_path):
    outcome = with_files(run, tmp_path, "degree = 3\nvalue_scale = 0.01", a="p,fraction\n1,69.25%")
    assert (outcome.status, "leave out value_scale" in outcome.stderr) == (2, True)


def test_a_bound_just_under_the_value_holds(run):
    assert (
        run('[[claim]]\np = 1\ndegree = 4\nquantity = "fraction"\nvalue = ">=0.6623"').status == 0
    )


def test_a_report_of_ratios_keeps_its_denominators(cli, run, tmp_path):
    letters = run(tables(RATIOS), "--table", 2, "--out", tmp_path / "out").letters
    again = cli("audit", tmp_path / "out/audit.json", "--json").json["rows"]
    assert sum(row["verdict"] == "confirmed" for row in again) == letters.count("c") > 0


@pytest.mark.parametrize("name", ["manuscript.tex", "claims.toml"])
def test_junit_replaces_no_other_kind_of_file(run, tmp_path, name):
    assert run(tables(CUTS), "--junit", tmp_path / name).status == 2
    assert "testsuite" not in (tmp_path / name).read_text(encoding="utf-8")


def test_a_call_that_fails_leaves_no_earlier_junit(run, tmp_path):
    run(tables(CUTS), "--junit", tmp_path / "junit.xml")
    assert (tmp_path / "junit.xml").exists()
    run(tables("table = 99"), "--junit", tmp_path / "junit.xml")
    assert not (tmp_path / "junit.xml").exists()


@pytest.mark.parametrize("scales", ["", 'gamma_scale = "pi"\nbeta_scale = "pi"'])
def test_a_unit_that_the_header_names_too_counts_once(run, tmp_path, scales):
    table = "p,fraction,gamma/pi,beta/pi\n1,0.6925,0.19591,0.12500\n"
    assert with_files(run, tmp_path, f"degree = 3\n{scales}", a=table).letters == "c"


def test_the_2_of_a_turn_is_no_layer(run, tmp_path):
    names = ",".join(f"{angle}_{layer}/(2pi)" for angle in ("gamma", "beta") for layer in (1, 2))
    table = f"p,fraction,{names}\n2,0.7559,0.07764,0.14289,0.08832,0.04654\n"
    assert with_files(run, tmp_path, "degree = 3", a=table).letters == "c"
