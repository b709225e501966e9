import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from iterations.runtime import pruning
from iterations.runtime.store import Store

OLD_STORE = Path(__file__).parents[1] / "release/stored/a6ffd31/store"
RESULT = "x" * 100_000  # nine of these fit


@pytest.fixture(autouse=True)
def _one_megabyte(monkeypatch):
    monkeypatch.setenv("QAOA_AUDIT_KEEP_MB", "1")


def age(folder, seconds=60):
    """As if everything had happened this much earlier."""
    for path in folder.rglob("*"):
        os.utime(path, (time.time(), path.stat().st_mtime - seconds))


def finished_runs(folder, keys):
    for key in keys:
        age(folder)
        Store(folder).save(key, RESULT)


def kept(folder, keys):
    return [key for key in keys if Store(folder).load(key)]


def test_the_least_recently_used_go_first(tmp_path):
    finished_runs(tmp_path, range(8))
    age(tmp_path)
    assert Store(tmp_path).load(0)
    finished_runs(tmp_path, range(8, 12))
    assert kept(tmp_path, range(12)) == [0, *range(4, 12)]


def test_many_small_entries_stay_under_the_bound_with_few_listings(tmp_path, monkeypatch):
    listings, files = [], pruning._files
    monkeypatch.setattr(pruning, "_files", lambda root: listings.append(root) or files(root))
    for key in range(300):
        Store(tmp_path).save(key, 1)
    assert 200 < len(list(tmp_path.glob("*/*"))) <= 10**6 / 4096
    assert len(listings) < 25
    listings.clear()
    assert Store(tmp_path).load(299)
    assert not listings


def test_what_a_running_job_has_used_is_kept_until_it_ends(tmp_path):
    finished_runs(tmp_path, ["unused", "read"])
    age(tmp_path)
    running = Store(tmp_path)
    running.load("read")
    running.save("written", RESULT)
    finished_runs(tmp_path, range(12))
    assert kept(tmp_path, ["unused", "read", "written"]) == ["read", "written"]
    del running
    finished_runs(tmp_path, range(12, 24))
    assert not kept(tmp_path, ["read", "written"])


def test_a_killed_job_protects_nothing(tmp_path):
    script = (
        "import os, pathlib, sys; from iterations.runtime.store import Store;"
        "store = Store(pathlib.Path(sys.argv[1])); store.save('left', 1); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)
    assert kept(tmp_path, ["left"])
    finished_runs(tmp_path, range(12))
    assert not kept(tmp_path, ["left"])


def test_the_first_release_s_files_stay_until_the_bound_is_reached(tmp_path):
    shutil.copytree(OLD_STORE, tmp_path, dirs_exist_ok=True)
    code = tmp_path / "0.61.2" / ("a" * 16) / "infinite_76d2" / "tree.walk-198.py311.1.nbc"
    code.parent.mkdir(parents=True)
    code.write_bytes(b"code")
    old = [code, *tmp_path.glob("*/" + "?" * 64)]
    finished_runs(tmp_path, range(3))
    assert all(path.exists() for path in old)
    finished_runs(tmp_path, range(3, 12))
    assert not any(path.parent.exists() for path in old)


def test_files_that_are_not_ours_are_neither_dropped_nor_counted(tmp_path):
    names = ["thesis.tex", f"{'a' * 16}/notes", f"{'a' * 16}/{'b' * 64}", "lib_76d2/f-1.py311.nbi"]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(bytes(10**6))
    finished_runs(tmp_path, range(12))
    assert all((tmp_path / name).exists() for name in names)
    assert kept(tmp_path, range(12)) == list(range(3, 12))


def test_a_bound_that_is_no_number_drops_nothing_and_says_so(tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("QAOA_AUDIT_KEEP_MB", "1GB")
    finished_runs(tmp_path, range(12))
    assert len(kept(tmp_path, range(12))) == 12
    assert caplog.text.count("QAOA_AUDIT_KEEP_MB is '1GB'") == 1
