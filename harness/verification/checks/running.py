"""Running one check against one kernel."""

import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from harness.model.case import Case
from harness.model.errors import OutOfReach
from harness.model.messages import Message, Setting
from harness.verification.checks.check import Check, Trial
from harness.verification.checks.results import CheckResult, Measurement
from harness.verification.kernels.answers import Answer, Broke, Declined, Gap
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.kernel import Kernel
from harness.verification.kernels.worker import Form
from iterations import TooLarge

# What says that this machine is too small for a computation of ours. That is no kernel's fault.
BEYOND_THIS_MACHINE = (MemoryError, NotImplementedError, OutOfReach, TooLarge)

_OUT_OF_TIME = Declined(
    Message("the check ran out of time; raise ", Setting("timeout"), " to include it"),
    Gap.OUT_OF_REACH,
)
_NO_GRADIENT = Declined(Message("only our own kernel is asked for a gradient"), Gap.NOT_MEANT)
_NO_REFERENCE = "the reference is out of reach here: "

_Outcome = Measurement | Declined | Broke


def run_check(check: Check, kernel: Kernel, *, seed: int) -> CheckResult:
    started, trials = time.monotonic(), check.trials(seed, kernel.contract)
    outcomes = list(_outcomes(check, kernel, trials))
    if check.gets_spare_time and (unhurried := kernel.with_spare_time()):
        missed = [index for index, outcome in enumerate(outcomes) if _was_too_slow(outcome)]
        missed.sort(key=lambda index: -trials[index].case.p)
        again = _outcomes(check, unhurried, (trials[index] for index in missed))
        for index, outcome in zip(missed, again, strict=False):
            outcomes[index] = outcome
    return CheckResult(
        check=check,
        contract=kernel.contract,
        planned=len(trials),
        measurements=tuple(each for each in outcomes if isinstance(each, Measurement)),
        breakdowns=tuple(each for each in outcomes if isinstance(each, Broke)),
        declined=Counter(each for each in outcomes if isinstance(each, Declined)),
        seconds=time.monotonic() - started,
    )


def out_of_reach(lead: str, error: Exception) -> Declined:
    cause = error.message if isinstance(error, OutOfReach) else str(error) or "out of memory"
    return Declined(Message(lead, cause), Gap.OUT_OF_REACH)


def _was_too_slow(outcome: _Outcome) -> bool:
    return isinstance(outcome, Declined) and outcome.gap is Gap.OUT_OF_REACH


def _outcomes(check: Check, kernel: Kernel, trials: Iterable[Trial]) -> Iterator[_Outcome]:
    """One for each trial, until the kernel hangs or dies."""
    questions = _Questions(kernel)
    for trial in trials:
        answers = questions.answers(trial)
        if isinstance(answers, Declined | Broke):
            yield answers
            if isinstance(answers, Broke) and answers.fatal:
                return
            continue
        try:
            expected = trial.expected()
        except BEYOND_THIS_MACHINE as error:
            yield out_of_reach(_NO_REFERENCE, error)
        else:
            yield Measurement(trial, answers, expected, check.tolerance, kernel.contract)


class _Questions:
    """Asks the kernel, within its time for one check."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel, self._seconds_left = kernel, kernel.seconds_per_check
        self._slopes = cache(partial(_value_and_slopes, kernel))

    def answers(self, trial: Trial) -> tuple[float, ...] | Declined | Broke:
        for _, case in trial.terms:
            if reason := self._kernel.contract.excludes(case):
                return Declined(reason, Gap.NOT_MEANT)
        if self._seconds_left < 0:
            return _OUT_OF_TIME
        answers = []
        for _, case in trial.terms:
            answer = self._ask(case, trial)
            if isinstance(answer, Broke) and trial.form is not Form.USUAL:
                handed = f", when handed {trial.form.value}"
                return replace(answer, cause=Message(answer.cause, handed))
            if isinstance(answer, Declined | Broke):
                return answer
            answers.append(answer)
        return tuple(answers)

    def _ask(self, case: AnyCase, trial: Trial) -> Answer:
        if trial.slope is not None:
            slopes = self._slopes(case)
            return slopes[trial.slope] if isinstance(slopes, list) else slopes
        started = time.monotonic()
        answer = self._kernel.ask(case, trial.form)
        self._seconds_left -= time.monotonic() - started
        return answer


def _value_and_slopes(kernel: Kernel, case: AnyCase) -> list[float] | Declined | Broke:
    if kernel.gradient is None or not isinstance(case, Case):
        return _NO_GRADIENT
    if isinstance(answer := kernel.ask(case), Declined):
        return answer
    try:
        nu, d_gamma, d_beta = kernel.gradient(case.gamma, case.beta, q=case.q, degree=case.degree)
        numbers = [float(number) for number in (nu, *d_gamma, *d_beta)]
    except BEYOND_THIS_MACHINE as error:
        return out_of_reach("the gradient is out of reach here: ", error)
    except Exception as error:
        return Broke(case, Message(f"the gradient raised {type(error).__name__}: {error}"))
    if len(numbers) != 2 * case.p + 1 or not all(map(math.isfinite, numbers)):
        return Broke(case, Message(f"the gradient returned {numbers!r:.200}"))
    return numbers
