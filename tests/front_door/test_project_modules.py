"""A user's project may have modules with the names of our packages, or of our libraries."""

import inspect
import os
import subprocess
import sys
from pathlib import Path

import pytest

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
