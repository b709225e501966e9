"""Right kernels pass every check."""

import math
from random import Random

import pytest

from harness.checks import record, recorded
from harness.checks.catalogue import CHECKS
from harness.checks.running import Status, run_check
from harness.checks.sampling import deepened
from harness.checks.tolerances import ROUNDING
from harness.checks.verification import DEFAULT_SEED, verify_kernel
from harness.compute.methods import Method
from harness.kernels.kernel import LocalKernel, our_kernel
from harness.model.status import ExitStatus
from tests.harness.checks import plain_kernel

PLAIN = LocalKernel(plain_kernel.nu, name="plain")
every_check = pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)


@every_check
def test_our_kernel_passes_and_covers_everything(check):
    result = run_check(check, our_kernel(), seed=DEFAULT_SEED)
    assert not result.failures
    assert len(result.measurements) == result.planned > 0


@every_check
def test_a_kernel_of_another_construction_passes(check):
    result = run_check(check, PLAIN, seed=DEFAULT_SEED)
    assert result.status is (Status.SKIPPED if check.name == "gradient" else Status.PASSED)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 21))
def test_no_seed_accuses_a_right_kernel(seed):
    for kernel in our_kernel(), PLAIN:
        run = verify_kernel(kernel, seed=seed)
        assert [result.failures[0] for result in run.results if result.failures] == []
        assert run.exit_status is ExitStatus.HOLDS


def test_the_seed_and_nothing_else_chooses_the_inputs():
    def inputs(seed):
        return [trial.terms for check in CHECKS for trial in check.trials(seed)]

    assert inputs(5) == inputs(5) != inputs(6)


def test_the_recorded_file_is_what_its_command_asks_for():
    held = [(entry.origin, entry.case, entry.hard) for entry in recorded.records()]
    assert held == list(record.wishes())


def test_recorded_values_are_sharp_enough_to_judge():
    # Aer's plain sum over 2^26 amplitudes is the bluntest; it must still beat what it judges.
    for entry in recorded.records():
        assert entry.error < (ROUNDING.value if entry.origin == "aer" else ROUNDING.value / 100)


@pytest.mark.parametrize("origin", ["mpmath", "sk", "enclosure", "extended", "aer"])
def test_a_reference_repeats_its_cheapest_recorded_value(origin):
    def cost(entry):
        return Method(origin).seconds(entry.case.p, entry.case.problem)

    entry = min(recorded.ordinary_records(origin), key=cost)
    case = entry.case
    value = Method(origin).evaluate(case)
    assert abs(value.nu - entry.nu) <= value.error + entry.error


def test_cutting_layers_leaves_no_empty_layer():
    case = recorded.ordinary_records("mpmath")[0].case
    for seed in range(20):
        deep = deepened(Random(seed), case, 20)
        assert deep.p == 20
        assert math.fsum(deep.gamma) == pytest.approx(math.fsum(case.gamma))
        assert all(g or b for g, b in zip(deep.gamma, deep.beta, strict=True))
