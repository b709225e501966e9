"""Cut, flipped and spliced PDFs, workbooks and arrays are refused, or keep what they still show."""

import io
import random
import re
import zipfile
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from scipy.io import savemat

from harness.model.errors import BadInput
from harness.reading.sources.document import Grid
from tests.harness.reading.sources.drawing import pdf, table, text
from tests.harness.reading.sources.test_arrays import cell_array, written
from tests.harness.reading.sources.test_damaged_text import damaged, outside_prose, reports_damage
from tests.harness.reading.sources.test_workbook import SHEET, saved, workbook, zipped
from tests.harness.reading.sources.text_samples import ROWS, of_kind, read

COUNTS = [6, pytest.param(600, marks=pytest.mark.slow)]
PAGES = text(60, 80, "Table 1: Angles.") + table(ROWS[:3]), table(ROWS[3:])
ARRAYS = {"nu": [0.3033, 0.4075], "about": "SK"}
MATLAB = {**ARRAYS, "gamma": cell_array([0.5], [0.38, 0.67]), "run": {"q": 2}}


def readings(sample, count, wrap=bytes):
    """Each damaged form that is not refused, and what was made of it."""
    generator = random.Random(count)
    for _ in range(count):
        content = damaged(sample, generator)
        if generator.random() < 0.5:  # one flipped bit, after which a file most often still opens
            at = generator.randrange(len(sample))
            content = (
                sample[:at] + bytes([sample[at] ^ 1 << generator.randrange(8)]) + sample[at + 1 :]
            )
        try:
            yield content, read(wrap(content))
        except BadInput:
            continue


def assert_keeps_rows_shown(content, document):
    try:
        pages = pypdfium2.PdfDocument(content)
        lines = [ln for page in pages for ln in page.get_textpage().get_text_bounded().splitlines()]
    except pypdfium2.PdfiumError:
        return
    whole = [row for row in ROWS[1:] if " ".join(row) in lines]
    faults = [line.fault for grid in of_kind(Grid, document) for line in grid.lines]
    if not (reports_damage(document) or any(faults)):
        assert all(row[1] in outside_prose(document) for row in whole), content


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("compressed", [False, True])
def test_a_pdf_keeps_the_rows_that_a_viewer_shows(compressed, count):
    for content, document in readings(pdf(*PAGES, compressed=compressed), count):
        assert_keeps_rows_shown(content, document)


@pytest.mark.parametrize("count", COUNTS)
def test_a_page_that_was_drawn_wrong_keeps_the_rows_that_a_viewer_shows(count):
    def wrap(page):
        return pdf(page.decode("latin-1"), PAGES[1])

    for page, document in readings(PAGES[0].encode(), count, wrap):
        assert_keeps_rows_shown(wrap(page), document)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["journal.pdf", "browser.pdf"])
def test_a_typeset_pdf_keeps_its_values(name):
    sample = (Path(__file__).parent / "typeset" / name).read_bytes()
    for content, document in readings(sample, 60):
        if content.startswith(b"%PDF") and not reports_damage(document):
            assert "0.3033" in outside_prose(document)


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize(
    "sample",
    [saved(workbook(*ROWS)), written(np.savez, **ARRAYS)],
    ids=["xlsx", "npz"],
)
def test_a_zipped_format_is_read_as_it_was_or_not_at_all(sample, count):
    for content, document in readings(sample, count):
        if content.startswith(b"PK\x03\x04") and not reports_damage(document):
            assert document.blocks == read(sample).blocks


def test_a_zip_whose_list_hides_members_is_refused():
    content = bytearray(written(np.savez, **ARRAYS))
    content[content.index(b"PK\x01\x02") + 33] = 1  # the first comment now swallows the rest
    with pytest.raises(BadInput, match="lists 1 of its"):
        read(bytes(content))


@pytest.mark.parametrize("count", COUNTS)
def test_a_sheet_that_was_written_wrong_keeps_its_whole_rows(count):
    with zipfile.ZipFile(
        io.BytesIO(saved(workbook(*([p, p / 7] for p in range(1, 5)))))
    ) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    rows = re.findall(rb"(<row .*?<v>(0\.\d{9}).*?</row>)", members[SHEET])
    assert len(rows) == 4
    for sheet, document in readings(
        members[SHEET], count, lambda xml: zipped({**members, SHEET: xml})
    ):
        shown = outside_prose(document)
        assert all(value.decode() in shown for row, value in rows if row in sheet), sheet


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize(
    "sample",
    [
        written(np.save, ARRAYS["nu"]),
        *(written(savemat, MATLAB, do_compression=z) for z in (False, True)),
    ],
    ids=["npy", "mat", "compressed mat"],
)
def test_arrays_are_refused_or_give_a_document(sample, count):
    assert all(document.blocks for _, document in readings(sample, count))
