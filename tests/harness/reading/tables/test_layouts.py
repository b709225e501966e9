"""The same two rows, in every layout and as every program saves them."""

import math

import pytest

CLEAN = 'p,nu,gamma,beta\n1,0.3033,0.5,0.3927\n2,0.4075,"0.3817,0.6655","0.496,-0.269"\n'
EXPECTED = [
    (1, 0.3033, [0.5], [0.3927]),
    (2, 0.4075, [0.3817, 0.6655], [0.496, -0.269]),
]
ONE = '"nu": 0.3033, "gamma": [0.5], "beta": [0.3927]'
TWO = '"nu": 0.4075, "gamma": [0.3817, 0.6655], "beta": [0.496, -0.269]'
TAIL = "1,0.3033,0.5,0.3927\n2,0.4075,0.3817,0.6655,0.496,-0.269\n"
GREEK = CLEAN.replace("gamma", "γ").replace("beta", "β").replace("nu", "ν")

LAYOUTS = {
    "clean": CLEAN,
    "unnamed parts by depth": '{"1": [[0.5], [0.3927], 0.3033],'
    ' "2": [[0.3817, 0.6655], [0.496, -0.269], 0.4075]}',
    "unnamed angles by depth": '{"p1": [0.5, 0.3927], "p2": [0.3817, 0.6655, 0.496, -0.269],'
    ' "values": [0.3033, 0.4075]}',
    "whole multiples": CLEAN.replace("0.5,", "2*0.25,").replace("0.496", "0.124*4"),
    "depths on top": "metric,p=1,p=2\nnu,0.3033,0.4075\ngamma_1,0.5,0.3817\ngamma_2,,0.6655\n"
    "beta_1,0.3927,0.496\nbeta_2,,-0.269",
    "a number to a line": "p,name,value\n1,nu,0.3033\n1,gamma_1,0.5\n1,beta_1,0.3927\n"
    "2,gamma_1,0.3817\n2,beta_1,0.496\n2,gamma_2,0.6655\n2,beta_2,-0.269\n2,nu,0.4075",
    "a log with times": "12:00:01,250 done in 1.5s: best nu = 0.3033\n gamma = [0.5]\n"
    " beta = [0.3927]\n12:00:04,500 done in 3.25 s: best nu = 0.4075\n"
    " gamma = [0.3817, 0.6655]\n beta = [0.496, -0.269]",
    "bullets": "## p = 1\n\n- nu: **0.3033**\n- gamma: `[0.5]`\n- beta: `[0.3927]`\n\n## p = 2\n\n"
    "- nu: 0.4075\n- gamma: [0.3817, 0.6655]\n- beta: [0.496, -0.269]\n",
    "bullets beside code": "- nu: 0.3033\n- gamma: 0.5\n- beta: 0.3927\n\n```\nrun\n```\n\n"
    "* nu: 0.4075\n* gamma: 0.3817, 0.6655\n* beta: 0.496, -0.269\n",
    "continued with empty angles": "| p | nu | g1 | g2 | g3 | b1 | b2 | b3 |\n" + "|-" * 8 + "|\n"
    "| 1 | 0.3033 | 0.5 | | | 0.3927 | | |\n\nText.\n\n"
    "| 2 | 0.4075 | 0.3817 | 0.6655 | | 0.496 | -0.269 | |\n",
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": GREEK.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "western code page": ("Résultats à p ± 1\n" + CLEAN).encode("cp1252"),
    "greek code page": GREEK.encode("cp1253"),
    "japanese code page": GREEK.encode("cp932"),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "capitals": CLEAN.upper(),
    "unicode minus": CLEAN.replace("-", "−"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "comments": "# p, gamma and beta\n" + CLEAN.replace("\n", "\n# p,nu\n% it's\n"),
    "trailing comment": CLEAN.replace("0.3927", "0.3927 # exact, nearly"),
    "title": "Best angles, by depth p\n\n" + CLEAN,
    "units": CLEAN.replace("beta\n", "beta\n,,(rad),(rad)\n"),
    "fenced": f"```json\n[{{{ONE}}}, {{{TWO}}}]\n```\n",
    "footnote": CLEAN + "Source: our runs\n",
    "repeated header": CLEAN.replace("\n2,", "\np,nu,gamma,beta\n2,"),
    "semicolons": "sep=;\np;nu;gamma;beta\n1;0,3033;0,5;0,3927\n"
    "2;0,4075;0,3817 0,6655;0,496, -0,269",
    "tabs": "Depth\tOptimal ν\tGammas\tBetas\n1\t0.3033\t0.5\t0.3927\n"
    "2\t0.4075\t0.3817;0.6655\t0.496;-0.269",
    "numpy": "# p nu params\n" + TAIL.replace(",", "  "),
    "unquoted lists": "p,nu,gamma,beta\n1,0.3033,[0.5],[0.3927]\n"
    "2,0.4075,[0.3817, 0.6655],[0.496, -0.269]",
    "pandas": ',p,nu,gamma,beta\n0,1.0,0.3033,[np.float64(0.5)],"array([0.3927])"\n'
    '1,2.0,4.075e-1,"[0.3817\n 0.6655]","(0.496, -0.269)"',
    "numbered": "p,nu,gamma_1,beta_1,gamma_2,beta_2\n1,0.3033,0.5,0.3927,,NaN\n"
    "2,0.4075,0.3817,0.496,0.6655,-0.269",
    "numbered, zero-padded": "p,nu,g0,g1,b0,b1\n1,0.3033,0.5,0,0.3927,0\n"
    "2,0.4075,0.3817,0.6655,0.496,-0.269",
    "ragged tail": "p,nu,params,,,\n" + TAIL,
    "ragged, two names": "p,nu,gamma,beta\n" + TAIL,
    "ragged, no name": "p,nu\n" + TAIL,
    "merged header": "p,gamma,,beta,,nu\n1,0.5,,0.3927,,0.3033\n"
    "2,0.3817,0.6655,0.496,-0.269,0.4075",
    "no p": 'nu,gamma,beta\n0.3033,0.5,0.3927\n0.4075,"0.3817,0.6655","0.496,-0.269"\n',
    "a line a layer": "p,layer,gamma,beta,nu\n1,1,0.5,0.3927,0.3033\n2,1,0.3817,0.496,0.4075\n"
    "2,2,0.6655,-0.269,0.4075",
    "labelled lines": "|p|ν||1|2|\n|-|-|-|-|-|\n|1|0.3033|γ|0.5||\n|||β|0.3927||\n"
    "|2|0.4075|γ|0.3817|0.6655|\n|||β|0.496|-0.269|",
    "labels in cells": "p;angles;nu\n1;γ: 0.5;0.3033\n;β: 0.3927;\n2;γ = 0.3817 0.6655;\n"
    ";β = 0.496 -0.269;0.4075",
    "two header lines": "p,nu,gamma,,beta,\n,,1,2,1,2\n1,0.3033,0.5,,0.3927,\n"
    "2,0.4075,0.3817,0.6655,0.496,-0.269",
    "a remark with a setting": "# k = 5 restarts\n" + CLEAN,
    "json split": '{"p_max": 9, "columns": ["nu", "gamma", "beta"], "data": [[0.3033, 0.5, 0.3927],'
    '[0.4075, {"1": 0.6655, "0": 0.3817}, [0.496, -0.269]]]}',
    "json list": f'[{{"p": 1, {ONE}}}, {{"p": 2, {TWO}}}]',
    "json by p": f'{{"about": "x", "1": {{{ONE}}}, "2": {{{TWO}}}}}',
    "json named keys": f'{{"p=1": {{{ONE}}}, "p_2": {{{TWO}}}}}',
    "json labels": f'{{"first": {{{ONE}}}, "second": {{{TWO}}}}}',
    "json comments": f"// best\n[{{{ONE}}}, /* next */\n{{{TWO},}}, # end\n]",
    "json lines": f'{{"p": 1, {ONE}}}\n\n# next\n{{"p": 2, {TWO}}}\n',
    "json lines, title": f'Results\n{{"p": 1, {ONE}}}\n{{"p": 2, {TWO}}}\n',
    "json groups": '[{"angles": {"gamma": 0.5, "beta": 0.3927}, "result": {"nu": 0.3033}},'
    '{"angles": [[0.3817, 0.6655], [0.496, -0.269]], "nu": "0.4075"}]',
    "json columns": '{"p": [1, 2], "nu": [0.3033, 0.4075], "gamma": [[0.5], [0.3817, 0.6655]],'
    '"beta": [[0.3927], [0.496, -0.269]]}',
    "markdown": "# Results\n\n| $p$ | **ν** | γ | β |\n|--:|:-:|---|---|\n"
    "| 1 | **0.3033** | `0.5` | 0.3927 |\n<!-- a | b -->\n"
    "| 2 | 0.4075 | 0.3817, | 0.496<br>−0.269 |\n"
    "| | | 0.6655 | |\n\nMore text.\n",
    "latex": r"""Text with 50\% & more.
        \begin{tabular}{@{}c|cp{2cm}c@{}} \toprule % p & nu \\
        $p$ & \multicolumn{1}{c|}{$\bar{\nu}_p$} & $\boldsymbol{\gamma}^*$ & $\vec\beta$ \\ \midrule
        1 & $0.3033^\dagger$ & $\frac{1}{2}$ & \num{0.3927} \\[2pt] \hline
        \multirow{2}{*}{2} & \textbf{0.4075} & 0.3817, & \makecell[l]{0.496,\\ $-0.269$} \\
        & & $6.655\times 10^{-1}$ & \\ \bottomrule
        \end{tabular}""",
    "both lists in one cell": "p;nu;angles\n1;0.3033;γ=(0.5), β=(0.3927)\n"
    "2;0.4075;β = 0.496 -0.269 γ = 0.3817 0.6655",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_claims(rows, name):
    claims = rows(LAYOUTS[name])
    found = [
        (c.p, c.value.value, [g.value for g in c.gamma], [b.value for b in c.beta]) for c in claims
    ]
    assert found == EXPECTED
    assert all((c.q, c.degree, c.keys) == (None, None, ()) for c in claims)


def problems(coverage):
    def stated(claim, table, name):
        fact = getattr(table.facts, name)
        return getattr(claim, name) or (fact and fact.value)

    return [
        (stated(claim, table, "q"), stated(claim, table, "degree"), claim.keys)
        for table in coverage.tables
        for claim in table.rows
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f'{{"k": 3, "D": 4, "results": {{"1": {{{ONE}}}}}}}', [(3, 4, ())]),
        (f'{{"settings": {{"q": 3, "degree": null}}, "rows": [{{{ONE}}}]}}', [(3, math.inf, ())]),
        (f'{{"q": 3}}\n{{{ONE}}}\n{{"q": 4, {TWO}}}', [(3, None, ()), (4, None, ())]),
        (f'{{"k3_D4": {{"1": {{{ONE}}}}}}}', [(3, 4, ())]),
        (f'{{"degree": {{"5": {{"1": {{{ONE}}}}}}}}}', [(None, 5, ())]),
        (f'{{"3": {{"1": {{{ONE}}}, "2": {{{TWO}}}}}}}', [(None, None, (3,))] * 2),
        (f'{{"1": {{"7": {{{ONE}}}}}, "2": {{"7": {{{TWO}}}}}}}', [(None, None, (7,))] * 2),
        (f'{{"0": {{{ONE}}}, "1": {{{TWO}}}}}', [(None, None, (0,)), (None, None, (1,))]),
        ("q = 3\np,nu\n1,0.2\nq = 4\np,nu\n1,0.1", [(3, None, ()), (4, None, ())]),
        ("# q=3\np,nu\n1,0.2\n# q=4\n1,0.1", [(3, None, ()), (4, None, ())]),
        (f'{{"(3, 4)": {{"1": {{{ONE}}}}}}}', [(None, None, (3, 4))]),
        ("## 3-regular\n|p|nu|\n|-|-|\n|1|0.2|\n", [(None, 3, ())]),
        ("|q|p|nu|\n|-|-|-|\n|3|1|0.2|\n||2|0.3|\n", [(3, None, ())] * 2),
    ],
)
def test_q_and_degree_come_from_the_surroundings(read, content, expected):
    assert problems(read(content)) == expected


@pytest.mark.parametrize(
    "content",
    [
        "p,D=3,D=4\n1,0.69,0.66\n2,0.75,\n",
        "p,1,2\nd = 3,0.69,0.75\nd = 4,0.66,-\n",
        "degree,p=1,p=2\n3,0.69,0.75\n4,0.66,\n",
        '{"d3": {"1": 0.69, "2": 0.75}, "d4": {"1": 0.66}}',
    ],
)
def test_tables_of_values_alone(rows, content):
    found = sorted((c.degree, c.p, c.value.value, c.gamma) for c in rows(content))
    assert found == [(3, 1, 0.69, ()), (3, 2, 0.75, ()), (4, 1, 0.66, ())]


def test_angles_in_units_of_pi(rows):
    (claim,) = rows("p,nu,gamma/pi,beta\n1,0.3,0.25,pi/8")
    assert (claim.gamma[0].value, claim.beta[0].value) == (math.pi / 4, math.pi / 8)


def test_flags_name_unusual_columns(rows):
    content = "L,k,merit,phi1,mix\n1,4,0.3,0.5,0.4"
    (claim,) = rows(content, "p=L", "degree=k", "value=merit", "gamma=phi", "beta=mix")
    assert (claim.p, claim.q, claim.degree, claim.value.value) == (1, None, 4, 0.3)
    assert (claim.gamma[0].value, claim.beta[0].value) == (0.5, 0.4)
