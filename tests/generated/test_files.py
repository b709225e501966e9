"""The generator's files hold its rows, as other readers than the audit's see them."""

import io
import json
import random
import re
import tarfile
import zipfile

import numpy as np
import openpyxl
import pdfplumber
import pytest
import scipy.io

from tests.generated.formats import FORMATS
from tests.generated.hiding import hidden_wrong_row, places
from tests.generated.samples import draw_sample, draw_samples


def contents(path):
    """All that the file holds, as one text."""
    match path.suffix:
        case "":
            return (path / "tables/results.tex").read_text("utf-8")
        case ".gz":
            with tarfile.open(path) as archive:
                return archive.extractfile("tables/results.tex").read().decode()
        case ".zip":
            return zipfile.Path(path, "paper/tables/results.tex").read_text("utf-8")
        case ".pdf":
            with pdfplumber.open(path) as document:
                return document.pages[0].extract_text()
        case ".xlsx":
            return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
        case ".npy":
            return in_full(np.load(path))
        case ".npz":
            return in_full(dict(np.load(io.BytesIO(path.read_bytes()))))
        case ".mat":
            return in_full(scipy.io.loadmat(path, simplify_cells=True))
        case ".json" | ".ipynb":
            return str(json.loads(path.read_bytes())).replace("\\t", " ")
    return path.read_text("utf-8")


def in_full(arrays):
    with np.printoptions(floatmode="unique"):
        return repr(arrays)


def absent_numbers(sample, folder):
    """To the sixteen digits that a workbook keeps."""
    texts = re.findall(r"-?\d+\.?\d*(?:e[-+]\d+)?", contents(sample.save(folder)))
    found = np.array(texts, dtype=float)
    rows = [row for table in sample.tables for row in table.rows]
    printed = [text for row in rows for text in (row.value, *row.gamma, *row.beta)]
    return [text for text in printed if not np.isclose(found, float(text), 1e-15, 0).any()]


@pytest.mark.parametrize("count", [1, pytest.param(30, marks=pytest.mark.slow)])
@pytest.mark.parametrize("format_name", FORMATS)
def test_a_file_holds_every_number_of_its_tables(format_name, count, tmp_path):
    for sample in draw_samples(count, seed=0, formats=[format_name]):
        assert not absent_numbers(sample, tmp_path), sample.name


@pytest.mark.parametrize(
    "format_name",
    [pytest.param(name, marks=() if name == "markdown" else pytest.mark.slow) for name in FORMATS],
)
def test_a_hidden_row_is_in_its_file(format_name, tmp_path):
    for place in places(format_name):
        sample = hidden_wrong_row(random.Random(place), format_name, place)
        assert sum(row.wrong for row in sample.tables[0].rows) == 1
        assert not absent_numbers(sample, tmp_path), place


def test_a_seed_gives_the_same_sample_whatever_else_is_drawn():
    among_others = draw_samples(10, seed=3, formats=["json", "csv"])[3]
    assert among_others == draw_sample("csv", seed=3, number=1)
    assert among_others.tables != draw_sample("csv", seed=4, number=1).tables
