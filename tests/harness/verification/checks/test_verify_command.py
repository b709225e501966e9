import os
import re
import shlex
import subprocess
import sys
import venv
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness.verification.checks import expectations
from harness.verification.checks.catalogue import CHECKS
from harness.verification.kernels.contract import Takes
from tests.harness.verification.checks.manual_tables import PAGE, with_current_tables
from tests.harness.verification.kernels.helpers import command_line, kernel_source, posix_only

DOCS = Path(__file__).parents[4] / "docs"
QUICK = ("--check", "closed-form", "--check", "sign-symmetry")


@pytest.fixture
def kernel(tmp_path):
    """A kernel file that does the statements, and otherwise is the closed form."""

    def write(*statements, **signature):
        path = tmp_path / "their kernel.py"
        path.write_text(kernel_source(*statements, **signature))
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
    command = command_line(sys.executable, DOCS / "examples/command_kernel.py")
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
    laws = tuple(c for c in CHECKS[Takes.ANGLES] if c.name in ("sign-symmetry", "bounds"))
    monkeypatch.setitem(CHECKS, Takes.ANGLES, laws)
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


def test_the_root_of_the_degree_is_a_convention_at_infinite_degree_too(cli, kernel):
    scaled = kernel("gamma = [g * math.sqrt(1 - 1 / (degree or math.inf)) for g in gamma]")
    outcome = cli("verify", *scaled, *QUICK, "--convention=sqrt-degree", "--json")
    assert outcome.status == 0
    assert outcome.json["covered"]["infinite"]["p"] == outcome.json["covered"]["finite"]["p"] == [1]


def test_advice_allows_for_the_flags_already_given(cli, kernel):
    outcome = cli("verify", *kernel(), *QUICK, "--gamma-scale=2", "--json")
    assert outcome.json["diagnosis"].endswith("give --gamma-scale 1)")


def test_the_qiskit_example_passes(cli):
    example = DOCS / "examples/qiskit_kernel.py"
    flags = "--takes graph --convention pauli --quantity zz --max-qubits 6 --check weights"
    assert cli("verify", "--kernel", f"{example}:energy", *flags.split()).status == 0
    assert len(example.read_text().partition("\ndef ")[2].splitlines()) <= 5


def test_short_digits_pass_with_the_advised_tolerance_and_a_loose_one_tells_nothing(cli, kernel):
    short = kernel("pass", "value = float(f'{value:.8g}')")
    advice = cli("verify", *short, *QUICK, "--json").json["diagnosis"].rpartition("give ")[2]
    assert cli("verify", *short, *QUICK, *advice.rstrip(")").split()).status == 0
    loose = cli("verify", *short, *QUICK, "--tolerance", 0.05)
    assert loose.status == 3
    assert "too loose" in loose.stdout


@pytest.mark.parametrize(
    ("parameters", "flags", "covered"),
    [
        ("", [], "at infinite degree: q=2 p=1"),
        ("q", [], "at infinite degree: q=2..7 p=1"),
        ("*, degree", ["--max-degree=30"], "at degree 2 to 20: q=2 p=1"),
        ("*, q, degree", ["--q=9", "--degree=41"], "at degree 41: q=9 p=1"),
        ("*, q, degree", ["--degree=inf"], "at finite degree: nothing"),
    ],
)
def test_a_kernel_is_asked_only_what_it_is_for(cli, kernel, parameters, flags, covered):
    outcome = cli("verify", *kernel(parameters=parameters), "--check=closed-form", *flags)
    assert outcome.status == 0
    assert f"covered {covered}" in outcome.stdout
    assert ("has no parameter q" in outcome.stdout) == ("q" not in parameters)


def test_a_kernel_runs_where_nothing_of_ours_is_installed(cli, kernel, tmp_path, monkeypatch):
    venv.create(tmp_path / "theirs")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    bare = kernel("import importlib.util; assert not importlib.util.find_spec('numpy')")
    python = tmp_path / "theirs" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    outcome = cli("verify", *bare, "--python", python, "--check=input-types")
    assert outcome.status == 0, outcome.stdout + outcome.stderr
    assert "it cannot be handed arrays" in outcome.stdout


def test_another_signature_is_unusable_and_says_what_to_do(cli, kernel):
    outcome = cli("verify", *kernel(parameters="k, D"))
    assert (outcome.status, outcome.stdout) == (2, "")
    assert "required positional arguments: 'k' and 'D'" in outcome.stderr
    assert "may take q and degree by those names" in outcome.stderr


def test_a_programs_whole_error_is_shown(cli):
    error = "cannot open " + "very/" * 80 + "long.so\nusage: solve"
    command = command_line(sys.executable, "-c", f"import sys; sys.exit({error!r})")
    outcome = cli("verify", "--kernel-command", command)
    assert outcome.status == 2
    assert all(line in outcome.stderr for line in error.splitlines())


def test_a_first_call_may_outlast_the_timeout(cli, kernel):
    compiles = kernel("time.sleep(0 if hasattr(nu, 'ready') else 1.2); nu.ready = True")
    assert cli("verify", *compiles, "--check=sk", "--timeout=1").status == 0


def test_the_worst_failure_stands_beside_the_smallest(cli, kernel):
    wrong = kernel("pass", "value += {4: 4e-6, 1000: 2.7e17}.get(degree, 0)")
    text = cli("verify", *wrong, "--check=closed-form").stdout
    assert re.search(r"closed-form: returned .* off by 4.0e-06", text)
    assert re.search(r"worst: returned .* off by 2.7e\+17", text)


@pytest.mark.parametrize("error", [MemoryError(), NotImplementedError("needs 9 GB")])
def test_a_reference_without_memory_costs_only_its_own_trials(cli, monkeypatch, error):
    def refuse(*_):
        raise error

    monkeypatch.setattr(expectations, "reference_value", refuse)
    outcome = cli("verify", "--check=closed-form", "--check=repeated-angles", "--json")
    assert outcome.status == 0
    assert statuses(outcome) == {"closed-form": "skipped", "repeated-angles": "passed"}
    assert "reference is out of reach" in next(iter(outcome.json["not_covered"]))


def test_our_own_want_of_memory_is_no_failure(cli, monkeypatch):
    def refuse(*_, **__):
        raise MemoryError

    monkeypatch.setattr("iterations.nu_and_gradient", refuse)
    assert cli("verify", "--check=gradient").status == 3


@pytest.mark.parametrize("command", ["verify --check=sk", "regress"])
def test_junit_is_written_although_nobody_reads_the_output(kernel, tmp_path, command):
    reader, writer = os.pipe()
    os.close(reader)
    flags = [*command.split(), *kernel(), "--junit", tmp_path / "report.xml"]
    status = subprocess.run([sys.executable, "-m", "harness", *flags], stdout=writer).returncode
    os.close(writer)
    assert status == 0
    assert ElementTree.parse(tmp_path / "report.xml").find(".//testcase") is not None


@posix_only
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
    root = ElementTree.parse(report).getroot()
    assert root.attrib.keys() <= {"name", "time", "tests", "failures", "errors"}  # Jenkins' schemas
    suite = root.find("testsuite")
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
        (["--python", "python3"], "--python needs --kernel"),
        (["--kernel", "a:b", "--python", "no-such-python"], "no-such-python: "),
        (["--kernel", "a:b", "--quantity", "cut"], "--takes graph"),
        (["--kernel", "a:b", "--takes", "graph", "--q", "3"], "q=2"),
        (["--kernel", "math:hypot", "--max-qubits", "9"], "--takes graph"),
        (["--tolerance", "0"], "--tolerance"),
        (["--tolerance", "nan"], "--tolerance"),
        (["--degree", "3", "--max-degree", "9"], "not both"),
        (["--kernel", "a:b", "--quantity", "zz", "--degree", "inf"], "no infinite degree"),
        (["--kernel", "a:b", "--takes", "graph", "--degree", "14"], "raise --max-qubits"),
        (["--degree", "1"], "from 2 up"),
    ],
)
def test_bad_calls_are_refused(cli, flags, cause):
    outcome = cli("verify", *flags)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert cause in outcome.stderr


def test_the_manuals_tables_are_current():
    manual = PAGE.read_text("utf-8")
    assert manual == with_current_tables(manual), (
        "run python -m tests.harness.verification.checks.manual_tables"
    )
