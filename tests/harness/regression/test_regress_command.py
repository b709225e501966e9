import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from harness.kernels.kernel import LocalKernel
from harness.model.case import Case, Problem
from harness.model.status import ExitStatus
from harness.regression import baseline as baselines
from harness.regression import speed, updating
from harness.regression.comparison import Finding, compare
from tests.harness.checks import plain_kernel


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Somebody's project. Returns a function that edits its kernel, the closed form."""
    monkeypatch.chdir(tmp_path)

    def edit(statement="pass"):
        (tmp_path / "theirs.py").write_text(
            "import os, sys\n"
            "from reference.closed_form import nu as right\n"
            "def nu(gamma, beta, *, q=2, degree=None):\n"
            "    value = right(gamma, beta, q=q, degree=degree)\n"
            f"    {statement}\n"
            "    return value\n"
        )

    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    edit()
    return edit


@pytest.fixture(scope="module")
def made():
    """The project's first baseline, which is made only once."""
    return []


@pytest.fixture
def regress(cli, project, made, tmp_path):
    """Runs `regress` on that project, which has just made its baseline."""

    def run(*flags):
        return cli("regress", "--kernel", "theirs:nu", "--baseline", "baseline.json", *flags)

    if not made:
        assert run("--update").status == 0
        made.append((tmp_path / "baseline.json").read_bytes())
    (tmp_path / "baseline.json").write_bytes(made[0])
    return run


def test_our_kernel_holds_from_any_directory(cli, project):
    outcome = cli("regress", "--json")
    assert outcome.status == 0
    assert {case["status"] for case in outcome.json["cases"]} == {"holds"}
    assert len(outcome.json["speed"]) == 2


def test_the_baseline_holds_the_references_values():
    held = baselines.read(baselines.default_path()).entries
    assert [(e.case, e.expected, e.origin) for e in held] == [
        (r.case, r.nu, r.origin) for r in updating.standard_records()
    ]


def test_other_rounding_is_no_regression():
    baseline = replace(baselines.read(baselines.default_path()), timings=())
    run = compare(LocalKernel(plain_kernel.nu, name="plain"), baseline)
    assert run.exit_status is ExitStatus.HOLDS
    assert run.count(Finding.HOLDS) > run.count(Finding.SKIPPED) > 0


@pytest.mark.parametrize(
    ("statement", "status", "finding"),
    [
        ("value += 1e-13", 0, "holds"),
        ("value += 5e-12", 1, "worse"),
        ("value += 1e-9", 1, "moved"),
        ("value = float('nan')", 1, "broke"),
        ("os._exit(1)", 1, "broke"),
        ("raise NotImplementedError", 1, "lost"),
    ],
)
def test_a_changed_kernel(regress, project, statement, status, finding):
    project(statement)
    outcome = regress("--json", "--junit", "regress.xml")
    assert (outcome.status, outcome.json["cases"][0]["status"]) == (status, finding)
    assert (ElementTree.parse("regress.xml").find(".//failure") is not None) == bool(status)
    assert ("smallest failing input: --gamma=" in regress().stdout) == bool(status)


def test_nothing_covered_is_undecided(cli, project):
    project("raise NotImplementedError")
    assert cli("regress", "--kernel", "theirs:nu").status == 3


def test_update_shows_what_changed_and_accepts_it(regress, project):
    project("value += 5e-12 * (degree == 3)")
    outcome = regress("--update")
    assert outcome.status == 0
    assert "degree=3" in outcome.stdout
    assert "→ 5.0e-12" in outcome.stdout
    assert regress().status == 0
    assert regress("--update", "--json").json["changes"] == []


@pytest.mark.parametrize(
    ("statement", "status"),
    [("value += 1e-6 * (degree == 17)", 1), ("raise NotImplementedError", 3)],
)
def test_update_refuses_a_kernel_that_fails_verify(regress, project, tmp_path, statement, status):
    before = (tmp_path / "baseline.json").read_bytes()
    project(statement)
    outcome = regress("--update")
    assert outcome.status == status
    assert "baseline not updated" in outcome.stdout
    assert (tmp_path / "baseline.json").read_bytes() == before


def test_update_never_puts_another_kernel_in_our_baseline(cli, project):
    outcome = cli("regress", "--kernel", "theirs:nu", "--update")
    assert outcome.status == 2
    assert "--baseline" in outcome.stderr


def test_slowness_warns_unless_asked_to_fail(regress, monkeypatch):
    monkeypatch.setattr(speed, "measure", lambda kernel, case: 1e6)
    warned, failed = regress(), regress("--fail-on-slow")
    assert (warned.status, failed.status) == (0, 1)
    assert "warning: speed" in warned.stdout


@pytest.mark.parametrize("machine", [1, 7])
def test_the_ratio_does_not_depend_on_the_machine(monkeypatch, machine):
    spent = []

    def work(seconds):
        spent.append(seconds * machine)
        return 0.5

    monkeypatch.setattr(speed, "calibration_loop", lambda: work(0.01))
    kernel = LocalKernel(lambda *_, **__: work(0.03 if spent[1:] else 30), name="compiles")
    assert speed.measure(kernel, Case((1,), (1,), Problem(2, None)), clock=lambda: sum(spent)) == 3


def damaged(**changes):
    document = json.loads(baselines.default_path().read_bytes())
    return json.dumps(document | {"cases": [document["cases"][0] | changes]})


@pytest.mark.parametrize("flags", [[], ["--update"]])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: "my thesis", "not JSON"),
        (lambda: "[]", "not a baseline"),
        (lambda: '{"format": "qaoa-audit-baseline", "version": 2}', "upgrade"),
        (lambda: '{"format": "qaoa-audit-baseline", "version": 1}', "'kernel' is missing"),
        (lambda: damaged(error=float("nan")), "not a finite number"),
        (lambda: damaged(q=1), "from 2 up"),
        (lambda: damaged(beta=[]), "one length"),
    ],
)
def test_a_bad_baseline_is_refused_and_kept(cli, tmp_path, content, cause, flags):
    path = tmp_path / "baseline.json"
    path.write_text(content())
    outcome = cli("regress", "--baseline", path, *flags)
    assert outcome.status == 2
    assert cause in outcome.stderr
    assert path.read_text() == content()


def test_a_missing_baseline_says_how_to_make_one(cli, tmp_path):
    outcome = cli("regress", "--baseline", tmp_path / "none.json")
    assert outcome.status == 2
    assert "--update" in outcome.stderr
