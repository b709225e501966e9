import multiprocessing
import signal
import subprocess
import sys

import numpy as np
import pytest

import iterations
from iterations.runtime import machine
from tests.samples import angle_flags, random_angles

SEVERAL_CHUNKS = [(16, None), (11, 4)]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")


@pytest.mark.parametrize(("p", "degree"), SEVERAL_CHUNKS)
def test_same_bits_for_any_number_of_threads(p, degree):
    results = []
    for threads in 1, 2, 5:
        with iterations.execution(threads=threads):
            results.append(np.hstack(iterations.nu_and_gradient(*random_angles(p), degree=degree)))
    assert len({result.tobytes() for result in results}) == 1


def _on_two_threads(p, degree):
    with iterations.execution(threads=2):
        return iterations.nu(*random_angles(p), degree=degree)


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize(("p", "degree"), SEVERAL_CHUNKS)
def test_a_forked_child_still_works(p, degree):
    expected = _on_two_threads(p, degree)
    context = multiprocessing.get_context("fork")
    answers = context.Queue()
    child = context.Process(target=lambda: answers.put(_on_two_threads(p, degree)), daemon=True)
    child.start()
    assert answers.get(timeout=120) == expected
    child.join()


@pytest.mark.parametrize(("p", "degree"), [(17, None), (12, 3)])
def test_progress_rises_to_one(p, degree):
    shares = []
    with iterations.execution(progress=lambda label, share: shares.append(share)):
        iterations.nu(*random_angles(p), degree=degree)
    assert shares == sorted(shares)
    assert len(set(shares)) > 20
    assert 0.9 < shares[-2] < shares[-1] == 1


@posix_only
def test_ctrl_c_stops_a_job_of_hours():
    command = [sys.executable, "-m", "harness", "evaluate", "--method", "production"]
    with subprocess.Popen(
        [*command, *angle_flags(*random_angles(30, size=0.3))],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            assert b"p=30" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=60) == 130
            assert b"Traceback" not in process.stderr.read()
        finally:
            process.kill()


@pytest.mark.parametrize("setting", ["threads", "max_memory"])
def test_a_limit_of_nothing_is_refused(setting):
    with pytest.raises(ValueError, match=setting), iterations.execution(**{setting: 0}):
        pass


@pytest.mark.parametrize(
    "files",
    [
        {
            "membership": "0::/outer/inner",
            "outer/inner/memory.max": "max",
            "outer/inner/memory.current": "1",
            "outer/memory.max": "5000",
            "outer/memory.current": "3000",
            "outer/memory.stat": "anon 2500\ninactive_file 400\nactive_file 100",
            "outer/cpu.max": "50000 100000",
        },
        {
            "membership": "4:memory:/job\n3:cpu,cpuacct:/job",
            "memory/job/memory.limit_in_bytes": "5000",
            "memory/job/memory.usage_in_bytes": "3000",
            "memory/job/memory.stat": "total_inactive_file 500",
            "cpu/job/cpu.cfs_quota_us": "100000",
            "cpu/job/cpu.cfs_period_us": "100000",
        },
    ],
)
def test_container_limits_are_honoured(files, tmp_path, monkeypatch):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
    assert machine.memory_left()["container"] == 2500
    assert machine.usable_cores.__wrapped__() == 1
