"""The two promises: calls and stored files of release a6ffd31 keep working."""

import importlib
import json
import shlex
import shutil

import pytest

from tests.release.calls import CALLS, STORED

# The search and the sums differ this much between processors and library versions.
CLOSE = {"rel": 1e-5, "abs": 1e-6}
# These say when, where or how fast, or draw on inputs that a later release may add to.
FREE = {
    "provenance",
    "software",
    "ratio",
    "slower",
    "trials",
    "covered",
    "not_covered",
    "tolerance",
}
# Sentences for people may be reworded.
PROSE = {"reason", "evidence", "reading", "notes", "statement", "tolerance_reason"}
PUBLIC_NAMES = {
    "harness": "__version__",
    "iterations": "TooLarge execution g_matrix nu nu_and_gradient",
    "iterations.boson": "estimate seconds",
    "reference": "aer closed_form enclosure extended hypergraphs precise resources sk",
}


def assert_kept(old, new, key=""):
    """Whatever the old output held, the new one holds. It may have gained keys and checks."""
    if key in PROSE:
        assert type(old) is type(new), key
    elif key == "checks":
        named = {check["name"]: check for check in new}
        for check in old:
            assert check.keys() <= named[check["name"]].keys()
            if check["status"] == "passed":
                assert_kept(check, named[check["name"]])
    elif isinstance(old, dict):
        assert old.keys() <= new.keys(), key
        for name in old.keys() - FREE:
            assert_kept(old[name], new[name], name)
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_kept(*pair, key)
    else:
        assert new == (pytest.approx(old, **CLOSE) if isinstance(old, float) else old), key


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))
    return lambda name: json.loads((STORED / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CALLS)
def test_a_call_gives_what_it_gave(cli, stored, name):
    status, arguments = CALLS[name]
    outcome = cli(*shlex.split(arguments), "--json")
    assert outcome.status == status, outcome.stderr
    assert_kept(stored(f"{name}.json"), outcome.json)


def test_the_comparison_notices_a_lost_key_and_a_changed_value():
    old = {"rows": [{"nu": 0.3, "verdict": "refuted"}]}
    for row in {"nu": 0.3}, {"nu": 0.31, "verdict": "refuted"}, {"nu": 0.3, "verdict": "skipped"}:
        with pytest.raises(AssertionError):
            assert_kept(old, {"rows": [row]})


def test_a_search_goes_on_from_an_angle_file(cli, stored):
    flags = "--p 4 --q 3 --degree 4 --convention cut --out angles.json --json"
    rows = cli("optimize", *flags.split()).json["rows"]
    assert_kept(stored("angles.json")["rows"], rows[:3])
    assert rows[3]["p"] == 4


def test_a_store_is_opened_and_left_whole(cli, stored, monkeypatch, tmp_path):
    folder = tmp_path / "stored/store"
    before = {path: path.read_bytes() for path in folder.glob("*/*")}
    monkeypatch.setenv("QAOA_AUDIT_STORE", str(folder))
    rows = cli("audit", "values.md", "--json").json["rows"]
    assert [row["verdict"] for row in rows] == ["confirmed", "confirmed", "refuted"]
    assert before
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize("command", json.loads((STORED / "flags.json").read_text()))
def test_every_flag_is_still_there(cli, stored, command):
    words = cli(command, "--help").stdout.replace(",", " ").split()
    assert set(stored("flags.json")[command]) <= set(words)


@pytest.mark.parametrize("package", PUBLIC_NAMES)
def test_every_public_name_is_still_there(package):
    module = importlib.import_module(package)
    assert set(PUBLIC_NAMES[package].split()) <= set(module.__all__)
    for name in module.__all__:
        assert hasattr(module, name) or importlib.import_module(f"{package}.{name}")
