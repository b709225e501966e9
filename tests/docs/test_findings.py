"""The script that writes reports/findings.md, on tiny tables."""

import hashlib
import re
import shlex
from fnmatch import fnmatchcase

import pytest

from benchmarks import findings
from benchmarks.findings_page import bound, spans
from reference import precise
from tests.samples import random_angles

STATED = {"q": 2, "convention": "paper", "quantity": "nu"}
SOURCES = [
    findings.Source("right_*.csv", "some/one, abc1234", {"max_p": 2}),
    findings.Source("cubic.csv", "some/two, abc1234", {**STATED, "degree": 3}),
    findings.Source("dense.csv", "some/three, abc1234", {**STATED, "degree": "inf"}),
]
TABLES = {  # the degree, and the error planted at each depth
    "right_a.csv": (3, [0, 0, 0]),
    "right_b.csv": (4, [0, 0, 0]),
    "cubic.csv": (3, [0, 1e-4, 2e-3]),
    "dense.csv": (None, [0, 3e-7, -2e-5]),
}


def write_table(path, degree, errors):
    lines = ["q,degree,p,nu,gamma,beta"]
    for p, error in enumerate(errors, 1):
        angles = random_angles(p)
        nu = precise.estimate(*angles, q=2, degree=degree)[0] + error
        cells = ",".join(";".join(map(repr, kind)) for kind in angles)
        lines.append(f"2,{degree or 'inf'},{p},{nu:.12f},{cells}")
    path.write_text("\n".join(lines), encoding="utf-8")


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "tables/below"
    folder.mkdir(parents=True)
    for name, table in TABLES.items():
        write_table(folder / name, *table)
    pin(folder)
    return folder


def pin(folder):
    lines = [f"{hashlib.sha256((folder / n).read_bytes()).hexdigest()}  {n}" for n in TABLES]
    (folder / "hashes").write_text("\n".join(lines), encoding="utf-8")


def make(folder):
    out = folder / "page.md"
    findings.main([str(folder.parent), "--out", str(out)], SOURCES, folder / "hashes")
    return out.read_text(encoding="utf-8")


def test_the_page_says_what_was_planted(folder, cli, monkeypatch):
    page = make(folder)
    assert "| `right_*.csv`, 2 files | 4 of 6, to p=2 of 3 | 4 | 0 | 0 | 0 |" in page
    assert "| `cubic.csv` | all 3, to p=3 | 1 | 0 | 0 | 2 |" in page
    assert "| in all | 10 | 6 | 1 | 0 | 3 |" in page
    assert re.search(r"too high(?s:.*)\| 2 \| 3 \| 3 \|.*\| \+2.0e-03 \|", page)
    assert re.search(r"\| 2 \| 3 \| refuted \|.*\| -2.0e-05 \|", page)
    assert "| q | 6 or more | 4 |\n|---|---|---|\n| 2 | 1–2 | 3 |" in page
    assert hashlib.sha256((folder / "dense.csv").read_bytes()).hexdigest() in page
    assert str(folder.parent) not in page

    monkeypatch.chdir(folder)
    command = re.findall(r"(?m)^qaoa-audit (.*)", page)[-1]
    assert cli(*shlex.split(command), "--json").json["counts"]["refuted"] == 1


def refusal(folder, capsys):
    with pytest.raises(SystemExit, match="2"):
        make(folder)
    assert not (folder / "page.md").exists()
    return capsys.readouterr().err


def test_a_missing_or_changed_file_is_named(folder, capsys):
    (folder / "right_b.csv").unlink()
    write_table(folder / "cubic.csv", 3, [0])
    changed, missing = refusal(folder, capsys).splitlines()
    assert re.match(r"cubic.csv is in none of the folders: its SHA-256", changed)
    assert missing.startswith("right_b.csv is in none of the folders")


def test_a_row_that_was_not_judged_stops_the_page(folder, capsys):
    with (folder / "cubic.csv").open("a", encoding="utf-8") as table:
        table.write("\n2,3,4,0.5,0.1;0.2,0.3")
    pin(folder)
    assert "cubic.csv was not judged in full" in refusal(folder, capsys)


def test_each_hash_belongs_to_one_source():
    names = findings.HASHES.read_text(encoding="utf-8").split()[1::2]
    matched = [[n for n in names if fnmatchcase(n, one.pattern)] for one in findings.SOURCES]
    assert all(matched)
    assert sorted(name for some in matched for name in some) == sorted(names)


def test_figures_are_never_flattered():
    assert [bound([size]) for size in (0, 1.2e-11, -9.5e-7)] == ["0", "2e-11", "1e-06"]
    assert spans([5, 1, 2, 3, 7]) == "1–3, 5, 7"
