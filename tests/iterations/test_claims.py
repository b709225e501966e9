"""Two large jobs on one machine. Its memory is staged, so that the real one never fills."""

import logging
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import psutil
import pytest

import iterations
from iterations import exact
from iterations.execution_settings import Settings, WorkerShare, using
from iterations.runtime import claims
from tests.samples import random_angles

ANGLES = random_angles(12)
ARRAYS = 8 * 4**12  # the bytes of a gradient
ROOM_FOR_ONE = 300 * 10**6  # with the planner's headroom
HOLDER = f"""
import sys, psutil, iterations

def pause(label, share_done):
    print(psutil.Process().memory_info().rss - before, flush=True)
    sys.stdin.read()

iterations.nu_and_gradient([0.1], [0.2], degree=3)
before = psutil.Process().memory_info().rss
with iterations.execution(progress=pause):
    iterations.nu_and_gradient(*{ANGLES}, degree=3)
"""


def gradient():
    return np.hstack(iterations.nu_and_gradient(*ANGLES, degree=3)).tobytes()


@pytest.fixture(scope="module")
def expected():
    return gradient()


@pytest.fixture(autouse=True)
def _own_machine(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


@pytest.fixture
def holder(expected, monkeypatch):
    """Another process, paused at the very start of its job, on a machine with room for one."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER], **pipes) as process:
        taken = int(process.stdout.readline())

        def memory():
            return SimpleNamespace(available=ROOM_FOR_ONE - taken * (not process.stdin.closed))

        monkeypatch.setattr(psutil, "virtual_memory", memory)
        try:
            assert taken > 0.99 * ARRAYS  # so no other job can count them as free
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("is_killed", [False, True])
def test_a_job_waits_for_the_memory_of_another_and_says_so(
    holder, expected, is_killed, monkeypatch, caplog, tmp_path
):
    def end_holder(seconds):
        assert f"waiting for another job to finish (process {holder.pid})" in caplog.text
        if is_killed:
            holder.kill()
        holder.communicate()

    exact.check_fits(12, degree=3, gradient=True)
    with iterations.execution(max_memory=10**6), pytest.raises(iterations.TooLarge):
        gradient()  # waiting would not help
    with pytest.raises(iterations.TooLarge):
        exact.check_fits(14, degree=3, gradient=True)
    monkeypatch.setattr(claims, "time", SimpleNamespace(sleep=end_holder))
    with caplog.at_level(logging.WARNING):
        assert gradient() == expected
    assert holder.returncode is not None
    assert not list(tmp_path.rglob("*.claim"))


def test_the_threads_of_a_worker_take_turns_within_its_memory(expected):
    process, held = psutil.Process(), []
    before = process.memory_info().rss
    settings = Settings(
        threads=1,
        progress=lambda *_: held.append(process.memory_info().rss - before),
        worker=WorkerShare(threads=3, memory=before + ROOM_FOR_ONE + 50 * 10**6),
    )

    def task(_):
        with using(settings):
            return gradient()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(task, range(3))) == [expected] * 3
    assert max(held) < 1.5 * ARRAYS


def test_a_job_runs_where_no_claim_can_be_written(expected, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert gradient() == expected
