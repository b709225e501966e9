"""The calls and the stored files of earlier releases keep working."""

import json
import shlex
from pathlib import Path

import pytest

from tests.release.calls import CALLS
from tests.release.comparison import assert_kept

EVERY_CALL = [(release, name) for release, calls in CALLS.items() for name in calls]
# The rows of report-values have no angles but those of our search.
REPORTS_WITH_ANGLES = [
    (release, name)
    for release, name in EVERY_CALL
    if name.startswith("report") and name != "report-values"
]


@pytest.mark.parametrize(("release", "name"), EVERY_CALL)
def test_a_call_gives_what_it_gave(cli, stored, release, name):
    status, arguments = CALLS[release][name]
    outcome = cli(*shlex.split(arguments), "--json")
    assert outcome.status == status, outcome.stderr
    assert_kept(stored(f"{name}.json"), outcome.json)


def test_the_comparison_notices_a_lost_key_and_a_changed_value():
    old = {"rows": [{"nu": 0.3, "verdict": "refuted"}]}
    for row in {"nu": 0.3}, {"nu": 0.31, "verdict": "refuted"}, {"nu": 0.3, "verdict": "skipped"}:
        with pytest.raises(AssertionError):
            assert_kept(old, {"rows": [row]})


def decided(rows):
    return [
        (row["q"], row["degree"], row["p"], row["claimed"], row["verdict"])
        for row in rows
        if row["verdict"] in ("confirmed", "refuted") and row["gamma"]
    ]


@pytest.mark.parametrize(("release", "name"), REPORTS_WITH_ANGLES)
def test_a_report_audited_again_gives_the_verdicts_that_it_holds(cli, stored, name):
    held = decided(stored(f"{name}.json")["rows"])
    cheap = ["--max-p", 4] if name == "report-paper" else []  # it lists the skipped rows to p=20
    outcome = cli("audit", f"{name}.json", "--column", "value=claimed", *cheap, "--json")
    assert outcome.stdout, outcome.stderr
    again = decided(outcome.json["rows"])
    assert held
    assert [row for row in held if row not in again] == []
    assert [row for row in again if row[-1] == "refuted" and row not in held] == []


@pytest.mark.parametrize("release", CALLS)
def test_a_search_goes_on_from_an_angle_file(cli, stored):
    flags = "--p 4 --q 3 --degree 4 --convention cut --out angles.json --json"
    rows = cli("optimize", *flags.split()).json["rows"]
    assert_kept(stored("angles.json")["rows"], rows[:3])
    assert rows[3]["p"] == 4


@pytest.mark.parametrize("release", ["42fbf8a"])
def test_an_atlas_that_lacks_a_row_gets_it_back(cli, stored):
    atlas, file = stored("atlas.json"), Path("atlas.json")
    file.write_text(json.dumps(atlas | {"rows": atlas["rows"][1:]}), encoding="utf-8")
    assert cli("atlas", "--out", file, "--max-p", 1).status == 0
    rows = json.loads(file.read_text(encoding="utf-8"))["rows"]
    made = {(row["q"], row["degree"]): row for row in rows}
    assert_kept(atlas["rows"], [made[row["q"], row["degree"]] for row in atlas["rows"]])


@pytest.mark.parametrize("release", CALLS)
def test_a_store_is_opened_and_left_whole(cli, stored, monkeypatch):
    folder = Path("store").resolve()
    before = {path: path.read_bytes() for path in folder.glob("*/*")}
    monkeypatch.setenv("QAOA_AUDIT_STORE", str(folder))
    rows = cli("audit", "values.md", "--json").json["rows"]
    assert [row["verdict"] for row in rows] == ["confirmed", "confirmed", "refuted"]
    assert before
    assert {path: path.read_bytes() for path in before} == before
