"""A format is told by the contents, and what cannot be read is refused with its cause."""

import subprocess
import sys

import pytest

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Text, Tree
from harness.reading.sources.reading import read_documents
from tests.harness.reading.sources.text_samples import (
    CSV,
    PIPES,
    RECORDS,
    lines,
    of_kind,
    read,
)


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        f"# Angles\n\n# for q = 2\n{CSV}\n#4,0.5157\n",
        "q = 3\np,nu\n1,0.2\n",
        "q = 3\np: 1\nnu: 0.2706\n",
        "[[runs]]\nname = a run\n",
        "\\nu\t\\gamma\t\\beta\n30.33%\t0.5\t0.3927\n",
        "│ Rz(0.39) ├──┤ Rx(0.78) │\n",
        "p|nu\n1|0.3033\n",
        "% from MATLAB\np nu\n1 0.3033\n",
        "[12:00] p=1 nu=0.3033\n[12:05] p=2 nu=0.4075\n",
        "[1] Farhi & others\np,nu\n1,0.3033\n",
        "MATLAB 2024 results\np,nu\n1,0.3033\n",
    ],
)
def test_plain_text_keeps_every_line(text):
    (block,) = read(text).blocks
    assert (type(block), block.prose) == (Text, False)
    assert [(line.location.line, line.text) for line in block.lines] == list(
        enumerate(text.splitlines(), start=1)
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1253", "cp932"])
def test_encodings_and_line_ends(encoding):
    document = read("p,γ,β\r\n1,0.5,0.4\r2,0.3,0.2".encode(encoding))
    assert lines(document, prose=False) == ["p,γ,β", "1,0.5,0.4", "2,0.3,0.2"]
    assert bool(document.notes) == encoding.startswith("cp")


def test_json_keeps_digits_repeated_keys_and_places():
    (tree,) = read('// best\n{"runs": [\n{"nu": 0.300, "nu": "<table>"},]}').blocks
    run = tree.roots[0].children[0][1].children[0][1]
    assert [(key, node.text) for key, node in run.children] == [("nu", "0.300"), ("nu", "<table>")]
    assert str(run.children[0][1].location) == "runs[0].nu, line 3"


def test_a_broken_json_line_spoils_only_itself():
    (tree,) = of_kind(Tree, read(f'Results\n{RECORDS[0]}\n{{"p": 2, "nu": \n{RECORDS[2]}'))
    found = [(root.location.line, bool(root.fault)) for root in tree.roots]
    assert found == [(2, False), (3, True), (4, False)]
    assert tree.caption.text == "Results"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "is empty"),
        (b"\x00\x01\x02\x00\x00\x07\x08", "is not text"),
        (b"PK\x03\x04rest", "is a damaged archive"),
        (f'{{\n"rows": [\n{RECORDS[0]}\n', "is not valid JSON: line 3"),
        ('{"cells": [{"cell_type": "code", "sou', "is a damaged notebook"),
        pytest.param("1,2\n" * 100_001, "more lines than the limit", id="long"),
        pytest.param("1," * 100_000, "line longer than the limit", id="wide"),
        pytest.param("[" * 1000, "limit of 32 levels", id="json"),
        pytest.param("> " * 100 + PIPES + PIPES, "limit of 32 levels", id="markdown"),
        pytest.param("<html>" + "<div>" * 1000, "limit of 200 levels", id="html"),
        pytest.param("<table><tr>" + "<hr>" * 2001, "tags between table cells", id="misplaced"),
        pytest.param("\\section" + "{" * 1000, "limit of 200 levels", id="latex"),
        pytest.param("x = " + "[" * 50 + "1" + "]" * 50, "limit of 32 levels", id="python"),
    ],
)
def test_a_refusal_begins_with_the_path_and_gives_the_cause(tmp_path, content, cause):
    path = tmp_path / "file"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(BadInput, match=f"^{path}: .*{cause}"):
        read_documents(path)


def test_a_file_past_the_size_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 10)
    (tmp_path / "file").write_text(CSV)
    with pytest.raises(BadInput, match="over the limit"):
        read_documents(tmp_path / "file")


def test_an_unknown_encoding_is_named(tmp_path):
    (tmp_path / "file").write_text(CSV)
    with pytest.raises(BadInput) as refusal:
        read_documents(tmp_path / "file", encoding="nonesuch")
    assert "--encoding nonesuch is unknown" in refusal.value.message.with_flags()


def test_a_csv_file_loads_no_library_of_another_format(tmp_path):
    (tmp_path / "file").write_text(f"# q = 2\n{CSV}")
    program = (
        "import pathlib, sys; from harness.reading.sources.reading import read_documents; "
        "read_documents(pathlib.Path(sys.argv[1])); print(*sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", program, tmp_path / "file"], text=True)
    libraries = {"bs4", "markdown_it", "pylatexenc", "openpyxl", "pdfplumber", "scipy"}
    assert "harness.reading.sources.plain" in output.split()
    assert not libraries.intersection(output.split())
