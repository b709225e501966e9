"""A table's title, number, label, notes and marks, and numbers that typesetting splits."""

from pathlib import Path

import pytest

from harness.reading.sources.document import Grid
from tests.harness.reading.sources.drawing import pdf, table, text
from tests.harness.reading.sources.text_samples import (
    HTML,
    PIPES,
    ROWS,
    TABULAR,
    cells,
    of_kind,
    read,
)


def texts(passages):
    return [passage.text for passage in passages]


def floated(inner):
    return rf"\begin{{table}}{inner}\end{{table}}"


def test_in_latex():
    notes = r"\begin{tablenotes}[flushleft]\item[a] Under it. \end{tablenotes}"
    marked = TABULAR.replace("0.3033", r"0.3033\tnote{a}\footnote{In it.}")
    first, second = of_kind(
        Grid,
        read(
            rf"\title{{T}}\begin{{abstract}}Abstract.\end{{abstract}}{TABULAR} After."
            "\\section{S} One.\n\nTwo."
            + floated(rf"\caption{{C}}\label{{t}}{marked}{notes}")
            + r"\footnotetext{Later.} Not a note."
        ),
    )
    assert (first.title.text, first.headings, first.caption, first.earlier) == ("T", (), None, ())
    assert texts(first.notes) == ["After."]
    assert (second.number, second.label, texts(second.earlier)) == ("1", "t", ["Two.", "One."])
    assert texts(second.notes) == ["In it.", "[a] Under it.", "Later."]


@pytest.mark.parametrize(
    ("start", "numbers"),
    [
        (r"\documentclass{article}", ["1", "", "2", "3"]),
        (r"\documentclass[aps]{revtex4-2}\setcounter{table}{2}", ["III", "", "IV", "V"]),
        (r"\renewcommand{\thetable}{S\arabic{table}}", ["S1", "", "S2", "S3"]),
        (r"\documentclass{book}", ["", "", "", ""]),
    ],
)
def test_latex_counts_captioned_tables(start, numbers):
    document = read(
        start
        + floated(TABULAR + r"\caption{a\label{one}}")
        + floated(r"\caption*{b}" + TABULAR)
        + r"\begin{figure}\caption{c}\label{plot}\end{figure}"
        + r"\begin{algorithm}\caption{steps} Go. \end{algorithm}"
        + r"\begin{longtable}{cc}\caption{d}\label{long}\\ 1 & 0.5 \end{longtable}"
        + floated(rf"\subfloat[e]{{{TABULAR}\label{{part}}}}\caption{{f}}\label{{whole}}")
    )
    assert [grid.number for grid in of_kind(Grid, document)] == numbers
    assert [grid.label for grid in of_kind(Grid, document)] == ["one", "", "long", "part"]


def test_in_markdown():
    marked = PIPES.replace("0.3033", "0.3033[^x]")
    first, second = of_kind(
        Grid,
        read(
            f"# H\n\nOne.\n\n```sh\nmake\n```\n\nTable S2: Ours.\n\n{marked}\nUnder it.\n\n"
            f"Then:\n\n{PIPES}\n[^x]: A *rerun*.\n[^y]: Unused.\n"
        ),
    )
    assert (first.title, texts(first.headings), first.number) == (None, ["H"], "S2")
    assert (texts(first.earlier), texts(first.notes)) == (["One."], ["A rerun.", "Under it."])
    assert (texts(second.earlier), second.notes) == (["Then:", "Under it.", "One."], ())


def test_in_html():
    note = (
        '<span class="ltx_note"><sup class="ltx_note_mark">1</sup><span class="ltx_note_content">'
        '<sup class="ltx_note_mark">1</sup>In it.</span></span>'
    )
    (grid,) = of_kind(
        Grid,
        read(
            '<html><title>Tab</title><h1 class="ltx_title_document">T</h1>'
            '<div class="ltx_abstract"><h6>Abstract</h6><p>Words.</p></div>'
            '<figure id="S1.T4"><figcaption>Table IV: Ours.</figcaption>'
            f"{HTML.replace('0.3033', '0.3033' + note)}<p>Under it.</p></figure><p>Not a note.</p>"
        ),
    )
    assert (grid.title.text, grid.headings, grid.earlier) == ("T", (), ())
    assert (grid.number, grid.label, grid.lines[1].marks) == ("IV", "S1.T4", ("1",))
    assert texts(grid.notes) == ["In it.", "Under it."]


def test_in_a_pdf():
    grids = of_kind(Grid, read((Path(__file__).parent / "typeset/journal.pdf").read_bytes()))
    assert [grid.number for grid in grids[:4]] == ["I", "II", "", "III"]
    assert [line.marks for line in grids[0].lines] == [(), (), ("2",), ()]


def test_the_largest_heading_of_a_pdf_is_its_title():
    words = "These words lead into the table that is below them:"
    page = text(60, 30, "On cuts", size=18) + text(60, 60, "Results", size=13) + text(60, 80, words)
    (grid,) = of_kind(Grid, read(pdf(page + table(ROWS))))
    assert (grid.title.text, texts(grid.headings), texts(grid.earlier)) == (
        "On cuts",
        ["Results"],
        [words],
    )


@pytest.mark.parametrize(
    ("markup", "cell", "shown", "marks"),
    [
        (TABULAR, r"0.3033$^{a,b}$\dag", "0.3033", ("a", "b", "†")),
        (TABULAR, r"0.3033\footnotemark[2] \cite{x}", "0.3033", ("2", "[x]")),
        (TABULAR, r"\textbf{\color{red}0.3033}", "0.3033", (r"\color{red}",)),
        (TABULAR, r"\begin{tabular}{c}0.3033$^*$\end{tabular}", "0.3033", ("*",)),
        (TABULAR, r"0.3033$^\ddagger$", "0.3033", ("‡",)),
        (TABULAR, r"0.3033$^\S$", "0.3033", ("§",)),
        (TABULAR, r"QAOA$_4$", "QAOA_4", ()),
        (TABULAR, r"0.303\,265\,3", "0.3032653", ()),
        (TABULAR, r"0.303\,0.265", "0.303 0.265", ()),
        (PIPES, "**0.3033**<sup>a</sup>[^1]", "0.3033", ("1", "a")),
        (PIPES, r"0.3033\*", "0.3033", ("*",)),
        (PIPES, "QAOA<sub>4</sub>", "QAOA_4", ()),
        (PIPES, "QAOA$_4$", "QAOA_4", ()),
        (HTML, '0.3033<sup><a href="#r4">[4]</a></sup>', "0.3033", ("[4]",)),
        (HTML, "0.303&thinsp;265‡", "0.303265", ("‡",)),
    ],
)
def test_marks_are_kept_beside_the_row(markup, cell, shown, marks):
    (grid,) = of_kind(Grid, read(markup.replace("0.3033", cell)))
    assert (grid.lines[1].cells[1], grid.lines[1].marks) == (shown, marks)


@pytest.mark.parametrize(
    ("columns", "row", "expected"),
    [
        ("c r@{.}l", "1 & 0&6925", ["1", "0.6925"]),
        ("@{}|p{1cm}|*{2}{>{$}r<{$}@{.}l}@{}", "1 & 0 & 69 & -1 & 5", ["1", "0.69", "-1.5"]),
        (r"cr@{\,$\pm$\,}l", "1 & 0.69 & 0.01", ["1", "0.69±0.01"]),
        ("cr@{}l", "1 & 0 & .69", ["1", "0.69"]),
        ("cr@{.}l", r"1 & \multicolumn{2}{c}{none}", ["1", "none"]),
        (r"c@{}c@{\quad}c@{,\ }c", "1 & 0.5 & 0.6 & 0.7", ["1", "0.5", "0.6", "0.7"]),
    ],
)
def test_a_number_in_two_columns_is_one_cell(columns, row, expected):
    assert cells(read(rf"\begin{{tabular}}{{{columns}}}{row}\end{{tabular}}")) == [[expected]]


def test_latexml_splits_numbers_too():
    row = "<tr><td>1</td><td>0.</td><td>6925</td></tr>"
    assert cells(read(f'<table class="ltx_tabular">{row}</table>')) == [[["1", "0.6925"]]]
