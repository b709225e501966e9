import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness.checks.catalogue import CHECKS

DOCS = Path(__file__).parents[3] / "docs"
QUICK = ("--check", "closed-form", "--check", "sign-symmetry")


@pytest.fixture
def kernel(tmp_path):
    """A kernel file that does `statement`, and otherwise is the closed form."""

    def write(statement):
        path = tmp_path / "their kernel.py"
        path.write_text(
            "import math, os\n"
            "from reference.closed_form import nu as right\n"
            "def nu(gamma, beta, *, q=2, degree=None):\n"
            f"    {statement}\n"
            "    return right(gamma, beta, q=q, degree=degree)\n"
        )
        return "--kernel", f"{path}:nu"

    return write


def statuses(outcome):
    return {check["name"]: check["status"] for check in outcome.json["checks"]}


def test_the_default_kernel_is_ours(cli):
    outcome = cli("verify", *QUICK, "--json")
    assert (outcome.status, outcome.json["kernel"]) == (0, "iterations:nu")
    assert all(0 <= c["worst_error"] <= c["tolerance"] for c in outcome.json["checks"])


def test_the_python_example_passes_and_its_coverage_is_shown(cli):
    outcome = cli("verify", "--kernel", f"{DOCS}/examples/python_kernel.py:nu")
    assert outcome.status == 0, outcome.stdout
    assert "covered at infinite degree: q=2..7 p=1..5" in outcome.stdout
    assert "covered at finite degree: nothing" in outcome.stdout
    assert "only infinite degree, to p=5" in outcome.stdout


def test_the_command_example_passes(cli):
    command = shlex.join([sys.executable, f"{DOCS}/examples/command_kernel.py"])
    outcome = cli("verify", "--kernel-command", command, "--json")
    assert outcome.status == 0, outcome.stdout
    assert outcome.json["covered"]["finite"]["p"] == [1]
    assert statuses(outcome)["enclosure"] == "passed"
    assert statuses(outcome)["boson"] == "skipped"


def test_nothing_covered_is_undecided(cli, kernel):
    outcome = cli("verify", *kernel("raise NotImplementedError"), "--json")
    assert outcome.status == 3
    assert set(statuses(outcome).values()) == {"skipped"}


def test_laws_alone_do_not_pass_a_kernel(cli, kernel, monkeypatch):
    from harness.checks import catalogue, verification

    laws = catalogue.named(["sign-symmetry", "bounds"])
    monkeypatch.setattr(catalogue, "CHECKS", laws)
    monkeypatch.setattr(verification, "CHECKS", laws)
    outcome = cli("verify", *kernel("return 0"))
    assert outcome.status == 3
    assert "2 passed" in outcome.stdout


@pytest.mark.parametrize(
    ("statement", "flags"),
    [
        ("gamma = [g * math.sqrt(degree - 1) / 2 for g in gamma]", ["--convention", "cut"]),
        ("gamma = [-g * math.sqrt(degree - 1) for g in gamma]", ["--convention", "pauli"]),
        ("gamma, beta = [-2 * gamma[0]], [beta[0] / 2]", ["--gamma-scale=-2", "--beta-scale=0.5"]),
    ],
)
def test_a_convention_is_suggested_and_then_passes(cli, kernel, statement, flags):
    flags = [*flags, "--max-p=1"]
    without = cli("verify", *kernel(statement), *QUICK, "--max-p=1", "--json")
    assert without.status == 1
    assert flags[0].replace("=", " ") in without.json["diagnosis"]
    assert cli("verify", *kernel(statement), *QUICK, *flags).status == 0


def test_no_flag_is_suggested_on_top_of_a_given_one(cli, kernel):
    outcome = cli("verify", *kernel("pass"), *QUICK, "--gamma-scale=2", "--json")
    assert outcome.json["diagnosis"] == "a factor 1/2 in γ on top of the given convention"


def test_a_failure_shows_its_smallest_input_and_a_command_that_repeats_it(cli, kernel):
    wrong = kernel("if q >= 5 and degree and degree >= 7: return 0.1")
    failure = cli("verify", *wrong, *QUICK, "--seed=4", "--json").json["checks"][0]["failure"]
    assert (failure["input"]["q"], failure["input"]["degree"]) == (5, 7)
    again = cli(*shlex.split(failure["command"])[1:])
    assert again.status == 1
    assert failure["cause"] in again.stdout
    assert f"--gamma={failure['input']['gamma'][0]} " in again.stdout


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("if degree == 17: os._exit(9)", "died with exit status 9"),
        ("if degree == 17: raise OSError('\\x00<bad>')", "<bad>"),
        ("if degree == 17: return 1.7e308", "off by"),
    ],
)
def test_the_run_goes_on_and_junit_has_the_cause(cli, kernel, tmp_path, statement, cause):
    report = tmp_path / "new" / "verify.xml"
    flags = (*QUICK, "--check=boson", "--junit", report, "--json")
    outcome = cli("verify", *kernel(statement), *flags)
    assert outcome.status == 1
    assert list(statuses(outcome).values()) == ["failed", "passed", "skipped"]
    suite = ElementTree.parse(report).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert cause in suite.find("testcase[@name='closed-form']/failure").get("message")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--kernel", "a:b", "--kernel-command", "c"], "not both"),
        (["--kernel", "no_such_module:nu"], "No module named"),
        (["--check", "nothing"], "closed-form"),
        (["--timeout", "0"], "--timeout"),
        (["--timeout", "nan"], "--timeout"),
        (["--convention", "cut"], "give --kernel"),
    ],
)
def test_bad_calls_are_refused(cli, flags, cause):
    outcome = cli("verify", *flags)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert cause in outcome.stderr


def test_the_manual_lists_every_check_with_its_tolerance():
    manual = (DOCS / "verifying.md").read_text("utf-8")
    for check in CHECKS:
        row = next(line for line in manual.splitlines() if line.startswith(f"| `{check.name}`"))
        assert row.endswith(f"| {check.tolerance.name} |")
        assert f"| {check.tolerance.name} | {check.tolerance.value:g} |" in manual
