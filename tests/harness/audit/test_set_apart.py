"""What sets a row apart spares it, and what cannot be read keeps the status from 0."""

import json
import re

import openpyxl
import pytest
from openpyxl.styles import Font

from tests.harness.audit.sample_rows import CUBIC, lines

CSV = "degree,p,cut fraction,gamma,beta\n"
ROWS = lines(CUBIC, "3,{p},{v},{g},{b}", wrong=4)
VALUES = "3-regular\np,cut fraction\n" + lines(CUBIC, "{p},{v}")
LONG = "degree,p,layer,gamma,beta,fraction\n3,1,1,0.6155,0.3927,0.6925\n"
FIRST, SECOND = "3,2,1,0.4878,0.5549,0.7559\n", "3,2,2,0.8978,0.2924,0.7559\n"
CODE = "degree = 3\ngamma = {}; beta = {}; fraction = {}\n" + lines(
    CUBIC, "gamma[{p}] = [{g}]; beta[{p}] = [{b}]; fraction[{p}] = {v}", wrong=4, between=", "
)
BRANCHES = "# 3-regular\ndef fraction(p):\n" + lines(CUBIC, "    if p == {p}:\n        return {v}")
RECORD = "INFO p={p} gamma=[{g}] beta=[{b}] cut_fraction={v}"
LOG = "MaxCut QAOA, 3-regular, large girth\n" + lines(CUBIC, RECORD, wrong=4, between=", ")
RIGHT_LOG = "3-regular\n" + lines(CUBIC[:3], RECORD, between=", ")
RECORDS = [dict(zip(CSV.strip().split(","), r.split(","), strict=True)) for r in ROWS.splitlines()]


def parallel(count, **more):
    lists = {name: [row[name] for row in RECORDS[:count]] for name in ("p", "cut fraction")}
    for name in "gamma", "beta":
        lists[name] = [row[name].split() for row in RECORDS[:count]]
    return json.dumps({"degree": 3, **lists, **more})


def latex(text):
    rows = text.replace(",", " & ").replace("\n", " \\\\\n")
    return "\\begin{tabular}{ccccc}\n" + rows + "\\end{tabular}"


def html(text):
    rows = (f"<tr><td>{row.replace(',', '<td>')}</tr>" for row in text.splitlines())
    return f"<html><table>{''.join(rows)}</table></html>"


def markdown(text):
    head, *rows = (f"| {row.replace(',', ' | ')} |\n" for row in text.splitlines())
    return head + "|-" * (head.count("|") - 1) + "|\n" + "".join(rows)


def styled(form):
    return CSV + ROWS.replace("0.8269", form.replace("#", "0.8269"))


def labelled(*labels):
    rows = ROWS.splitlines()
    rows.insert(3, rows[2].replace("0.7924", "0.8812"))
    return "method," + CSV + "".join(f"{a},{b}\n" for a, b in zip(labels, rows, strict=True))


def keyed(*names):
    rows = [row.split(",") for row in ROWS.splitlines()]
    records = [dict(zip(CSV.strip().split(","), row, strict=True)) for row in rows]
    return json.dumps({f"{name}_p{r['p']}": r for name, r in zip(names, records, strict=True)})


def with_last_row(row):
    return latex("degree,p,cut fraction\n" + lines(CUBIC[:3], "3,{p},{v}") + row)


# name: (content, exit status, first letters of the verdicts)
TABLES = {
    "a colour in LaTeX": (latex(styled(r"\textcolor{gray}{#}")), 3, "ccci"),
    "a colour in HTML": (html(styled('<span style="color: gray">#</span>')), 3, "ccci"),
    "italics in Markdown": (markdown(styled("*#*")), 3, "ccci"),
    "bold in LaTeX": (latex(styled(r"\textbf{#}")), 1, "cccr"),
    "bold in Markdown": (markdown(styled("**#**")), 1, "cccr"),
    "a blank under another label": (labelled("QAOA", "", "", "polished", ""), 3, "cccii"),
    "another word in a key": (keyed("exact", "exact", "exact", "rough"), 3, "ccci"),
    "the same word in each key": (keyed(*["exact"] * 4), 1, "cccr"),
    "zero for no value": (CSV + ROWS.replace("0.8269", "0.0"), 3, "ccci"),
    "values with more in brackets": (
        "degree,p,fraction,other\n" + lines(CUBIC, "3,{p},{v},0.7{p}26 ({p} s)"),
        3,
        "cccc",
    ),
    "times with their unit": (
        "degree,p,fraction,time\n" + lines(CUBIC, "3,{p},{v},0.7{p}26 s"),
        0,
        "cccc",
    ),
    "no row that can be read": (VALUES + "\np,ν\n1,0.3033 NN\n2,0.4075 NN\n", 3, "cccc"),
    "a box beside the table": (
        "degree,p,fraction,box,\n3,1,0.6925,p,5\n3,2,0.7559,cut fraction,0.8412\n3,3,0.7924,,\n",
        3,
        "ccc",
    ),
    "a macro for the value": (with_last_row("3,4,\\best\n"), 3, "cccu"),
    "a macro for the depth": (with_last_row("3,\\deepest,0.8196\n"), 3, "cccu"),
    "an overlay on the depth": (with_last_row("3,\\only<2->{4},0.8196\n"), 3, "cccu"),
    "a degree in the middle of its rows": (
        latex("degree,p,cut fraction\n,1,0.6624\n4,2,0.7161\n,1,0.6925\n3,2,0.7559\n"),
        3,
        "u.u.",
    ),
    "bold that the caption explains": (
        "Table 1: Bold: after polishing.\n\n" + markdown(styled("**#**")),
        3,
        "ccci",
    ),
    # ½ + (1 − 1/d)^((d−1)/2) / 2√d at d=4, with γ = arctan(1/√3).
    "a row of the next degree": (
        "3-regular\np,cut fraction,gamma,beta\n"
        + lines(CUBIC[1:], "{p},{v},{g},{b}")
        + "1,0.6624,0.5236,0.3927\n",
        3,
        "ccci",
    ),
    "code style in Markdown": (markdown(styled("`#`")), 3, "ccci"),
    "another algorithm for the depth": (with_last_row("3,GW,0.8786\n"), 0, "ccc"),
    "layers out of order": (LONG + SECOND + FIRST, 0, "cc"),
    "a layer twice": (LONG + FIRST + FIRST, 3, ".u"),
    "a layer missing": (LONG + SECOND, 3, ".u"),
    "code that is left alone": (CODE + "step = 0.001\nstep *= 2\n", 1, "cccr"),
    "an entry that is scaled": (CODE + "gamma[4] *= 2\n", 3, "ccci"),
    "an entry that is overwritten": (CODE + "gamma[4][0] = other\n", 3, "ccci"),
    "a change in a loop": (CODE + "for g in gamma.values():\n    g.reverse()\n", 3, "ccci"),
    "a note under a record": (LOG + "    noisy\n", 3, "ccci"),
    "a warning after a record": (LOG + "WARNING only a rough estimate\n", 3, "ccci"),
    "a warning before a record": (LOG.replace("INFO p=4", "a small graph\nINFO p=4"), 3, "ccci"),
    "a log that signs off": (LOG + "INFO all done\n", 1, "cccr"),
    "the same line after each record": (
        re.sub(r"(fraction=.*\n)", r"\1INFO saved the state to disk\n", LOG),
        1,
        "cccr",
    ),
    "a record in other words": (RIGHT_LOG + "INFO p=4 finished -> 0.8269\n", 3, "cccu"),
    "a mapping by the depth that misses": (parallel(4, backend={"4": "device"}), 3, "ccci"),
    "a mapping by another depth": (parallel(4, backend={"2": "device"}), 1, "cccr"),
    "a value with its depth beside the lists": (
        json.dumps({"degree": 3, "p": [1, 2], "fraction": [0.6925, 0.7559], "fraction_p3": 0.81}),
        3,
        "ccu|ucc",
    ),
    "a value that repeats a row": (
        json.dumps({"degree": 3, "p": [1, 2], "fraction": [0.6925, 0.7559], "fraction_p2": 0.7559}),
        0,
        "cc",
    ),
    "a value under another key": (
        json.dumps(RECORDS).replace('"cut fraction": "0.8269"', '"result": "0.8269"'),
        3,
        "ccc.?",
    ),
    "a branch that is not read": (
        BRANCHES + "    if p in (5,):\n        return 0.8412\n",
        3,
        "cccc",
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_the_status_and_the_verdicts(audit, name):
    content, status, verdicts = TABLES[name]
    outcome = audit(content)
    assert outcome.status == status, outcome.stderr
    assert re.fullmatch(verdicts, "".join(verdict[0] for verdict in outcome.verdicts))


@pytest.mark.parametrize(("font", "status"), [(Font(color="808080"), 3), (Font(b=True), 1)])
def test_a_colour_in_a_workbook(cli, tmp_path, font, status):
    book = openpyxl.Workbook()
    for row in (CSV + ROWS).splitlines():
        book.active.append(row.split(","))
    book.active["C5"].value, book.active["C5"].font = 0.8269, font
    book.save(tmp_path / "table.xlsx")
    assert cli("audit", tmp_path / "table.xlsx").status == status


def test_advice_names_the_reading_that_comes_near(audit):
    rows = (f"3,{p},{float(v) + 0.00011:.8f},{g},{b}\n" for p, v, g, b in CUBIC)
    precise = re.sub(r"(\.\d{4})\b", r"\g<1>01", "".join(rows))
    report = audit(CSV + precise).stdout
    assert "--convention cut" in report
    assert "--convention paper" not in report


def test_a_title_with_commas_names_no_columns_that_spaces_separate(audit):
    table = "MaxCut QAOA, 3-regular, large girth\np1 p2 p3 p4\nours 0.6925 0.7559 0.7924 0.8169\n"
    assert "value=large" not in audit(table).stdout


def test_progress_at_a_depth_that_has_a_record_is_no_row(audit):
    log = RIGHT_LOG.replace("INFO p=3", "INFO p=3 so far 0.7812\nINFO p=3")
    assert list(audit(log).verdicts) == ["confirmed"] * 3
