"""Real worker processes on loopback, and real kills."""

import contextlib
import json
import os
import random
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster

import iterations
from harness.compute.long_runs import on_workers
from iterations.infinite import summation
from reference import extended
from tests.samples import angle_flags, random_angles

ON_LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}
EIGHT_AT_ONCE = threading.Barrier(8)


@pytest.fixture(scope="module")
def client():
    iterations.nu_and_gradient([0.5], [0.3])  # the workers then find compiled code
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **ON_LOOPBACK) as cluster,
        Client(cluster) as connected,
    ):
        yield connected


@pytest.fixture
def scheduler():
    """With no worker yet. Those that `scale` adds are threads of this process."""
    with LocalCluster(n_workers=0, processes=False, protocol="tcp", **ON_LOOPBACK) as cluster:
        yield cluster


def tasks_done(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_workers_give_the_bits_of_threads(client, monkeypatch):
    monkeypatch.setattr(summation, "_LONG_COLUMN", 15)
    angles, before = random_angles(16), tasks_done(client)
    with iterations.execution(client=client):
        remote = np.hstack(iterations.nu_and_gradient(*angles, q=3))
    assert remote.tobytes() == np.hstack(iterations.nu_and_gradient(*angles, q=3)).tobytes()
    assert tasks_done(client) > before + 10


def test_evaluate_and_audit_take_a_scheduler(cli, client, monkeypatch):
    monkeypatch.setattr(summation, "_LONG_COLUMN", 15)
    flags = ["--json", "--no-resume"]
    commands = ["evaluate", *angle_flags(*random_angles(16))], ["audit", "--max-p", 3]
    for command, key in zip(commands, ["nu", "rows"], strict=True):
        before = tasks_done(client)
        remote = cli(*command, *flags, "--scheduler", client.scheduler.address).json
        assert tasks_done(client) >= before + 3
        assert remote[key] == cli(*command, *flags).json[key]


def memory_refusals(_):
    """What production and a reference say, on a worker, to jobs of about 34 MB."""
    refusals = []
    for job in iterations.nu_and_gradient, extended.nu:
        try:
            job(*random_angles(9 if job is extended.nu else 11), degree=3)
        except (iterations.TooLarge, MemoryError) as error:
            refusals.append(error)
    return refusals


def test_max_memory_reaches_the_workers(client):
    with iterations.execution(client=client, max_memory=10**6):
        (refusals,) = on_workers(memory_refusals, [0])
    assert [error.limit for error in refusals] == ["max_memory"] * 2


def test_a_thread_has_only_a_share_of_its_worker(scheduler):
    held = psutil.Process().memory_info().rss
    scheduler.new_spec["options"].update(nthreads=4, memory_limit=int((held + 6e7) / 0.7))
    scheduler.scale(1)
    with Client(scheduler) as client, iterations.execution(client=client):
        (refusals,) = on_workers(memory_refusals, [0])
    assert [error.limit for error in refusals] == ["worker"] * 2
    assert "each of 4 threads" in str(refusals[1])


def meet_the_others(job):
    EIGHT_AT_ONCE.wait(timeout=60)
    return job


def test_workers_that_join_late_are_all_kept_busy(scheduler):
    def jobs():
        yield 0
        scheduler.scale(1)
        yield from range(1, 16)

    scheduler.new_spec["options"].update(nthreads=8, memory_limit=0)
    with Client(scheduler) as client, iterations.execution(client=client):
        assert list(on_workers(meet_the_others, jobs())) == list(range(16))


@pytest.mark.slow
def test_four_threads_finish_what_fills_their_worker_four_times():
    rows = [random_angles(13, seed=seed) for seed in range(8)]
    expected = [iterations.nu(*angles, degree=3) for angles in rows]
    sizes = {"n_workers": 1, "threads_per_worker": 4, "memory_limit": "1GB"}
    with LocalCluster(**sizes, **ON_LOOPBACK) as cluster, Client(cluster) as client:
        process = client.run(os.getpid)
        with iterations.execution(client=client):
            assert list(on_workers(lambda row: iterations.nu(*row, degree=3), rows)) == expected
        assert client.run(os.getpid) == process  # never killed


def test_a_worker_with_other_kernels_is_refused(cli, tmp_path, monkeypatch):
    shutil.copytree(Path(iterations.__file__).parent, tmp_path / "iterations")
    with (tmp_path / "iterations" / "infinite" / "tree.py").open("a") as source:
        source.write("# changed\n")
    with LocalCluster(n_workers=0, **ON_LOOPBACK) as cluster:
        address = cluster.scheduler_address
        options = ["--no-nanny", "--no-dashboard", "--host", "127.0.0.1"]
        options += ["--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *options]
        with subprocess.Popen(command, cwd=tmp_path) as worker, Client(cluster) as connected:
            try:
                connected.wait_for_workers(1, timeout=120)
                outcome = cli("evaluate", "--gamma", 1, "--beta", 1, "--scheduler", address)
                assert outcome.status == 2
                assert "another version of the kernels" in outcome.stderr
                monkeypatch.setattr(summation, "_LONG_COLUMN", 1)
                with (
                    iterations.execution(client=connected),
                    pytest.raises(ValueError, match="another version of the kernels"),
                ):
                    iterations.nu([1], [1])
            finally:
                worker.kill()


def test_an_unreachable_scheduler_is_a_clear_error(cli, monkeypatch):
    monkeypatch.setattr("harness.compute.long_runs._CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:  # ours, bound and never listening
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        outcome = cli("evaluate", "--gamma", 1, "--beta", 1, "--scheduler", address)
    assert outcome.status == 2
    assert f"no Dask scheduler answers at {address}" in outcome.stderr


@pytest.mark.parametrize("p", [17, pytest.param(22, marks=pytest.mark.slow)])
def test_a_worker_killed_mid_run_changes_no_bit(client, p, monkeypatch):
    monkeypatch.setattr(summation, "_LONG_COLUMN", p - 1)
    angles = random_angles(p, size=0.5)
    client.wait_for_workers(2, timeout=120)
    victims = list(client.run(os.getpid).values())[:1]

    def kill_one(label, share_done):
        if share_done > 0.5 and victims:
            psutil.Process(victims.pop()).kill()

    with iterations.execution(client=client, progress=kill_one):
        remote = iterations.nu(*angles)
    assert not victims
    assert remote == iterations.nu(*angles)


KILLED_BETWEEN_SAVES = """
import itertools, psutil, runpy
from iterations.infinite import summation

def sum_chunk(chunk, real=summation.sum_chunk, calls=itertools.count()):
    if chunk.column.depth >= 15 and next(calls) == 3:
        psutil.Process().kill()
    return real(chunk)

summation.sum_chunk, summation._LONG_COLUMN, summation._SECONDS_BETWEEN_SAVES = sum_chunk, 15, -1
runpy.run_module("harness", run_name="__main__")
"""


def test_a_killed_run_goes_on_to_the_same_bits(cli, monkeypatch):
    angles = random_angles(16, size=0.2)
    command = ["evaluate", *angle_flags(*angles), "--json", "--threads", "1"]
    killed = subprocess.run(
        [sys.executable, "-c", KILLED_BETWEEN_SAVES, *command], capture_output=True
    )
    assert (killed.stdout, killed.returncode != 0) == (b"", True)
    monkeypatch.setattr(summation, "_LONG_COLUMN", 15)
    result = cli(*command).json
    assert result["reused"]
    assert result["nu"] == iterations.nu(*angles)


@pytest.mark.slow
def test_a_run_killed_at_random_moments_ends_with_the_same_bits(store_folder):
    angles, moments = random_angles(23, size=0.5), random.Random(0)
    command = [sys.executable, "-m", "harness", "evaluate", *angle_flags(*angles), "--json"]

    def saved():
        with contextlib.suppress(FileNotFoundError):
            return {path.read_bytes() for path in store_folder.glob("*/" + "?" * 64)}

    for _ in range(20):
        before = saved()
        with subprocess.Popen([*command, "--threads", "1"], stdout=subprocess.DEVNULL) as run:
            while saved() == before and run.poll() is None:
                time.sleep(0.02)
            time.sleep(moments.uniform(0, 0.3))
            run.kill()
        assert run.returncode == -signal.SIGKILL
    result = json.loads(subprocess.check_output(command))
    assert result["reused"]
    assert result["nu"] == iterations.nu(*angles)
