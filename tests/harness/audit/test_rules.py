"""The rules of evidence where a table's own words, cells or neighbours might mislead."""

import json
import re
import shlex

import pytest

from harness.model.audit_settings import AuditSettings
from harness.reading.files import read_claims
from tests.harness.audit.sample_rows import CUBIC, SK, lines

HEAD = "| p | cut fraction | γ | β |\n|-|-|-|-|\n"
PIPES = "| {p} | {v} | {g} | {b} |"
CSV = "degree,p,cut fraction,gamma,beta"
ROW = "3,{p},{v},{g},{b}"
LOG = "degree=3 p={p} gamma=[{g}] beta=[{b}] fraction={v}"
TYPO = HEAD + lines(CUBIC, PIPES, wrong=4)
VALUES = "p,cut fraction\n" + lines(CUBIC, "{p},{v}")


def captioned(words, table=TYPO):
    return f"Table 1: MaxCut on 3-regular graphs. {words}\n\n{table}"


def records(*extras, wrong=4):
    rows = [
        {"degree": 3, "p": p, "gamma": list(map(float, g.split()))}
        | {
            "beta": list(map(float, b.split())),
            "fraction": round(float(v) + 0.01 * (p == wrong), 4),
        }
        for p, v, g, b in CUBIC
    ]
    return json.dumps([row | extra for row, extra in zip(rows, extras, strict=True)])


# name: (content, exit status, first letters of the verdicts)
TABLES = {
    "a caption that raises no doubt": (captioned("Each row is one run, to p=4."), 1, "cccr"),
    "a caption about some rows": (captioned("Shaded rows are warm-started."), 3, "ccci"),
    "a caption about that depth": (captioned("At p=4 we used another mixer."), 3, "ccci"),
    "a caption about another depth": (captioned("At p=1 there is a closed form."), 1, "cccr"),
    "a lower bound spares no excess": (captioned("These are lower bounds."), 1, "cccr"),
    "an upper bound does": (captioned("These are upper bounds."), 3, "ccci"),
    "a ± that is too small to matter": (captioned("Values are ± 0.0002."), 1, "cccr"),
    "large girth is no short one": (captioned("On large-girth 3-regular graphs."), 1, "cccr"),
    "a depth in words": (captioned("Beyond three layers we use a ramp."), 3, "ccci"),
    "a second problem below the first": (
        captioned(
            "Then independent sets.", HEAD + lines(CUBIC, PIPES) + lines(CUBIC[:2], PIPES, wrong=2)
        ),
        3,
        "ccccci",
    ),
    "a remark in a log": (
        lines(CUBIC[:3], LOG) + "out of memory: sampling\n" + lines(CUBIC[3:], LOG, wrong=4),
        3,
        "ccci",
    ),
    "the same words on each line": (lines(CUBIC, "INFO done " + LOG, wrong=4), 1, "cccr"),
    "starting angles alone": (
        "degree,p,cut fraction,initial gamma,initial beta\n" + lines(CUBIC, ROW, wrong=4),
        3,
        "ccci",
    ),
    "a list of values in a row": (
        records(*[{"fraction_by_seed": [0.712, 0.734]}] * 4, wrong=0),
        3,
        "cccc",
    ),
    "an optimiser's history": (
        records(*[{"energy_history": [0.612, 0.634]}] * 4, wrong=0),
        0,
        "cccc",
    ),
    "values as whole numbers": (
        "3-regular\n" + VALUES + "\np,cut fraction\n5,8364\n6,8599\n",
        3,
        "cccc.*",
    ),
    "a block that goes through the depths again": (
        f"{CSV}\n"
        + lines(CUBIC, ROW)
        + lines(CUBIC[:2], ROW).replace(",0.69", ",0.59").replace(",0.75", ",0.65"),
        3,
        "ccccii",
    ),
    "a degree that is set between two rows": (
        "degree=3\np=1 cut=0.6925\np=2 cut=0.7559\ndegree=4\np=1 cut=0.6624\np=2 cut=0.7161\n",
        0,
        "cccc",
    ),
    "keys that name their degree": (
        '{"p": [1, 2], "cut_d3": [0.6925, 0.7559], "cut_d4": [0.6624, 0.7261]}',
        3,
        "ccci",
    ),
    "a key that is nearly a depth": (
        '{"nu": {"1": 0.3033, "2": 0.4075, "3_new": 0.4826}}',
        3,
        "ccu",
    ),
    "a depth in the label of a footer": (
        "3-regular\n" + VALUES + "Best (p = 6),0.8530\n",
        3,
        "ccccu",
    ),
    "a named graph": (captioned("On the Möbius-Kantor graph."), 3, "ccci"),
    "another section": ("# Hardware\n\nNoisy.\n\n# Theory\n\n" + captioned(""), 1, "cccr"),
    "an error straight after the value": (
        "degree,p,cut fraction,std,gamma,beta\n" + lines(CUBIC, "3,{p},{v},0.011,{g},{b}", wrong=4),
        0,
        "cccc",
    ),
    "an error too wide to confirm": (
        "degree,p,cut fraction,error,gamma,beta\n" + lines(CUBIC, "3,{p},{v},0.3,{g},{b}", wrong=4),
        3,
        "ccci",
    ),
    "an interval": (f"{CSV},ci_low\n" + lines(CUBIC, ROW + ",0.1{p}", wrong=4), 3, "ccci"),
    "the error of a time": (
        f"{CSV},time_std\n" + lines(CUBIC, ROW + ",0.1{p}", wrong=4),
        1,
        "cccr",
    ),
    "lists of zeros are one value": (
        f"{CSV},delta\n"
        + "".join(lines([row], ROW + "," + "0 " * row[0]) for row in CUBIC[:3])
        + lines(CUBIC[3:], ROW + ",1 1 1 1", wrong=4),
        3,
        "ccci",
    ),
    "the twin of a row that holds": (
        f"{CSV},kind\n"
        + lines(CUBIC, ROW + ",mean {p}")
        + lines(CUBIC[:1], ROW + ",CVaR", wrong=1),
        3,
        "cccci",
    ),
    "a comment at the end of a row": (
        f"{CSV}\n" + lines(CUBIC[:3], ROW) + lines(CUBIC[3:], ROW + " # other ansatz", wrong=4),
        3,
        "ccci",
    ),
    "a nested cell": (records(*[{"noise": []}] * 3, {"noise": [{"rate": 0.01}]}), 3, "ccci"),
    "starting angles in a group": (
        records(*({"start": {"gamma": [0.1] * p, "beta": [0.2] * p}, "t": p} for p in range(1, 5))),
        1,
        "cccr",
    ),
    "the angles go to the column that holds": (
        f"{CSV},fixed\n"
        + lines(CUBIC[:3], ROW + ",{v}")
        + lines(CUBIC[3:], ROW + ",0.8169", wrong=4),
        3,
        "cccicccc",
    ),
    "borrowed angles that are not the best": (
        "3-regular\n"
        + VALUES
        + "\np,gamma,beta\n"
        + lines(CUBIC, "{p},{g},{b}").replace("0.9880", "0.5"),
        3,
        "ccci",
    ),
    "a qualified name of ours": (
        "3-regular\np,cut,cut_gpu\n" + lines(CUBIC, "{p},{v},0.9{p}11"),
        3,
        "cccc",
    ),
    "somebody else's": ("3-regular\np,cut,GW cut\n" + lines(CUBIC, "{p},{v},0.9{p}11"), 0, "cccc"),
    "the uncut fraction": ("3-regular\np,uncut fraction\n1,0.3075\n2,0.2441\n", 0, "cc"),
    "which is no cut fraction": (captioned("", TYPO.replace("cut", "uncut")), 3, "iiii"),
    "bounds with nothing to vouch": ("3-regular\np,cut fraction\n1,≥ 0.68\n2,≥ 0.74\n", 3, "ii"),
    "a table of div elements": (
        "<html><p>3-regular</p><div role=table>"
        "<div role=row><b role=cell>p</b><b role=cell>cut</b></div>"
        + lines(CUBIC, "<div role=row><i role=cell>{p}</i><i role=cell>{v}</i></div>")
        + "</div>",
        0,
        "cccc",
    ),
    "a value that is appended": ("nu = [0.3033, 0.4075]\nnu.append(0.5999)\n", 3, "cc|ccu"),
}


def letters(outcome):
    return "".join(verdict[0] for verdict in outcome.verdicts)


@pytest.mark.parametrize("name", TABLES)
def test_the_status_and_the_verdicts(audit, name):
    content, status, verdicts = TABLES[name]
    outcome = audit(content)
    assert outcome.status == status, outcome.stderr
    assert re.fullmatch(verdicts, letters(outcome))


TWO_TABLES = (
    captioned("On hardware.") + "\nTable 2: The SK model.\n\n" + HEAD.replace("cut fraction", "ν")
) + lines(SK, PIPES)


def test_advice_names_its_table_and_works(audit):
    reason = audit(TWO_TABLES).rows[3]["reason"]
    advice = shlex.split(reason[reason.index("--") :])
    assert advice[:2] == ["--table", "1"]
    assert letters(audit(TWO_TABLES, *advice)) == "cccr"


def test_flags_for_several_tables_accuse_none(audit):
    flags = "--q", 2, "--convention", "paper", "--quantity", "nu"
    assert letters(audit(TWO_TABLES, *flags)) == "iiiicccc"


def test_a_table_that_is_not_there_is_refused(audit):
    outcome = audit(TWO_TABLES, "--table", "tab:cut")
    assert outcome.status == 2
    assert "there are 1, 2" in outcome.stderr


def test_a_value_above_the_best_known_is_in_the_headline(audit, cli, tmp_path):
    (*_, row) = audit("3-regular\n" + VALUES.replace("0.8169", "0.8269")).rows
    assert (row["verdict"], row["beats_best_known"]) == ("inconclusive", True)
    last = cli("audit", tmp_path / "table.txt").stdout
    assert "exceeds the best known by 0.01; ask for its angles. " in " ".join(last.split())


def test_a_mistyped_angle_shows_without_a_value(audit):
    rows = audit(
        "degree,p,gamma,beta\n" + lines(CUBIC, "3,{p},{g},{b}").replace("0.7984", "0.9784")
    ).rows
    assert [bool(row["atlas_gain"]) for row in rows] == [False, False, True, False]


def test_no_value_is_shown_for_a_table_that_is_not_placed(audit, cli, tmp_path):
    outcome = audit("4-regular\np,cut fraction,gamma,beta\n" + lines(CUBIC))
    assert [row["computed"] for row in outcome.rows] == [None] * 4
    assert "where" not in cli("audit", tmp_path / "table.txt").stdout


def test_a_report_is_judged_on_its_claims(audit):
    """Row 4 of the first table was left open, and nothing in the report may accuse it."""
    content = TWO_TABLES.replace("0.4075", "0.4175")
    report = audit(content).stdout
    assert letters(audit(content)) == letters(audit(report)) == "cccicrcc"
    assert letters(audit(report.replace('"claimed": 0.6925', '"claimed": 0.7025'))) == "rccicrcc"


def test_a_folder_reports_its_progress_before_any_row(tmp_path):
    for name in "a.csv", "b.csv":
        (tmp_path / name).write_text("3-regular\n" + VALUES)
    labels = []
    read_claims([tmp_path], AuditSettings(), progress=lambda label, _: labels.append(label))
    assert labels[0].startswith("reading")
    assert any("b.csv" in label for label in labels)
