import textwrap

import pytest

from harness.reading.sources.document import Grid, Text
from harness.reading.sources.markdown import plain_text
from tests.harness.reading.sources.text_samples import (
    CSV,
    HTML,
    PIPES,
    RECORDS,
    TABLE,
    TABULAR,
    captions,
    cells,
    lines,
    of_kind,
    read,
    trees,
)

HEAD, RULE, ONE, TWO, THREE = PIPES.splitlines(keepends=True)


@pytest.mark.parametrize(
    "text",
    [
        PIPES,
        PIPES.replace("\n| ", "\n").replace(" |\n", "\n")[2:],
        HEAD + "|-|-|\n" + ONE + TWO + THREE,
        HEAD + ONE + TWO + THREE,
        HEAD + RULE + ONE + "\n" + TWO + "<!-- | 9 | 0.9999 |\n\nmore -->\n" + THREE,
        HEAD + RULE + ONE + "<!-- new --> " + TWO + THREE.rstrip() + " <!-- a | b -->",
        "Comments start with `<!--`.\n" + PIPES + "They end with `-->`.",
        "<!-- never closed\n\n" + PIPES,
        "<details>\n<summary>More</summary>\n" + PIPES + "</details>",
        "<table><tr><td>\n\n" + PIPES + "\n</td></tr></table>",
        textwrap.indent(PIPES, "> "),
        "- results\n" + textwrap.indent(PIPES, "  "),
        "Text.\n\n" + textwrap.indent(PIPES, "    "),
        "+---+---+\n" + HEAD + "+===+===+\n" + ONE + "+---+---+\n" + TWO + THREE,
        "┏━┳━┓\n" + (HEAD + "┡━╇━┩\n" + ONE + TWO + THREE).replace("|", "│") + "└─┴─┘",
        f"# Title\n```markdown\n{PIPES}```",
        f"# Title\n```\n{TABULAR}```",
        f"# Title\n~~~\n{HTML}",
        f"# Title\n\n$$\n{TABULAR.replace('tabular', 'array')}$$",
        "# Title\n<center>" + HTML.replace("<tr>", "\n    <tr>") + "</center>",
    ],
)
def test_a_table_is_found_wherever_it_stands(text):
    assert cells(read(text)) == [TABLE]


def test_cells_past_the_header_are_kept():
    assert cells(read("|p|nu|\n|-|-|\n|1|0.3|0.5|0.4|")) == [
        [["p", "nu"], ["1", "0.3", "0.5", "0.4"]]
    ]


def test_a_bar_in_a_formula_parts_no_cells():
    assert cells(read("|p|$|\\nu|$|a \\| b|\n|-|-|-|")) == [[["p", "|ν|", "a | b"]]]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("**0.3033**<sup>1</sup>", "0.3033"),
        ("0.3033¹", "0.3033"),
        ("0.3033[^12]", "0.3033"),
        ("0.3033\\*", "0.3033"),
        ("0.30**33**", "0.3033"),
        ("0.3033[1](#note)", "0.3033 1"),
        ("~~0.3~~0.4", "0.4"),
        ("3×10<sup>-1</sup>", "3×10^-1"),
        ("0.1<br>0.2", "0.1 0.2"),
        ("0.1*pi, 0.2*pi", "0.1*pi, 0.2*pi"),
        ("`cut_fraction`", "cut_fraction"),
        ("&gamma;<sub>1</sub>", "γ_1"),
        ("$\\gamma_1, \\beta_1$", "γ_1, β_1"),
        ("$`\\tilde c`$", "c\u0303"),
        ("\\(\\frac{\\pi}{8}\\)", "π/8"),
        ("\\nu", "ν"),
        ("![\\beta](formula.svg)", "β"),
        ("\\[0.1, 0.2\\]", "[0.1, 0.2]"),
    ],
)
def test_a_cell_is_plain_text(cell, text):
    assert plain_text(cell) == text


def test_code_is_read_by_its_contents():
    blocks = (
        f"```\n{RECORDS[0]}\n```\n\n```\nnu = [0.30]\n```\n\n```json\n[{{ oops\n```\n```\n{CSV}```"
    )
    document = read(blocks)
    assert trees(document) == [
        {"p": "1", "nu": "0.3033", "gamma": ["0.5000"], "beta": ["0.3927"]},
        {"nu": ["0.30"]},
    ]
    assert lines(document, prose=False) == ["[{ oops", *CSV.splitlines()]
    assert document.blocks[-1].lines[0].location.line == 13


def test_loose_rows_are_no_prose():
    loose = "p  nu\n--  ------\n1\t0.3033"
    document = read(f"{PIPES}\nWe find 0.3033 at p = 1.\n\n- an item\n\n{loose}\n\n{CSV}")
    assert lines(document, prose=True) == ["We find 0.3033 at p = 1.", "an item"]
    assert lines(document, prose=False) == loose.splitlines() + CSV.splitlines()


def test_headings_stand_nearest_first():
    document = read(f"Title\n=====\n\n## Old\n### Older\n## New\n\n{PIPES}\n```\n{CSV}```")
    for block in of_kind(Grid, document)[0], of_kind(Text, document)[-1]:
        assert [heading.text for heading in block.headings] == ["New", "Title"]
    assert [line.location.line for line in of_kind(Grid, document)[0].lines] == [8, 10, 11, 12]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (["Lead:", PIPES, PIPES], ["Lead:", None]),
        (["Lead:", "## Heading", PIPES], [None]),
        (["Table 1: a", PIPES, "Table 2: b", PIPES], ["Table 1: a", "Table 2: b"]),
        (["Lead:", PIPES + "Table 1: a", PIPES, "**Table II.** b"], ["Table 1: a", "Table II. b"]),
        ([PIPES, "Table 1: whose?", PIPES], [None, None]),
        ([PIPES, "Table 1: a", "Then:", PIPES], ["Table 1: a", "Then:"]),
        (["Table 1 shows it.", PIPES], ["Table 1 shows it."]),
    ],
)
def test_a_caption_goes_to_its_own_table(parts, expected):
    assert captions(read("\n\n".join(parts))) == expected
