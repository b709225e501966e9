import gzip
import io
import random
import tarfile
import zipfile

import pytest

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Grid
from harness.reading.sources.reading import read_documents
from tests.harness.reading.sources.text_samples import (
    BODY,
    CSV,
    PIPES,
    TABLE,
    TABULAR,
    cells,
    damaged,
    lines,
    of_kind,
    unread,
)

PAPER = {
    "a_rows.tex": BODY.replace("gamma", "\\gv"),
    "anc/data.csv.gz": gzip.compress(CSV.encode()),
    "figure.png": b"\x89PNG\r\n",
    "main.tex": "\\documentclass{article}\\usepackage{amsmath,mine}\\begin{document}\n"
    "\\section{Angles}\\input{parts/table}\\includegraphics[width=1cm]{plot}\\end{document}",
    "mine.sty": "\\newcommand{\\gv}{gamma}",
    "parts/table.tex": "\\begin{tabular}{c}\\input ../a_rows.tex \\end{tabular}\\input{table}",
    "plot.pdf": b"%PDF-1.4",
    "supplement.tex": "\\documentclass{article}\\begin{document}\\input{a_rows}\\end{document}",
    ".git/config": CSV,
}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo("./" + name)
            entry.size = len(as_bytes(content))
            archive.addfile(entry, io.BytesIO(as_bytes(content)))
    return stream.getvalue()


def written(path, content):
    if isinstance(content, dict):
        for name, inner in content.items():
            written(path / name, inner)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
    return path


@pytest.mark.parametrize("pack", [dict, zipped, tarred, lambda files: gzip.compress(tarred(files))])
def test_each_member_is_read_once(tmp_path, pack):
    found = read_documents(written(tmp_path / "b", pack(PAPER)))
    documents = {document.name.removeprefix("b/"): document for document in found}
    assert {document.bundle for document in found} == {"b"}
    assert sorted(documents) == [
        *("anc/data.csv.gz", "figure.png", "main.tex", "plot.pdf", "supplement.tex")
    ]
    assert lines(documents["anc/data.csv.gz"], prose=False) == CSV.splitlines()
    assert (
        unread(documents["figure.png"])
        == unread(documents["plot.pdf"])
        == [("is a picture", False)]
    )
    assert (cells(documents["main.tex"]), cells(documents["supplement.tex"])) == ([TABLE], [])
    (grid,) = of_kind(Grid, documents["main.tex"])
    assert (grid.lines[1].location.file, grid.lines[1].location.line) == ("b/a_rows.tex", 2)
    assert grid.headings[0].text == "Angles"


def test_a_compressed_file_is_the_file_itself(tmp_path):
    (document,) = read_documents(written(tmp_path / "a.gz", gzip.compress(TABULAR.encode())))
    assert (cells(document), document.bundle) == ([TABLE], "")


@pytest.mark.parametrize("name", ["../outside", "link", "missing", "ABSOLUTE"])
@pytest.mark.parametrize("asked", ["paper/main.tex", "paper"])
def test_input_stays_inside(tmp_path, name, asked):
    name = name.replace("ABSOLUTE", str(tmp_path / "outside"))
    paper = {"main.tex": f"\\input{{{name}}}\\input{{inside}}", "inside.tex": TABULAR}
    written(tmp_path, {"outside.tex": TABULAR, "paper": paper})
    (tmp_path / "paper/link.tex").symlink_to(tmp_path / "outside.tex")
    *_, main = documents = read_documents(tmp_path / asked)
    assert [grid for document in documents for grid in cells(document)] == [TABLE]
    ((reason, may_hold_claims),) = unread(main)
    assert reason.startswith(f"includes {name[:100]}, which is")
    assert may_hold_claims


def test_a_damaged_member_may_hold_claims(tmp_path):
    files = {
        "a.csv": CSV,
        "b.json": '{"p": ',
        "c.bin": b"\0\1\0\0\2",
        "d.py": "",
        "e.zip": zipped({"f": PIPES}),
    }
    content = zipped(files).replace(b"0.3033", b"0.3034", 1)
    *bad, inner = read_documents(written(tmp_path / "b", content))
    assert [unread(document)[0][1] for document in bad] == [True, True, False, False]
    assert (inner.name, cells(inner)) == ("b/e.zip/f", [TABLE])


def encrypted():
    content = bytearray(zipped({"a.csv": CSV}))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


TWO = {"a.csv": CSV, "b.csv": CSV}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(zipped(TWO)[:-30], "damaged", id="cut zip"),
        pytest.param(gzip.compress(tarred(TWO))[:-30], "damaged", id="cut gzip"),
        pytest.param(tarred(TWO).replace(b"b.csv", b"c.csv"), "damaged", id="bad tar header"),
        pytest.param(encrypted(), "encrypted", id="encrypted"),
        pytest.param(zipped({}), "holds no files", id="empty"),
        pytest.param(zipped({"word/document.xml": ""}), "save it as PDF", id="word"),
        pytest.param(zipped(dict.fromkeys("abcdef", "")), "more files", id="many"),
        pytest.param(dict.fromkeys("abcdef", ""), "more files", id="many in a folder"),
        pytest.param(gzip.compress(b"0" * 10**5), "more than the limit", id="large gzip"),
        pytest.param(zipped({"a": "0" * 10**5}), "more than the limit", id="large zip"),
        pytest.param(
            zipped(dict.fromkeys("ab", gzip.compress(b"0" * 40_000))),
            "more than",
            id="large within",
        ),
    ],
)
def test_a_bundle_is_refused_with_the_cause(tmp_path, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "MOST_MEMBERS", 5)
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 50_000)
    with pytest.raises(BadInput, match=cause):
        read_documents(written(tmp_path / "b", content))


@pytest.mark.parametrize("count", [30, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("pack", [zipped, lambda files: gzip.compress(tarred(files), mtime=0)])
def test_damage_to_an_archive_is_never_silent(tmp_path, pack, count):
    generator, content = random.Random(0), pack(TWO)
    for _ in range(count):
        try:
            documents = read_documents(written(tmp_path / "b", damaged(content, generator)))
        except BadInput:
            continue
        whole = [lines(document, prose=False) == CSV.splitlines() for document in documents]
        reported = any(may_hold for document in documents for _, may_hold in unread(document))
        assert whole == [True, True] or reported or not documents[0].bundle
