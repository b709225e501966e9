"""The rules of evidence, each on tables as people write them."""

import math
import re
import shlex

import pytest

from tests.harness.audit.sample_rows import CUBIC, SK, lines

HEAD = "p,nu,gamma,beta\n"
PIPES = "| {p} | {v} | {g} | {b} |"
MARKDOWN = "| p | nu | gamma | beta |\n|-|-|-|-|\n"
CUBIC_HEAD = "p,cut fraction,gamma,beta\n"
VALUES = "{p},{v}"


def by_layer(rows, pattern):
    return "".join(
        pattern.format(p=p, v=v, j=j, i=j - 1, g=g, b=b) + "\n"
        for p, v, gammas, betas in rows
        for j, (g, b) in enumerate(zip(gammas.split(), betas.split(), strict=True), start=1)
    )


# name: (content, exit status, first letters of the verdicts)
STATED_FACTS = {
    "a title names the problem": (
        "# MaxCut on 3-regular graphs\n" + CUBIC_HEAD + lines(CUBIC),
        0,
        "cccc",
    ),
    "settings above the header": ("degree,3\nq,2\n" + CUBIC_HEAD + lines(CUBIC), 0, "cccc"),
    "a label names the problem": (
        "graph," + CUBIC_HEAD + lines(CUBIC, "3-regular,{p},{v},{g},{b}"),
        0,
        "cccc",
    ),
    "a title that is wrong": ("4-regular graphs\n" + CUBIC_HEAD + lines(CUBIC), 3, "iiii"),
    "a small d is the degree": ("d," + CUBIC_HEAD + lines(CUBIC, "2,{p},{v},{g},{b}"), 3, "iiii"),
    "a capital D may be either": ("D," + CUBIC_HEAD + lines(CUBIC, "2,{p},{v},{g},{b}"), 0, "cccc"),
    "unless the title says": (
        "D-regular graphs\nD," + CUBIC_HEAD + lines(CUBIC, "2,{p},{v},{g},{b}"),
        3,
        "iiii",
    ),
    "the nearest heading wins": (
        "# SK model\n\n## Cubic graphs\n\n| p | cut |\n|-|-|\n" + lines(CUBIC, "|{p}|{v}|"),
        0,
        "cccc",
    ),
    "a caption names the quantity": (
        "The cut fraction\np,value,gamma,beta\n" + lines(SK),
        3,
        "iiii",
    ),
    "degrees in the header": ("p,nu,γ (deg),β (deg)\n" + lines(SK, scale=180 / math.pi), 0, "cccc"),
    "degrees, unstated": (HEAD + lines(SK, scale=180 / math.pi), 0, "cccc"),
    "units of 2π": ("p,nu,γ/2π,β/2π\n" + lines(SK, scale=0.5 / math.pi), 0, "cccc"),
    "units of π in the title": (
        "Angles in units of π\n" + HEAD + lines(SK, scale=1 / math.pi),
        0,
        "cccc",
    ),
    "radians that are not": ("p,nu,γ (rad),β (rad)\n" + lines(SK, scale=1 / math.pi), 3, "iiii"),
    "a stated error": (
        HEAD
        + lines(SK, wrong=3).replace("0.4826", "0.4728(3)").replace("0.5157", "0.5155 ± 0.0003"),
        0,
        "cccc",
    ),
    "past a stated error": (
        HEAD + lines(SK, wrong=3).replace("0.4826", "0.4826(3)").replace("0.5157", "0.5152(3)"),
        1,
        "ccri",
    ),
    "energy per vertex": (
        "degree,p,energy per vertex\n3,1,-0.57735\n3,2,-0.76772\n3,3,-0.87720\n",
        0,
        "ccc",
    ),
    "a lower bound beside its angles": (HEAD + lines(SK).replace("0.5157", "≥ 0.5100"), 3, "ccci"),
}
NO_REFUTATION_BY_DEFAULT = {
    "other rows hold": (HEAD + lines(SK, wrong=2), 1, "crcc"),
    "only p=1 holds": (HEAD + lines(SK[:2], wrong=2), 3, "ci"),
    "a small graph agrees at first": (
        "The Heawood graph, 3-regular\n" + CUBIC_HEAD + lines(CUBIC[:3], wrong=3),
        3,
        "cci",
    ),
    "but not after it differs": (
        "3-regular, with n = 1000\n" + CUBIC_HEAD + lines(CUBIC, wrong=2),
        1,
        "crcc",
    ),
    "a size in a column": (
        "n,degree," + CUBIC_HEAD + lines(CUBIC[:3], "14,3,{p},{v},{g},{b}", wrong=3),
        3,
        "cci",
    ),
    "a field in some rows": (
        "h,"
        + HEAD
        + lines(SK, "0,{p},{v},{g},{b}")
        + lines(SK[:1], "0.5,{p},{v},{g},{b}", wrong=1),
        3,
        "cccci",
    ),
    "another method in some rows": (
        "method,"
        + HEAD
        + lines(SK, "plain,{p},{v},{g},{b}")
        + lines(SK[1:2], "ours,{p},{v},{g},{b}", wrong=2),
        3,
        "cccci",
    ),
    "a time is no parameter": (
        "seconds,"
        + HEAD
        + lines(SK, "1.{p},{p},{v},{g},{b}")
        + lines(SK[1:2], "2.5,{p},{v},{g},{b}", wrong=2),
        1,
        "ccccr",
    ),
    "bounds for small graphs": (
        "3-regular, n = 12\np,cut fraction lower bound\n1,0.6500\n",
        3,
        "i",
    ),
    "too short a girth": (
        "girth,degree," + CUBIC_HEAD + lines(CUBIC[:3], "6,3,{p},{v},{g},{b}", wrong=3),
        3,
        "cci",
    ),
    "a lone value over the maximum": ("3-regular\np,cut fraction\n1,0.7100\n", 3, "i"),
}
EACH_TABLE_ALONE = {
    "two conventions in one CSV": (
        HEAD + lines(SK) + "\nDoubled angles\n" + HEAD + lines(SK, scale=2),
        0,
        "c{8}",
    ),
    "two delimiters": (
        HEAD + lines(SK) + "\ndegree\tp\tcut\n" + lines(CUBIC, "3\t{p}\t{v}"),
        0,
        "c{8}",
    ),
    "two collections in JSON": (
        '{"sk": ['
        + lines(SK, '{{"nu": {v}, "gamma": [{g}], "beta": [{b}]}},', between=",")
        + '], "cubic": ['
        + lines(CUBIC, '{{"cut": {v}, "gamma": [{g}], "beta": [{b}]}},', between=",")
        + "]}",
        0,
        "c{8}",
    ),
    "comments that set the degree": (
        "p,cut fraction\n# degree = 3\n1,0.6925\n2,0.7559\n# degree = 4\n1,0.6624\n2,0.7161\n",
        0,
        "cccc",
    ),
    "comments that log progress": (
        HEAD + lines(SK, "# p={p} step 3: best=0.25\n{p},{v},{g},{b}", wrong=4),
        1,
        "cccr",
    ),
    "padded digits": (HEAD + lines(SK, "{p},{v}0000,{g},{b}"), 0, "cccc"),
    "padded digits, one wrong": (HEAD + lines(SK, "{p},{v}0000,{g},{b}", wrong=4), 1, "cccr"),
    "one padded value": (
        HEAD + "1,0.30326533,1/2,pi/8\n" + lines(SK[1:], "{p},{v}0000,{g},{b}"),
        3,
        "ciii",
    ),
    "single precision, in full": (
        HEAD + lines(SK).replace("0.3033", "0.30329999327659607"),
        0,
        "cccc",
    ),
}
NOTHING_VANISHES = {
    "a row commented out": (
        HEAD + lines(SK[:3]) + lines(SK[3:], "# {p},{v},{g},{b}", wrong=4),
        3,
        "cccu",
    ),
    "a row above the header": (lines(SK[3:], wrong=4) + HEAD + lines(SK[:3]), 3, "ccc"),
    "a row after a blank line": (
        MARKDOWN + lines(SK[:3], PIPES) + "\n" + lines(SK[3:], PIPES, wrong=4),
        1,
        "cccr",
    ),
    "a row in a paragraph": (
        MARKDOWN + lines(SK[:3], PIPES) + "\nAlso:\n\n" + lines(SK[3:], "{p} {v}", wrong=4),
        3,
        "ccc",
    ),
    "a row with a cell too many": (
        MARKDOWN + lines(SK[:3], PIPES) + lines(SK[3:], "| new " + PIPES, wrong=4),
        3,
        "cccu",
    ),
    "a log in a code block": (
        MARKDOWN + lines(SK[:3], PIPES) + "\n```\np=4 nu=0.5999\n```\n",
        3,
        "ccci",
    ),
    "a row as an item of a list": (
        MARKDOWN + lines(SK[:3], PIPES) + "\n- p=4: 0.5999\n",
        3,
        "ccci",
    ),
    "a sentence": (MARKDOWN + lines(SK[:3], PIPES) + "\nAt p=4 we hope for nu=0.6.\n", 0, "ccc"),
    "a rerun under any name": (
        "p,nu,again\n" + lines(SK, "{p},{v},{v}").replace(",0.5157\n", ",0.5257\n"),
        3,
        "c{7}i",
    ),
    "a second value that fits nothing": (
        "p,nu,energy\n" + lines(SK, "{p},{v},0.9{p}11"),
        3,
        "cccc",
    ),
    "the same value in other units": ("p,nu,-nu\n" + lines(SK, "{p},{v},-{v}"), 0, "cccc"),
    "a row under another name in JSON": (
        "["
        + lines(SK, '{{"p": {p}, "nu": {v}}},').replace('"nu": 0.5157', '"energy": 0.5999')
        + "]",
        3,
        "ccc",
    ),
    "timings": (HEAD + lines(SK) + "\np,seconds\n1,0.312\n2,0.655\n", 0, "cccc"),
    "other algorithms": ("p,nu,classical,Parisi\n" + lines(SK, "{p},{v},0.6366,0.7632"), 0, "cccc"),
    "a limit and a mean": ("p,nu\n" + lines(SK, VALUES) + "∞,0.7632\nmean,0.4248\n", 0, "cccc"),
    "pending": (HEAD + lines(SK[:3]) + "4,pending,,\n5,TBD,-,-\nrun failed\n", 0, "ccc"),
    "angles whose value is missing": (HEAD + lines(SK).replace("0.5157", ""), 3, "cccs"),
}
CONTENTS_TELL_ROLES = {
    "layers under any name": (
        "p,m,nu,gamma,beta\n" + by_layer(SK, "{p},{j},{v},{g},{b}"),
        0,
        "cccc",
    ),
    "layers from zero, called level": (
        "depth,level,nu,gamma,beta\n" + by_layer(SK, "{p},{i},{v},{g},{b}"),
        0,
        "cccc",
    ),
    "layers with no counter": (HEAD + by_layer(SK, "{p},{v},{g},{b}"), 0, "cccc"),
    "layers with no depth": ("layer,nu,gamma,beta\n" + by_layer(SK, "{j},{v},{g},{b}"), 0, "cccc"),
    "no name that we know": (
        "L,merit,mix,phi\n" + lines(SK, "{p},{v},{b},{g}", wrong=4),
        1,
        "cccr",
    ),
    "numbered columns of unknown names": (
        "p,nu,x1,x2,y1,y2\n1,0.3033,0.5,,0.3927,\n2,0.4075,0.3817,0.6655,0.4960,0.2690\n",
        0,
        "cc",
    ),
    "no header at all": (lines(SK, between=","), 0, "cccc"),
    "a count of parameters": ("p,params,nu\n1,2,0.3033\n2,4,0.4075\n", 0, "cc"),
    "two sets of angles": (
        "p,nu,gamma,beta,initial gamma,initial beta\n" + lines(SK, "{p},{v},{g},{b},{b},{g}"),
        0,
        "cccc",
    ),
    "a log": (
        lines(SK, "[12:00:0{p}] p={p} best energy: {v} gamma=[{g}] beta=[{b}]", wrong=3),
        1,
        "ccrc",
    ),
    "a settings file": (
        lines(SK, "p = {p}\nnu = {v}\ngamma = [{g}]\nbeta = [{b}]\n", between=", "),
        0,
        "cccc",
    ),
    "a printed data frame": ("   p      nu\n" + lines(SK, "{p}  {p}  {v}"), 0, "cccc"),
    "a header over two lines": (
        ",D=3,,D=4,\np,cut,seconds,cut,seconds\n1,0.6925,2.5,0.6624,3.5\n2,0.7559,4.5,0.7161,5.5\n",
        0,
        "cccc",
    ),
    "a corner that names both ways": (
        "p \\ degree,3,4\n1,0.6925,0.6624\n2,0.7559,0.7161\n",
        0,
        "cccc",
    ),
    "problems down, depths across": (
        "(k;D),p=1,p=2\n(3;4),0.6761,0.7391\n(4;5),0.6660,0.7272\n",
        0,
        "cccc",
    ),
    "a depth in the title": ("MaxCut at p = 2\ndegree,cut fraction\n3,0.7559\n4,0.7161\n", 0, "cc"),
    "a dictionary for each column": (
        "GAMMAS = {"
        + lines(SK, "{p}: [{g}],", between=", ")
        + "}\nBETAS = {"
        + lines(SK, "{p}: [{b}],", between=", ")
        + "}\nNU = {"
        + lines(SK, "{p}: {v},", wrong=2)
        + "}\n",
        1,
        "crcc",
    ),
    "layers as objects": (
        '[{"nu": 0.3033, "layers": [{"gamma": 0.5, "beta": 0.3927}]}, {"nu": 0.4075, "layers": '
        '[{"gamma": 0.3817, "beta": 0.496}, {"gamma": 0.6655, "beta": 0.269}]}]',
        0,
        "cc",
    ),
}
TABLES = (
    STATED_FACTS
    | NO_REFUTATION_BY_DEFAULT
    | EACH_TABLE_ALONE
    | NOTHING_VANISHES
    | CONTENTS_TELL_ROLES
)


@pytest.mark.parametrize("name", TABLES)
def test_the_status_and_the_verdicts(audit, name):
    content, status, verdicts = TABLES[name]
    outcome = audit(content)
    assert outcome.status == status, outcome.stderr
    assert re.fullmatch(verdicts, "".join(verdict[0] for verdict in outcome.verdicts))


def advised(text):
    return shlex.split(text[text.index("--") :])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TABLES["a small d is the degree"][0], "the values of degree 3; its rows are read as 2"),
        (TABLES["a title that is wrong"][0], "the values of degree 3; the title says 4"),
        (CUBIC_HEAD + lines(CUBIC), "the values of degree 3; we found no degree named"),
        ("p,nu\n1,0.2706\n2,0.3718\n3,0.4352\n", "the values of q=3; we found no q named"),
        (
            "degree,p,nu\n" + lines(CUBIC, "3,{p},{v}"),
            "are the satisfied fraction; the header says",
        ),
        ("p,nu\n1,0.4289\n2,0.5764\n3,0.6684\n", "1.41421 × ν"),
        (TABLES["radians that are not"][0], "the header gives other units"),
    ],
)
def test_a_contradiction_is_named_and_its_advice_works(audit, content, cause):
    outcome = audit(content)
    (table,) = outcome.json["tables"]
    assert set(outcome.verdicts) == {"inconclusive"}
    assert cause in table["cause"]
    for advice in table["convention"]["flags"], table["convention"]["evidence"]:
        assert audit(content, *advised(advice)).status == 0


@pytest.mark.parametrize(
    "name",
    [
        "only p=1 holds",
        "a small graph agrees at first",
        "a size in a column",
        "a field in some rows",
    ],
)
def test_the_advice_beside_a_spared_row_gets_it_refuted(audit, name):
    content = TABLES[name][0]
    advice = audit(content).rows[-1]["reason"].rpartition("; ")[2]
    assert audit(content, *advised(advice)).verdicts[-1] == "refuted"


def test_the_advice_on_a_column_that_was_passed_over_works(audit):
    content = "p,nu,energy (Li's)\n" + lines(SK, "{p},{v},0.9{p}11")
    (passed,) = audit(content).json["passed_over"]
    audit_it, drop_it = passed["reason"].split(", or drop it with")
    assert (passed["may_hold_claims"], passed["location"]["line"]) == (True, 1)
    assert [row["claimed"] for row in audit(content, *advised(audit_it)).rows][:1] == [0.9111]
    assert audit(content, *advised(drop_it)).status == 0


def test_a_pinned_convention_does_not_pin_a_default_degree(audit):
    content = "p,nu,gamma,beta\n1,0.265499,0.5000,0.3927\n2,0.354775,0.3817 0.6655,0.4960 0.2690\n"
    assert audit(content, "--convention", "paper").verdicts == ["inconclusive"] * 2
    assert audit(content, "--convention", "paper", "--degree", "inf").verdicts == ["refuted"] * 2


def test_a_flag_outranks_a_title_unless_the_file_offers_a_choice(audit):
    cubic, quartic = "3-regular\np,cut\n1,0.6925\n2,0.7559\n", "p,cut\n1,0.6624\n2,0.7161\n"
    assert audit("3-regular\n" + quartic, "--degree", 4).verdicts == ["confirmed"] * 2
    rows = audit(cubic + "4-regular\n" + quartic, "--degree", 4).rows
    assert [(row["claimed"], row["verdict"]) for row in rows] == [
        (0.6624, "confirmed"),
        (0.7161, "confirmed"),
    ]


@pytest.mark.parametrize(("name", "is_remarked"), [("nu", True), ("-nu", False)])
def test_a_sign_that_the_file_does_not_state_is_pointed_out(audit, name, is_remarked):
    rows = audit(f"p,{name},gamma,beta\n" + lines(SK, "{p},-{v},{g},{b}")).rows
    assert [(r["verdict"], "sign" in r["reason"]) for r in rows] == [("confirmed", is_remarked)] * 4


@pytest.mark.parametrize(
    ("values", "flags", "cause"),
    [
        ("0.4075 0.4726 0.5157 0.5476", [], "shifted by one row"),
        ("0.3033 0.4075 0.5157 0.4726", [], None),
        ("0.3035 0.4085 0.4776 0.5457", ["--convention", "paper"], "grow with depth"),
        ("0.3133 0.4175 0.4826 0.5257", ["--convention", "paper"], "by about +0.01"),
    ],
)
def test_a_table_that_misses_in_one_way_has_one_cause(audit, values, flags, cause):
    rows = [(p, value, g, b) for (p, _, g, b), value in zip(SK, values.split(), strict=True)]
    (table,) = audit(HEAD + lines(rows), *flags).json["tables"]
    assert cause in table["cause"] if cause else table["cause"] is None


def test_angles_alone_get_their_value(audit):
    rows = audit(
        "degree,p,gamma,beta\n" + lines(CUBIC, "3,{p},{g},{b}"), "--quantity", "fraction"
    ).rows
    assert [(row["verdict"], f"{row['computed']:.4f}") for row in rows] == [
        ("skipped", v) for _, v, _, _ in CUBIC
    ]


def test_gamma_and_beta_may_come_in_two_files(cli, tmp_path):
    (tmp_path / "g").write_text("p,nu,round,gamma\n" + by_layer(SK, "{p},{v},{j},{g}"))
    (tmp_path / "b").write_text("p,beta\n" + lines(SK, "{p},{b}"))
    outcome = cli("audit", tmp_path / "g", tmp_path / "b", "--json")
    assert [row["verdict"] for row in outcome.json["rows"]] == ["confirmed"] * 4
    assert cli("audit", tmp_path / "g", "--json").json["counts"]["unreadable"] == 4


def test_rows_that_are_not_selected_are_not_computed(audit, monkeypatch):
    from iterations import exact

    asked, estimate = set(), exact.estimate

    def watched(gamma, beta, *, q, degree):
        asked.add((len(gamma), q))
        return estimate(gamma, beta, q=q, degree=degree)

    monkeypatch.setattr(exact, "estimate", watched)
    deep = [(9, "0.6203", "0.4 " * 9, "0.3 " * 9)]
    content = "q," + HEAD + lines(SK + deep, "2,{p},{v},{g},{b}") + lines(SK, "3,{p},{v},{g},{b}")
    assert audit(content, "--max-p", 3, "--q", 2).status == 0
    assert asked == {(1, 2), (2, 2), (3, 2)}
