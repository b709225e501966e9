"""Running one check against one kernel."""

import math
import sys
import time
from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, partial

from harness.checks.check import Check, Expected, Trial
from harness.checks.tolerances import REFERENCE_MARGIN
from harness.kernels.answers import Answer, Broke, Declined
from harness.kernels.kernel import Kernel
from harness.model.case import Case

_OUT_OF_TIME = Declined("the check ran out of time; raise --timeout to include it", by_us=True)
_NO_GRADIENT = Declined("only our own kernel is asked for a gradient")


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Measurement:
    trial: Trial
    answers: tuple[float, ...]  # one for each term
    expected: Expected
    tolerance: float

    @property
    def got(self) -> float:
        return sum(w * nu for (w, _), nu in zip(self.trial.terms, self.answers, strict=True))

    @property
    def error(self) -> float:
        excess = abs(self.got - self.expected.value) - self.trial.bound
        return max(excess, 0.0) if math.isfinite(excess) else sys.float_info.max

    @property
    def holds(self) -> bool:
        return self.error <= self.tolerance

    @property
    def case(self) -> Case:
        return self.trial.case


@dataclass
class Result:
    check: Check
    planned: int
    measurements: list[Measurement] = field(default_factory=list)
    breakdowns: list[Broke] = field(default_factory=list)
    declined: Counter[str] = field(default_factory=Counter)  # by reason
    seconds: float = 0.0

    @property
    def failures(self) -> list[Measurement | Broke]:
        """Smallest input first."""
        found: list[Measurement | Broke] = [m for m in self.measurements if not m.holds]
        return sorted(found + self.breakdowns, key=lambda failure: failure.case.size)

    @property
    def status(self) -> Status:
        if self.failures:
            return Status.FAILED
        return Status.PASSED if self.measurements else Status.SKIPPED

    @property
    def worst(self) -> Measurement | None:
        return max(self.measurements, key=lambda m: m.error / m.tolerance, default=None)


def run_check(check: Check, kernel: Kernel, *, seed: int) -> Result:
    started, trials = time.monotonic(), check.trials(seed)
    result, questions = Result(check, len(trials)), _Questions(kernel)
    for trial in trials:
        answers = questions.answers(trial)
        if isinstance(answers, Declined):
            result.declined[answers.reason] += 1
        elif isinstance(answers, Broke):
            result.breakdowns.append(answers)
            if answers.fatal:
                break
        else:
            expected = trial.expected()
            tolerance = check.tolerance.value + REFERENCE_MARGIN * expected.error
            result.measurements.append(Measurement(trial, answers, expected, tolerance))
    result.seconds = time.monotonic() - started
    return result


class _Questions:
    """Asks the kernel, within its time for one check."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel, self._seconds_left = kernel, kernel.seconds_per_check
        self._slopes = cache(partial(_value_and_slopes, kernel))

    def answers(self, trial: Trial) -> tuple[float, ...] | Declined | Broke:
        if self._seconds_left < 0:
            return _OUT_OF_TIME
        answers = []
        for _, case in trial.terms:
            answer = self._ask(case, trial.slope)
            if isinstance(answer, Declined | Broke):
                return answer
            answers.append(answer)
        return tuple(answers)

    def _ask(self, case: Case, slope: int | None) -> Answer:
        if slope is not None:
            slopes = self._slopes(case)
            return slopes[slope] if isinstance(slopes, list) else slopes
        started = time.monotonic()
        answer = self._kernel.ask(case)
        self._seconds_left -= time.monotonic() - started
        return answer


def _value_and_slopes(kernel: Kernel, case: Case) -> list[float] | Declined | Broke:
    if kernel.gradient is None:
        return _NO_GRADIENT
    if isinstance(answer := kernel.ask(case), Declined):
        return answer
    try:
        nu, d_gamma, d_beta = kernel.gradient(case.gamma, case.beta, q=case.q, degree=case.degree)
        numbers = [float(number) for number in (nu, *d_gamma, *d_beta)]
    except Exception as error:
        return Broke(case, f"the gradient raised {type(error).__name__}: {error}")
    if len(numbers) != 2 * case.p + 1 or not all(map(math.isfinite, numbers)):
        return Broke(case, f"the gradient returned {numbers!r:.200}")
    return numbers
