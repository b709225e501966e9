"""A user's project may have modules with the names of our packages, or of our libraries."""

import inspect
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import qaoa_audit
from tests.harness.verification.kernels.helpers import closed_form

ROOT = Path(__file__).parents[2]


@pytest.fixture
def python_in_project(tmp_path):
    for name in "harness", "iterations", "reference":
        (tmp_path / f"{name}.py").write_text("OWNER = 'theirs'\n")

    def run(*arguments, path=(tmp_path, ROOT)):
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))}
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stdout.decode() + done.stderr.decode()
        return done.stdout.decode()

    return run


def test_the_command_works(python_in_project, tmp_path):
    (tmp_path / "typer.py").write_text("")
    flags = ["--gamma", "1/2", "--beta", "pi/8", "--method", "closed-form"]
    assert "0.30326532" in python_in_project("-m", "qaoa_audit", "evaluate", *flags)


def test_the_api_works_and_their_modules_stay_theirs(python_in_project):
    script = f"""
import math, harness
import qaoa_audit
{inspect.getsource(closed_form)}
def nu(gamma, beta):
    import reference
    assert reference.OWNER == "theirs"
    return closed_form(gamma, beta)

result = qaoa_audit.verify(nu, check="sk").raise_for_status()
import harness as again, iterations
assert again is harness and harness.OWNER == iterations.OWNER == "theirs"
print(result, result.to_json()["status"])
"""
    assert "1 passed" in python_in_project("-c", script)


# The first call ends while the second is under way. Each reads its angles inside our packages.
OVERLAPPING_CALLS = """
import math, sys, threading
from concurrent.futures import ThreadPoolExecutor
import harness, qaoa_audit

class Call:
    def __init__(self, pool):
        self.begun, self.go_on = threading.Event(), threading.Event()
        self.future = pool.submit(qaoa_audit.evaluate, self, "pi/8", method="closed-form")
        assert self.begun.wait(60)

    def __iter__(self):
        self.begun.set()
        assert self.go_on.wait(60)
        yield 0.5

    def finish(self):
        self.go_on.set()
        assert math.isclose(self.future.result().nu, 0.5 / math.sqrt(math.e))

pool = ThreadPoolExecutor(4)
"""


def test_a_call_outlives_one_that_began_before_it(python_in_project):
    script = """
for call in [Call(pool) for _ in range(4)]:
    call.finish()
assert sys.modules["harness"] is harness
"""
    python_in_project("-c", OVERLAPPING_CALLS + script)


def test_their_threads_import_their_modules_during_a_call(python_in_project):
    script = """
def first_import():
    from reference import OWNER
    return OWNER

call = Call(pool)
try:
    later = pool.submit(first_import)
    import harness as again
    from harness import OWNER
finally:
    call.finish()
assert again is harness and OWNER == later.result(60) == "theirs"
"""
    python_in_project("-c", OVERLAPPING_CALLS + script)


def test_results_pickle_between_projects(python_in_project, tmp_path):
    """From here, where the names are ours, to a project that has them all, and back."""
    report = qaoa_audit.audit(max_p=1)
    results = [
        qaoa_audit.angles(2, degree=3),
        qaoa_audit.evaluate(0.5, "pi/8"),
        qaoa_audit.optimize(1),
        qaoa_audit.verify(lambda gamma, beta: 0.1, max_p=1, check="sk"),
        report,
        report.rows,
        report.tables,
        report.rows[0].verdict,
    ]
    file = tmp_path / "results.pickle"
    file.write_bytes(pickle.dumps(results))
    script = """
import copy, pathlib, pickle, harness
file = pathlib.Path("results.pickle")
results = copy.deepcopy(pickle.loads(file.read_bytes()))
import qaoa_audit
assert results[4].rows == results[5] and results[5][0].verdict is results[7]
file.write_bytes(pickle.dumps([*results, qaoa_audit.angles(1), results[3].checks]))
import harness as again
assert again is harness
"""
    python_in_project("-c", script)
    *returned, made_there, checks = pickle.loads(file.read_bytes())
    assert list(map(repr, returned)) == list(map(repr, results))
    assert made_there.to_json() == qaoa_audit.angles(1).to_json()
    assert [check.status for check in checks] == ["failed"]


def test_first_calls_may_come_at_once(python_in_project):
    """They load `iterations` by different routes, and a slow load lets them meet."""
    script = """
import sys, time, qaoa_audit
from concurrent.futures import ThreadPoolExecutor

class Slow:
    def find_spec(self, name, *where):
        time.sleep(0.2 * (name == "iterations.exact"))

sys.meta_path.insert(0, Slow())
with ThreadPoolExecutor(4) as pool:
    calls = [pool.submit(qaoa_audit.evaluate, 0.5, 0.3), pool.submit(qaoa_audit.optimize, 1)]
    calls += [pool.submit(qaoa_audit.audit, max_p=1), pool.submit(qaoa_audit.angles, 1)]
    print([call.result() for call in calls])
"""
    python_in_project("-c", script)
