from itertools import pairwise

import pytest

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Grid
from harness.reading.sources.latex_text import plain_text
from tests.harness.reading.sources.text_samples import (
    BODY,
    PIPES,
    TABLE,
    TABULAR,
    captions,
    cells,
    of_kind,
    read,
)

HEAD, *REST = BODY.splitlines(keepends=True)


def tabular(body):
    return f"\\begin{{tabular}}{{ccc}}{body}\\end{{tabular}}"


@pytest.mark.parametrize(
    "text",
    [
        TABULAR,
        BODY,
        "Results\n" + BODY.replace("\n", " \\hline\n\n") + "That is all.",
        "\\begin{tabular}[t]{@{}c|p{2cm}*{2}{c}@{}}\\toprule\n" + BODY,
        "\\begin{tabularx}{\\textwidth}{XXXX}" + BODY + "\\end{tabularx}",
        TABULAR.replace("\\\\", "\\\\[2pt] \\cmidrule(lr){1-2} % 9 & 0.9999 \\\\"),
        TABULAR.replace("\\\\", "\\tabularnewline"),
        "\\begin{table}\\begin{tabular}{c}" + BODY + "\\end{table} Some text.",
        "\\resizebox{\\textwidth}{!}{" + TABULAR + "}",
        "\\begin{table}\\caption{never closed" + TABULAR + "\\end{table}",
        f"\\begin{{longtable}}{{c}}{HEAD}\\endfirsthead {HEAD}\\endhead\\hline\\endfoot "
        + "".join(REST),
        "\\newenvironment{mine}{\\begin{tabular}{c}}{\\end{tabular}}\\begin{mine}" + BODY,
        f"\\iffalse {TABULAR} \\ifx a b \\fi \\else {TABULAR} \\fi",
        f"\\begin{{comment}}{TABULAR}\\end{{comment}} \\verb|%| {TABULAR}",
        f"\\begin{{align}} a &= 1 \\\\ b &= 2 \\end{{align}} \\url{{a%20&b}} {TABULAR}",
        f"\\begin{{verbatim}}\n{PIPES}\\end{{verbatim}}",
        tabular(TABULAR),
    ],
)
def test_a_table_is_found_wherever_it_stands(text):
    assert [grid for grid in cells(read(text)) if grid] == [TABLE]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (r"$\boldsymbol{\gamma}^*$", "γ"),
        (r"$\tilde c_p$", "c\u0303_p"),
        (r"$\beta_{12}/\pi$", "β_12/π"),
        (r"$D\to\infty$", "D→∞"),
        (r"$\frac{1}{2\sqrt{e}}$", "1/(2√e)"),
        (r"$1\tfrac12$", "1 1/2"),
        (r"$0.30 \pm 0.01$", "0.30 ± 0.01"),
        (r"$6.6 \cdot 10^{-3}$", "6.6×10^-3"),
        (r"$10^3$", "10^3"),
        (r"$2^{10}$", "2^10"),
        (r"$22.5^\circ$", "22.5°"),
        (r"\num[round-mode=none]{0.3033(1)}", "0.3033(1)"),
        (r"\SI{75.5}{\percent}", "75.5%"),
        (r"0.303\,27", "0.30327"),
        (r"0.30{\color{red}\bf 33}", "0.3033"),
        (r"\cellcolor[rgb]{0.851,0.851,0.851}0.3", "0.3"),
        (r"0.3033$^{2}$\tnote{3}\footnote{See 4}\dag", "0.3033"),
        (r"0.3033\textsuperscript{a,b}", "0.3033"),
        (r"0.3033\undefined{1}", "0.3033 1"),
        (r"\makecell[l]{0.1,\\[1pt] 0.2}", "0.1, 0.2"),
        (r"$\gammav$", "gammav"),
    ],
)
def test_a_cell_is_plain_text(cell, text):
    assert plain_text(cell) == text


def test_macros_are_expanded():
    definitions = r"""
        \newcommand{\vect}[1]{\boldsymbol{#1}} \def\gv{\vect\gamma} \let\bv=\beta
        \newcommand*\row[3][1]{#1 & #2 & #3 \\} \providecommand{\gv}{no}
        \def\pair#1#2{#1, #2} \renewcommand{\nu}{\bar\nu} \renewcommand{\multicolumn}[3]{}
    """
    body = r"\gv & \bv & \multicolumn{1}{c}{$\nu$} \\ \row{a}{b} \row[2]{\pair12}{c}"
    assert cells(read(definitions + tabular(body))) == [
        [["γ", "β", "ν\u0304"], ["1", "a", "b"], ["2", "1, 2", "c"]]
    ]


def test_macros_that_multiply_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_LATEX_TOKENS", 1000)
    names = "abcdefghijklmnopqrstu"
    doubling = "".join(rf"\def\{a}{{\{b}\{b}}}" for a, b in pairwise(names))
    with pytest.raises(BadInput, match="with macros expanded"):
        read(doubling + r"\a")


def test_a_span_stands_in_its_first_cell():
    body = r"""\multicolumn{2}{c}{a} & b \\ \multirow{2}{*}{c} & 1 & \\
        & 2 & \multirow{-2}*{d} \\ [0.1, 0.2] & \begin{tabular}{l} 3 \\ 4 \end{tabular} & e"""
    assert cells(read(tabular(body))) == [
        [["a", "", "b"], ["c", "1", "d"], ["", "2", ""], ["[0.1, 0.2]", "3 4", "e"]]
    ]


def test_braces_that_do_not_match_spoil_only_their_rows():
    (grid,) = of_kind(Grid, read(tabular(r"{1 & 2} \\ 3 & 4 \\") + "}"))
    assert [bool(line.fault) for line in grid.lines] == [True, False]
    (grid,) = of_kind(Grid, read(r"\begin{tabular}{c} 1 & \textbf{2 \\ 3 & 4"))
    assert [(line.cells, bool(line.doubt)) for line in grid.lines] == [
        (("1", "2"), True),
        (("3", "4"), False),
    ]


def floated(inner, name="table"):
    return f"\\begin{{{name}}}{inner}\\end{{{name}}}\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (floated(TABULAR + r"\caption[short]{a \label{x}}") + floated(TABULAR), ["a", None]),
        (floated(TABULAR) + floated(r"\caption{b}" + TABULAR), [None, "b"]),
        (floated(rf"\caption{{a}}{TABULAR}\caption{{b}}{TABULAR}"), ["a", "b"]),
        (floated(rf"{TABULAR}\caption{{a}}{TABULAR}\caption{{b}}"), ["a", "b"]),
        (floated(rf"\subfloat[a]{{{TABULAR}}}{TABULAR}\caption{{both}}"), ["a", "both"]),
        (floated(r"\caption{a plot}", "figure") + TABULAR, [None]),
        (rf"\captionof{{table}}{{a}}{TABULAR} Then: {TABULAR}", ["a", "Then:"]),
        (rf"{TABULAR} Text. {TABULAR}\captionof{{table}}{{a}}", [None, "a"]),
        (r"\begin{longtable}{c}\caption{a}\\" + BODY, ["a"]),
        ("\\noindent For $q=3$\nwe find\n" + TABULAR, ["For q=3 we find"]),
    ],
)
def test_a_caption_goes_to_its_own_table(text, expected):
    assert captions(read(text)) == expected


def test_headings_and_lines():
    text = "\\title{T}\n\\section{A}\\subsection{B}\n\\section*{C} % c\n\\subsection{D}\n" + TABULAR
    (grid,) = of_kind(Grid, read(text))
    assert [heading.text for heading in grid.headings] == ["D", "C"]
    assert [line.location.line for line in grid.lines] == [6, 7, 8, 9]
