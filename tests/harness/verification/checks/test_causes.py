"""The causes of wrong graph kernels and wrong slopes, and how soon a failure is told."""

import re

import numpy as np
import pytest

import iterations
import qaoa_audit
from harness.verification.checks.results import CheckStatus
from harness.verification.checks.verification import verify_kernel
from harness.views.verification import verification_junit, verification_text
from tests.harness.verification.checks import plain_kernel
from tests.harness.verification.checks.gradient_faults import with_slopes
from tests.harness.verification.checks.planted_faults import FAULTS
from tests.harness.verification.checks.test_diagnosis import failing_run
from tests.harness.verification.kernels.helpers import kernel_source, running

GRAPH_CHECKS = ["small-graphs", "weights", "call-history", "input-types"]
GRAPH_CAUSES = {
    "parameters interleaved": "as if it were interleaved",
    "mixer before phase": "mixer before its phase",
    "bits reversed at readout": "bits in reverse order",
    "one call late": "kept from an earlier call, the one before",
    "cache ignores the weights": "kept from an earlier call",
    "cache counts the edges": "kept from an earlier call",
    "cost vector kept": "a graph kept from an earlier call, the first with as many vertices",
}


def graph_run(fault, names=GRAPH_CHECKS):
    return failing_run(FAULTS[fault].make_function(), names, takes="graph", max_qubits=7)


@pytest.mark.parametrize("fault", GRAPH_CAUSES)
def test_the_cause_of_a_graph_fault_stands_above_the_checks(fault):
    run = graph_run(fault)
    _, cause, _, headings, *_ = verification_text(run).splitlines()
    assert cause.startswith("likely cause: ")
    assert GRAPH_CAUSES[fault] in cause
    assert headings.startswith("check ")
    assert {c.failure.splitlines()[1] for c in verification_junit(run) if c.failure} == {cause}


@pytest.mark.slow
@pytest.mark.parametrize("fault", GRAPH_CAUSES)
def test_a_whole_run_finds_the_same_cause(fault):
    with running(FAULTS[fault].make_function(), takes="graph") as kernel:
        assert GRAPH_CAUSES[fault] in str(verify_kernel(kernel).diagnosis)


@pytest.mark.parametrize("fault", GRAPH_CAUSES)
def test_fail_fast_names_the_same_cause_or_none(fault):
    with running(FAULTS[fault].make_function(), takes="graph", max_qubits=10) as kernel:
        found = verify_kernel(kernel, fail_fast=True).diagnosis
    assert found is None or GRAPH_CAUSES[fault] in str(found)


def test_a_factor_that_overflows_is_not_named():
    def huge_at_degree_17(gamma, beta, *, q, degree):
        return 1.7e308 if degree == 17 else plain_kernel.nu(gamma, beta, q=q, degree=degree)

    assert failing_run(huge_at_degree_17, ["closed-form"]).diagnosis is None


@pytest.mark.parametrize(
    "fault",
    ["weights left out of the phase", "weights truncated", "triangles ignored", "one piece only"],
)
def test_no_cause_is_invented_for_a_graph(fault):
    assert graph_run(fault).diagnosis is None


@pytest.mark.parametrize("constant", [0.0, 0.25])
def test_a_constant_is_not_called_a_kept_result(constant):
    assert "kept" not in str(failing_run(lambda *_, **__: constant, ["call-history"]).diagnosis)


def test_a_short_key_of_a_tree_is_named():
    run = failing_run(FAULTS["cache ignores q"].make_function(), ["call-history"])
    assert "kept from an earlier call" in str(run.diagnosis)


SLOPE_SLIPS = {
    "its gradient has the slopes in β first": lambda slopes, _: slopes[::-1],
    "its gradient is interleaved, as γ₁, β₁, γ₂, …": lambda slopes, _: [slopes.T.ravel()],
    "its gradient has the layers in reverse": lambda slopes, _: slopes[:, ::-1],
    "its slopes in β are 0.5 times the right ones": lambda slopes, _: slopes * [[1], [0.5]],
    "its slopes in γ are -1 times the right ones, and its slopes in β are 2 times the right ones": (
        lambda slopes, _: slopes * [[-1], [2]]
    ),
}


@pytest.mark.parametrize("words", SLOPE_SLIPS)
def test_a_slip_in_the_slopes_is_named(words):
    run = failing_run(with_slopes(SLOPE_SLIPS[words]), ["gradient"], gradient=True, max_p=2)
    assert str(run.diagnosis) == words


@pytest.mark.parametrize(
    "fault", ["first slope wrong", "gradient lacks 1/√D", "slopes of the call before"]
)
def test_no_cause_is_invented_for_slopes(fault):
    run = failing_run(FAULTS[fault].make_function(), ["gradient"], gradient=True, max_p=2)
    assert run.diagnosis is None


def test_fail_fast_asks_nothing_deeper_than_the_first_failure():
    depths = []

    def wrong_at_2(gamma, beta, **tree):
        depths.append(len(gamma))
        return plain_kernel.nu(gamma, np.array(beta)[::-1], **tree)

    with running(wrong_at_2) as kernel:
        run = verify_kernel(kernel, fail_fast=True)
    statuses = [result.status for result in run.results]
    failed = statuses.index(CheckStatus.FAILED)
    assert set(statuses[:failed]) == {CheckStatus.PASSED}
    assert set(statuses[failed + 1 :]) == {CheckStatus.SKIPPED}
    assert max(depths) == 2
    assert str(run.diagnosis) == "the layers of β are reversed"


def test_fail_fast_leaves_out_nothing_of_a_right_kernel():
    def covered(**settings):
        found = qaoa_audit.verify(check=["sk", "sign-symmetry"], max_p=3, **settings)
        return [len(check.measurements) for check in found.raise_for_status().checks]

    assert covered(fail_fast=True) == covered()


@pytest.mark.parametrize(("flags", "last"), [([], "passed"), (["--fail-fast"], "skipped")])
def test_each_check_that_is_run_has_a_line_on_standard_error(cli, tmp_path, flags, last):
    path = tmp_path / "kernel.py"
    path.write_text(kernel_source("pass", "value *= 1 + (q == 5)"))
    checks = "--check=sk", "--check=closed-form"
    outcome = cli("verify", "--kernel", f"{path}:nu", *checks, "--json", *flags)
    assert outcome.status == 1
    assert [check["status"] for check in outcome.json["checks"]] == ["failed", last]
    first, *others = outcome.stderr.splitlines()
    assert re.fullmatch(r"closed-form: FAILED at .*q=5.* \([\d.]+ s\)", first)
    assert [line.partition(" (")[0] for line in others] == ["sk: passed"] * (last == "passed")
    assert any("--fail-fast" in reason for reason in outcome.json["not_covered"]) == bool(flags)


@pytest.mark.parametrize(
    ("of_gamma", "of_beta", "advice"), [(1, -1, "--beta-scale -1)"), (0.5, 1, "--gamma-scale 0.5)")]
)
def test_the_convention_of_a_g_kernel_is_named(of_gamma, of_beta, advice):
    def g(gamma, beta, q):
        return iterations.g_matrix(of_gamma * np.array(gamma), of_beta * np.array(beta), q=q)

    run = failing_run(g, ["closed-form"], quantity="g-matrix")
    assert run.diagnosis.with_flags().endswith(advice)


def test_slopes_are_not_blamed_where_the_value_is_wrong_alike():
    def negated(gamma, beta, **tree):
        return [-np.array(part) for part in iterations.nu_and_gradient(gamma, beta, **tree)]

    assert "a wrong sign" in failing_run(negated, ["gradient"], gradient=True, max_p=1).diagnosis
