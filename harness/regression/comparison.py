"""A kernel today against its baseline."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from harness.checks.tolerances import ROUNDING
from harness.kernels.answers import Answer, Broke, Declined
from harness.kernels.kernel import Kernel
from harness.model.status import ExitStatus
from harness.regression import speed
from harness.regression.baseline import Baseline, Entry
from harness.regression.speed import SpeedComparison

ALLOWED_ERROR_GROWTH = 10  # one decimal digit
# Another CPU, libm or order of summation moves a stable kernel by less, whatever its error was.
ROUNDING_FLOOR = 1e-12
_FATAL_BREAKDOWNS = 10  # each costs a wait and a restart, and one already decides
_GIVEN_UP = Declined(f"not asked after {_FATAL_BREAKDOWNS} hangs or crashes", by_us=True)


class Finding(StrEnum):
    HOLDS = "holds"
    MOVED = "moved"
    WORSE = "worse"
    BROKE = "broke"
    LOST = "lost"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Comparison:
    entry: Entry
    answer: Answer
    same_kernel: bool

    @property
    def error(self) -> float | None:
        return abs(self.answer - self.entry.expected) if isinstance(self.answer, float) else None

    @property
    def allowed_error(self) -> float:
        return max(ALLOWED_ERROR_GROWTH * self.entry.error, ROUNDING_FLOOR)

    @property
    def finding(self) -> Finding:
        if isinstance(self.answer, Broke):
            return Finding.BROKE
        if isinstance(self.answer, Declined):
            lost = self.same_kernel and not self.answer.by_us
            return Finding.LOST if lost else Finding.SKIPPED
        if abs(self.answer - self.entry.nu) > ROUNDING.value:
            return Finding.MOVED
        worse = abs(self.answer - self.entry.expected) > self.allowed_error
        return Finding.WORSE if worse else Finding.HOLDS

    @property
    def failed(self) -> bool:
        return self.finding not in (Finding.HOLDS, Finding.SKIPPED)


@dataclass(frozen=True)
class Regression:
    kernel: str
    baseline: Baseline
    comparisons: list[Comparison]
    speeds: list[SpeedComparison]
    fail_on_slow: bool

    @property
    def exit_status(self) -> ExitStatus:
        too_slow = self.fail_on_slow and any(each.slower for each in self.speeds)
        if too_slow or any(comparison.failed for comparison in self.comparisons):
            return ExitStatus.FAILED
        return ExitStatus.HOLDS if self.count(Finding.HOLDS) else ExitStatus.UNDECIDED

    def count(self, finding: Finding) -> int:
        return sum(comparison.finding is finding for comparison in self.comparisons)


def compare(
    kernel: Kernel,
    baseline: Baseline,
    *,
    fail_on_slow: bool = False,
    progress: Callable[[str, float], None] = lambda label, share_done: None,
) -> Regression:
    comparisons, fatal = [], 0
    for index, entry in enumerate(baseline.entries):
        progress("comparing values", index / len(baseline.entries))
        answer = kernel.ask(entry.case) if fatal < _FATAL_BREAKDOWNS else _GIVEN_UP
        fatal += isinstance(answer, Broke) and answer.fatal
        comparisons.append(Comparison(entry, answer, same_kernel=kernel.name == baseline.kernel))
    speeds = [
        SpeedComparison(timing, ratio)
        for timing in baseline.timings
        if not fatal and (ratio := speed.measure(kernel, timing.case)) is not None
    ]
    return Regression(kernel.name, baseline, comparisons, speeds, fail_on_slow)
