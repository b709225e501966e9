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
import time
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster

import iterations
from iterations.infinite import summation
from tests.samples import angle_flags, random_angles

ON_LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}


@pytest.fixture(scope="module")
def client():
    iterations.nu_and_gradient([0.5], [0.3])  # the workers then find compiled code
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **ON_LOOPBACK) as cluster,
        Client(cluster) as connected,
    ):
        yield connected


def tasks_done(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_workers_give_the_bits_of_threads(client, monkeypatch):
    monkeypatch.setattr(summation, "_LONG_COLUMN", 15)
    angles, before = random_angles(16), tasks_done(client)
    with iterations.execution(client=client):
        remote = np.hstack(iterations.nu_and_gradient(*angles, q=3))
    assert remote.tobytes() == np.hstack(iterations.nu_and_gradient(*angles, q=3)).tobytes()
    assert tasks_done(client) > before + 10


def test_evaluate_and_audit_take_a_scheduler(cli, client):
    flags = ["--json", "--no-resume"]
    commands = ["evaluate", *angle_flags(*random_angles(19))], ["audit", "--max-p", 3]
    for command, key in zip(commands, ["nu", "rows"], strict=True):
        before = tasks_done(client)
        remote = cli(*command, *flags, "--scheduler", client.scheduler.address).json
        assert tasks_done(client) >= before + 3
        assert remote[key] == cli(*command, *flags).json[key]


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


@pytest.mark.parametrize("p", [20, pytest.param(22, marks=pytest.mark.slow)])
def test_a_worker_killed_mid_run_changes_no_bit(client, p):
    angles = random_angles(p, size=0.5)
    client.wait_for_workers(2, timeout=120)
    victims = list(client.run(os.getpid).values())[:1]

    def kill_one(label, share_done):
        if share_done > 0.5 and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    with iterations.execution(client=client, progress=kill_one):
        remote = iterations.nu(*angles)
    assert not victims
    assert remote == iterations.nu(*angles)


@pytest.mark.parametrize(("p", "kills"), [(21, 3), pytest.param(23, 20, marks=pytest.mark.slow)])
def test_a_run_killed_at_random_moments_ends_with_the_same_bits(p, kills, store_folder):
    angles, moments = random_angles(p, size=0.5), random.Random(0)
    command = [sys.executable, "-m", "harness", "evaluate", *angle_flags(*angles), "--json"]

    def saved():
        with contextlib.suppress(FileNotFoundError):
            return {path.read_bytes() for path in store_folder.glob("*/" + "?" * 64)}

    for _ in range(kills):
        before = saved()
        with subprocess.Popen([*command, "--threads", "1"], stdout=subprocess.DEVNULL) as run:
            while saved() == before and run.poll() is None:
                time.sleep(0.01)
            time.sleep(moments.uniform(0, 0.3))
            run.kill()
        assert run.returncode == -signal.SIGKILL
    result = json.loads(subprocess.check_output(command))
    assert result["reused"]
    assert result["nu"] == iterations.nu(*angles)
