import json

import pytest

from harness.reading.sources.document import Grid, Text, Unread
from tests.harness.reading.sources.text_samples import (
    CSV,
    PIPES,
    TABLE,
    cells,
    code_cell,
    lines,
    markdown_cell,
    notebook,
    of_kind,
    read,
    result,
    stream,
    trees,
    unread,
)

FRAME = """<table class="dataframe"><thead><tr><th></th><th>nu</th></tr>
<tr><th>p</th><th></th></tr></thead><tbody><tr><th>1</th><td>0.3033</td></tr>{}</tbody></table>"""


def test_every_kind_of_cell_is_read():
    document = read(
        notebook(
            markdown_cell(f"# Title\n\n{PIPES}\nFor q=2:"),
            code_cell(
                "%matplotlib inline\n!ls\nif p == 1:\n  %time nu = 0.30",
                result({"text/html": FRAME.format(""), "text/plain": "the twin 1 0.3033"}),
                stream(CSV[:25]),
                stream([CSV[25:]]),
                result({"image/png": "", "text/plain": "<Figure>"}),
            ),
        )
    )
    assert cells(document) == [TABLE, [["p", "nu"], ["1", "0.3033"]]]
    assert trees(document) == [{"p=1": {"nu": "0.30"}}]
    assert lines(document, prose=False) == CSV.splitlines()
    assert unread(document) == [("is a picture", False)]
    first, frame = of_kind(Grid, document)
    assert str(first.lines[1].location) == "cell 1, line 5"
    assert frame.lines[0].location.part == "cell 2 output"
    assert (frame.caption.text, frame.headings[0].text) == ("For q=2:", "Title")


@pytest.mark.parametrize(
    "data",
    [
        {"text/html": FRAME.format("<tr><th>2</th><td>[0.3817, 0.66...</td></tr>")},
        {"text/plain": "   p  ...  nu\n0  1  ...  0.3033"},
        {"text/plain": "array([0.1, 0.2, ..., 0.9])"},
    ],
)
def test_a_shortened_frame_says_so(data):
    ((reason, may_hold_claims),) = unread(read(notebook(code_cell("df", result(data)))))
    assert 'shortened with "..."' in reason
    assert may_hold_claims


def test_dots_in_a_log_shorten_nothing():
    document = read(notebook(code_cell("run()", stream("Optimising p=3...\nstep 1 ... done\n"))))
    assert [type(block) for block in document.blocks] == [Text]


def test_a_damaged_cell_spoils_only_itself():
    document = read(notebook({"cell_type": "code", "source": 7}, markdown_cell(PIPES)))
    (damaged,) = of_kind(Unread, document)
    assert (str(damaged.location), damaged.may_hold_claims) == ("cell 1", True)
    assert cells(document) == [TABLE]


POLARS_TEXT = """shape: (12, 2)
┌─────┬──────────┐
│ p   ┆ cut      │
│ --- ┆ fraction │
│ i64 ┆ ---      │
│     ┆ f64      │
╞═════╪══════════╡
│ 1   ┆ 0.6925   │
│ …   ┆ …        │
└─────┴──────────┘
"""
POLARS_HTML = """<small>shape: (12, 2)</small><table class="dataframe"><thead>
<tr><th>p</th><th>cut fraction</th></tr><tr><td>i64</td><td>f64</td></tr></thead><tbody>
<tr><td>1</td><td>0.6925</td></tr><tr><td>&hellip;</td><td>&hellip;</td></tr></tbody></table>"""


@pytest.mark.parametrize("data", [{"text/plain": POLARS_TEXT}, {"text/html": POLARS_HTML}])
def test_a_polars_frame_loses_its_types_and_keeps_its_dots(data):
    document = read(notebook(code_cell("df", result(data))))
    assert len(document.blocks) == 1
    assert cells(document) == [[["p", "cut fraction"], ["1", "0.6925"], ["...", "..."]]]


def test_code_in_another_language_gives_no_rows():
    content = json.loads(notebook(code_cell("gamma = [0.4078, 0.7397]", stream(CSV))))
    document = read(json.dumps(content | {"metadata": {"kernelspec": {"language": "julia"}}}))
    assert [type(block) for block in document.blocks] == [Unread, Text]
