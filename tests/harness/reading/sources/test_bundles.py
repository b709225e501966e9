import gzip
import io
import random
import tarfile
import zipfile

import pytest

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Grid, Text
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
        "b.json": '{"nu": 0.3, ',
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


def test_progress_is_told_from_the_start(tmp_path):
    told = []
    read_documents(written(tmp_path / "b", TWO), progress=lambda *step: told.append(step))
    assert told == [
        *(("reading b", 0), ("reading b/a.csv", 0), ("reading b/b.csv", 0.5), ("reading b", 1))
    ]


@pytest.mark.parametrize(
    ("name", "content", "may_hold_claims"),
    [
        ("TERMS", '"Owner" means whoever, alone, or\n"User" means a person, firm', False),
        ("LICENSE.txt", "Version 2.0, 1, 2", False),
        ("uv.lock", "p = 1.234, 2.345", False),
        ("run.cpp", "gamma *= 0.5; // arXiv:2110.14206, tolerance 0.0001, 0.001", False),
        ("run", "#!/bin/sh\nrun --p 1 --gamma 0.5", False),
        ("CMakeLists.txt", "project(p VERSION 1.2)", False),
        ("table.jl", "2 => (gamma = [0.4078, 0.7397], beta = [0.5341, 0.283])", True),
        ("table.rs", "match p { 1 => 0.6925, 2 => 0.7559, 3 => 0.7924 }", True),
        ("table.m", "gamma = [0.4078 -0.7397];", True),
    ],
)
def test_what_is_no_table_is_one_unread_part(tmp_path, name, content, may_hold_claims):
    (document,) = read_documents(written(tmp_path / "b", {name: content}))
    assert [block.may_hold_claims for block in document.blocks] == [may_hold_claims]


def test_code_is_not_read_as_a_lone_file_either(tmp_path):
    (document,) = read_documents(written(tmp_path / "a.R", "gamma <- c(0.4078, 0.7397)"))
    assert [block.may_hold_claims for block in document.blocks] == [True]


def test_a_long_member_holds_up_no_other(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_MEMBER_TEXT", 1000)
    long, short = read_documents(written(tmp_path / "b", {"a.csv": CSV * 100, "b.csv": CSV}))
    assert unread(long) == [("is too long to be read among other files; name it on its own", True)]
    assert lines(short, prose=False) == CSV.splitlines()


@pytest.mark.parametrize("method", [8, 9, 12, 14, 93, 98])  # 93 is Zstandard, new in Python 3.14
def test_a_member_that_does_not_unpack_spoils_only_itself(tmp_path, method):
    content = bytearray(zipped(TWO))
    content[8] = content[content.index(b"PK\x01\x02") + 10] = method
    bad, good = read_documents(written(tmp_path / "b", bytes(content)))
    assert [block.may_hold_claims for block in bad.blocks] == [True]
    assert lines(good, prose=False) == CSV.splitlines()


@pytest.mark.parametrize(
    "command",
    [
        r"\csvautotabular{a.csv}",
        r"\csvreader[tabular=cc, table head=p & nu \\]{a.csv}{}{\csvcoli & \csvcolii}",
        r"\begin{tabular}{cc}\csvreader{a.csv}{}{\csvcoli & \csvcolii \\}\end{tabular}",
        r"\pgfplotstabletypeset[col sep=comma]{a.csv}",
        r"\pgfplotstableread{a.csv}\data \pgfplotstabletypeset\data",
        r"\DTLloaddb{runs}{a.csv}",
    ],
)
def test_a_table_may_come_from_a_file_of_data(tmp_path, command):
    paper = rf"\begin{{table}}\caption{{Ours}}{command}\end{{table}}"
    (alone,) = read_documents(written(tmp_path / "main.tex", paper))
    assert unread(alone) == [("includes a.csv, which is not in this folder or archive", True)]
    (document,) = read_documents(written(tmp_path / "b", {"main.tex": paper, "a.csv": CSV}))
    (text,) = (block for block in of_kind(Text, document) if not block.prose)
    assert [line.text for line in text.lines] == CSV.splitlines()
    assert (text.caption.text, str(text.lines[1].location.file)) == ("Ours", "b/a.csv")
