"""What a format hides, strikes out or sets as a formula gives no rows."""

import pytest

from harness.reading.sources.document import Grid
from tests.harness.reading.sources.text_samples import (
    HTML,
    PIPES,
    TABLE,
    TABULAR,
    cells,
    lines,
    of_kind,
    read,
)

OLD = TABULAR.replace("0.3033", "0.9999")


def paper(body):
    body = body.replace("OLD", OLD).replace("NEW", TABULAR)
    return read(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")


@pytest.mark.parametrize(
    "body",
    [
        r"NEW \end{document} OLD",
        r"NEW \endinput OLD",
        "\\if0\nOLD \\fi NEW",
        r"\if0OLD \else NEW \fi",
        r"\def\blind{1} \if1\blind NEW \fi \if0\blind OLD \fi",
        r"\iftrue NEW \else OLD \fi",
        r"\ifnum0=1 OLD \else NEW \fi",
        r"\def\version{2} \ifnum \version > 1 NEW \else OLD \fi",
        r"\newif\ifold \ifold OLD \fi \oldtrue \ifold NEW \else OLD \fi",
        r"\newif\ifold \unless\ifold NEW \else OLD \fi",
        r"\let\ifold\iffalse \ifold OLD \fi NEW",
        r"\iffalse \newif\ifa \ifthenelse{1=1}{}{} $a \iff b$ OLD \fi NEW",
        r"\def\a{x}\def\b{y} \ifx\a\b OLD \else NEW \fi",
        r"\ifthenelse{1=0}{OLD}{NEW}",
        r"\def\mode{final} \ifthenelse{\equal{\mode}{final}}{NEW}{OLD}",
        r"\newboolean{b}\setboolean{b}{true} \ifthenelse{\boolean{b}}{NEW}{OLD}",
        r"\newtoggle{t} \iftoggle{t}{OLD}{} \toggletrue{t} \iftoggle{t}{NEW}{OLD}",
        r"\ifpdf \relax \else \relax \fi NEW",
    ],
)
def test_only_what_tex_sets_is_read(body):
    (grid,) = of_kind(Grid, document := paper(body))
    assert cells(document) == [TABLE]
    assert not any(line.doubt for line in grid.lines)


@pytest.mark.parametrize(
    "body",
    [
        r"\ifdefined\draft OLD \else NEW \fi",
        r"\ifthenelse{\value{page}>1}{OLD}{NEW}",
        r"\newif\ifold \ifpdf \oldtrue \fi \ifold OLD \fi",
        r"\ifpdf \end{document} \fi OLD",
        r"\iffalse OLD",
        r"\newif\ifold \DeclareOption{old}{\oldtrue} \ifold OLD \fi",
    ],
)
def test_a_branch_that_may_be_hidden_is_doubted(body):
    rows = [line for grid in of_kind(Grid, paper(body)) for line in grid.lines]
    assert rows
    assert all(line.doubt for line in rows)


def in_latex(row):
    return TABULAR.replace("\\end", row + "\\\\ \\end")


def in_html(row):
    return HTML.replace("</table>", row + "</table>")


@pytest.mark.parametrize(
    "text",
    [
        PIPES + "| ~~4~~ | ~~0.5~~ | ~~0.1~~ | ~~0.2~~ |",
        PIPES + "| ~~4 | 0.5 | 0.1 | 0.2~~ |",
        PIPES + "| 4 | <del>0.5</del> | | |",
        PIPES.replace("0.3033", '<s>0.9</s> 0.3033<span style="display: none">1</span>'),
        in_latex(r"\sout{4} & \st{0.5} & $\cancel{0.1}$ & \xcancel{0.2}"),
        TABULAR.replace("0.3033", r"\sout{0.9}\replaced{0.3033}{0.8}"),
        in_html("<tr hidden><td>4</td><td>0.5</td></tr>"),
        in_html('<tbody style="display:none"><tr><td>4</td><td>0.5</td></tr></tbody>'),
        in_html('<tr style="text-decoration: line-through"><td>4</td><td>0.5</td></tr>'),
        in_html("<tr><td><s>4</s></td><td><strike>0.5</strike></td></tr>"),
        HTML.replace("0.3033", "<del>0.9</del><ins>0.3033</ins>"),
        f"<div hidden>{HTML}</div>{HTML}",
    ],
)
def test_what_is_struck_out_is_not_read(text):
    document = read(text)
    assert [[[cell for cell in row if cell] for row in grid] for grid in cells(document)] == [TABLE]
    assert not any(may.may_hold_claims for may in document.blocks if hasattr(may, "reason"))


def test_a_row_that_is_partly_struck_out_is_doubted():
    (grid,) = of_kind(Grid, read(PIPES.replace("| 2 |", "| ~~2~~ |")))
    assert [bool(line.doubt) for line in grid.lines] == [False, False, True, False]


def test_rows_whose_label_went_with_a_struck_row_are_doubted():
    (grid,) = of_kind(Grid, read("|d|nu|\n|-|-|\n|4|~~0.1~~|\n| |0.2|\n|5|0.3|"))
    assert [bool(line.doubt) for line in grid.lines] == [False, True, False]


@pytest.mark.parametrize("cell", [r"\ifdraft 0.9\fi", r"0.9\footnote{Another graph.}"])
def test_a_stack_of_lines_in_a_cell_keeps_its_doubt_and_its_notes(cell):
    stack = rf"\begin{{tabular}}{{c}}{cell}\end{{tabular}}"
    bare, stacked = (read(TABULAR.replace("0.3033", text)).blocks[0] for text in (cell, stack))
    assert bare.lines[1].doubt or bare.notes
    assert stacked == bare


def test_two_formulas_that_touch_open_no_display():
    assert cells(read(r"$a$$b$ & 0.5 \\ 2 & 0.6 \\")) == [[["ab", "0.5"], ["2", "0.6"]]]


FORMULA = r"0.7161 - \frac{31.512}{M} \leq y \leq 0.7161 + \frac{12.25}{M}"


@pytest.mark.parametrize(
    "text",
    [
        f"\\section{{A}} So\n\\begin{{equation}}\n{FORMULA}\n\\end{{equation}}",
        f"\\section{{A}} So\n\\[\n{FORMULA}\n\\]",
        f"\\section{{A}} So\n$$\n{FORMULA}\n$$",
        r"\begin{gather} 0.123, 0.456, 0.789 \\ 0.123, 0.456 \end{gather}",
        r"\[\begin{array}{rcl} a & = & 0.6925 \\ b & = & 0.7559 \end{array}\]",
        r"\[c = \left\{\begin{array}{ll} 0.6925 & 1 \\ 0.7559 & 2 \end{array}\right.\]",
        f"```\n```\n$$\n{FORMULA}\n$$\n",
        f"```math\n{FORMULA}\n```",
        f"<html><p>$${FORMULA}$$</p>",
        f'<html><table class="ltx_eqn_table"><tr><td><math alttext="{FORMULA}"></math></table>',
    ],
)
def test_a_displayed_formula_is_running_text(text):
    document = read(text)
    assert (cells(document), lines(document, prose=False)) == ([], [])
    assert lines(document, prose=True)


def test_an_array_may_be_a_table():
    assert cells(read("\\[" + TABULAR.replace("tabular", "array") + "\\]")) == [TABLE]


def test_a_code_block_of_another_language_gives_no_rows():
    (block,) = read("```julia\ngamma = [0.4078, 0.7397]\n```").blocks
    assert block.may_hold_claims
