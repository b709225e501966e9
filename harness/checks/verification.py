"""A whole run of the checks, and what it amounts to."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from harness.checks.catalogue import CHECKS
from harness.checks.check import Check
from harness.checks.diagnosis import explain
from harness.checks.running import Result, Status, run_check
from harness.kernels.kernel import Kernel
from harness.model.case import Case
from harness.model.status import ExitStatus

DEFAULT_SEED = 0


@dataclass(frozen=True)
class Verification:
    kernel: str
    seed: int
    results: list[Result]
    diagnosis: str | None

    @property
    def exit_status(self) -> ExitStatus:
        if self.count(Status.FAILED):
            return ExitStatus.FAILED
        # The laws alone decide nothing: a kernel that always returns 0 keeps them all.
        anchored = any(m.expected.origin for r in self.results for m in r.measurements)
        chosen = len(self.results) < len(CHECKS) and self.count(Status.PASSED)
        return ExitStatus.HOLDS if anchored or chosen else ExitStatus.UNDECIDED

    @property
    def answered(self) -> set[Case]:
        return {case for r in self.results for m in r.measurements for _, case in m.trial.terms}

    @property
    def declined(self) -> Counter[str]:
        return sum((result.declined for result in self.results), Counter())

    def count(self, status: Status) -> int:
        return sum(result.status is status for result in self.results)


def verify_kernel(
    kernel: Kernel,
    *,
    seed: int = DEFAULT_SEED,
    checks: Sequence[Check] = CHECKS,
    progress: Callable[[str, float], None] = lambda label, share_done: None,
) -> Verification:
    results = []
    for index, check in enumerate(checks):
        progress(f"checking {check.name}", index / len(checks))
        results.append(run_check(check, kernel, seed=seed))
    measurements = [m for result in results for m in result.measurements]
    diagnosis = explain(measurements, converted=kernel.converts_angles)
    return Verification(kernel.name, seed, results, diagnosis)
