import html

import pytest

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Grid
from tests.harness.reading.sources.text_samples import (
    CSV,
    HTML,
    TABLE,
    TABULAR,
    captions,
    cells,
    lines,
    of_kind,
    read,
    unread,
)

SPANS = (
    HTML.replace("<table>", '<html><span class="ltx_tabular">')
    .replace("<tr>", '<span class="ltx_tr">')
    .replace("<td>", '<span class="ltx_td">')
    .replace("</td>", "</span>")
    .replace("</tr>", "</span>")
)


@pytest.mark.parametrize(
    "text",
    [
        HTML,
        SPANS,
        HTML.replace("td", "TH").replace("</tr>", ""),
        HTML.replace("<table>", ""),
        f"<html><!-- {HTML} --><script>'{HTML}'</script>{HTML}",
        f"<html><!-- never closed {HTML}",
        f"<html><title>never closed {HTML}",
        f"<html><h1>never closed {HTML}",
        f"<table><tr><td>{HTML}</td></tr></table>",
        f"<html><pre>{html.escape(TABULAR)}</pre>",
    ],
)
def test_a_table_is_found_wherever_it_stands(text):
    assert cells(read(text)) == [TABLE]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("<b>0.30</b>33<sup>2</sup>&dagger;", "0.3033"),
        ('4<sup><a href="#n">2</a></sup>', "4"),
        ('0.3<span class="ltx_note"><sup>1</sup>1 Rounded.</span>', "0.3"),
        ("0.1<br>0.2<p>0.3</p>0.4", "0.1 0.2 0.3 0.4"),
        ("&nu;<sub>p</sub>&nbsp;\\(\\pm\\) 10<sup>&minus;3</sup>", "ν_p ± 10^-3"),
        ('<math alttext="\\bar{\\nu}_{%\np}"><mi>ν</mi></math>', "ν\u0304_p"),
        (
            "<math><semantics><mi>γ</mi>"
            '<annotation encoding="application/x-tex">\\bm\\gamma</annotation></semantics></math>',
            "γ",
        ),
        ("<math><mfrac><mi>𝜋</mi> <mn>8</mn></mfrac></math>", "π/8"),
        ("<math><msub><mover><mi>c</mi><mo>~</mo></mover><mi>p</mi></msub></math>", "c\u0303_p"),
        ("<table><tr><td>0.1<tr><td>0.2</table>", "0.1 0.2"),
    ],
)
def test_a_cell_is_plain_text(cell, text):
    assert cells(read(f"<table><tr><td>{cell}</td></tr></table>")) == [[[text]]]


def test_a_span_stands_in_its_first_cell():
    text = "<table><tr><td rowspan=2 colspan=2>a<td>b<tr><td>c<tr><td>d<td colspan=x>e<td>f"
    assert cells(read(text)) == [[["a", "", "b"], ["", "", "c"], ["d", "e", "f"]]]


def test_cells_within_a_broken_tag_are_reported():
    document = read(HTML.replace("<table>", '<table class="never closed>'))
    assert unread(document) == [("has cells within a broken tag", True)]


def test_spans_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 5000)
    with pytest.raises(BadInput, match="more cells"):
        read("<table><tr><td colspan=1000 rowspan=0>a" + "<tr><td>b" * 10)


def test_captions_headings_and_lines():
    own = HTML.replace("<table>", "<table><caption>own</caption>")
    document = read(
        f"<html><title>T</title>\n<h2>A</h2><p>lead</p>{HTML}<h2>B</h2>{own}{HTML}"
        f"<figure>{HTML}<figcaption>below</figcaption></figure>{HTML}<p>Table 5: last</p>"
    )
    assert captions(document) == ["lead", "own", None, "below", "Table 5: last"]
    first, second, *_ = of_kind(Grid, document)
    assert [heading.text for heading in second.headings] == ["B"]
    assert [line.location.line for line in first.lines] == [3, 4, 5, 6]


def test_loose_rows_are_no_prose():
    document = read(f"<html><p>We find 0.3033.<p>{CSV.replace(chr(10), '<br>')}")
    assert lines(document, prose=True) == ["We find 0.3033."]
    assert lines(document, prose=False) == CSV.splitlines()
