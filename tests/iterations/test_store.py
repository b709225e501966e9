import errno
import pathlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import iterations
from iterations.infinite import summation
from iterations.runtime import store
from iterations.runtime.store import Store
from tests.samples import random_angles

ANGLES = random_angles(15)


@pytest.fixture(autouse=True)
def chunks(monkeypatch):
    """Short columns are saved too, after every chunk. Lists the chunks that are computed."""
    computed, sum_chunk = [], summation.sum_chunk
    monkeypatch.setattr(summation, "_LONG_COLUMN", 1)
    monkeypatch.setattr(summation, "_SECONDS_BETWEEN_SAVES", -1.0)
    monkeypatch.setattr(summation, "sum_chunk", lambda c: computed.append(c) or sum_chunk(c))
    return computed


def bits(**settings):
    with iterations.execution(threads=1, **settings):
        return np.hstack(iterations.nu_and_gradient(*ANGLES)).tobytes()


def test_an_interrupted_run_goes_on_to_the_same_bits(tmp_path, chunks):
    expected, total = bits(), len(chunks)

    def interrupt(label, share_done):
        if len(chunks) > total and len(chunks) % 4 == 0 and len(chunks) not in stops:
            stops.add(len(chunks))
            raise KeyboardInterrupt

    stops, result = set(), None
    while result is None:
        try:
            result = bits(store=tmp_path, progress=interrupt)
        except KeyboardInterrupt:
            continue
    assert result == expected
    assert len(stops) > 5
    assert len(chunks) == 2 * total  # nothing was computed twice


@pytest.mark.parametrize(
    "damage",
    [lambda b: b"", lambda b: b[:-5], lambda b: b.replace(b"[[", b"[[1"), lambda b: b"\xff" + b],
)
def test_a_damaged_entry_is_computed_again(damage, tmp_path, caplog):
    expected = bits(store=tmp_path)
    for path in tmp_path.glob("*/*"):
        path.write_bytes(damage(path.read_bytes()))
    assert bits(store=tmp_path) == expected
    assert "damaged" in caplog.text


def test_an_entry_under_another_name_is_not_believed(tmp_path):
    saved = Store(tmp_path)
    saved.save("one", 1)
    (entry,) = tmp_path.glob("*/*")
    entry.rename(saved._entries().path("two"))
    assert saved.load("two") is None


def test_a_changed_kernel_reuses_nothing(tmp_path, chunks, monkeypatch):
    bits(store=tmp_path)
    total = len(chunks)
    bits(store=tmp_path)
    assert len(chunks) == total
    monkeypatch.setattr(store, "source_hash", lambda: "changed")
    bits(store=tmp_path)
    assert len(chunks) == 2 * total


def test_a_full_disk_loses_neither_the_result_nor_old_entries(tmp_path, monkeypatch, caplog):
    def fill(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    Store(tmp_path).save("old", 1)
    monkeypatch.setattr(pathlib.Path, "write_bytes", fill)
    assert bits(store=tmp_path) == bits()
    assert caplog.text.count("No space left") == 1
    Store(tmp_path).save("old", 2)
    assert Store(tmp_path).load("old") == 1
    assert len(list(tmp_path.glob("*/*"))) == 1


def test_runs_at_once_share_a_store(tmp_path, caplog):
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: bits(store=tmp_path), range(4))) == {bits()}
    assert not caplog.text
