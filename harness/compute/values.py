"""Which method computes a case, within a budget."""

import math
from dataclasses import dataclass

from harness.compute.methods import Method, Value
from harness.model.case import Case, Problem
from harness.model.errors import OutOfReach, Refusal
from harness.model.messages import Message, Setting

# How a method says that a case is beyond it. Under a tight limit, its libraries fail to load.
REFUSALS = (ValueError, NotImplementedError, MemoryError, ImportError)

_ROUGHEST = 1e-3  # a boson value that cannot be this good in time says nothing of a table
# The forecast sets the boson method's accuracy, so that a busy machine gives the same result. The
# clock is only a guard against angles that are far harder than forecast.
_CLOCK_OVERRUN = 4
_LEAST_CLOCK_SECONDS = 30.0


@dataclass(frozen=True)
class Plan:
    """A method, with its forecast and the accuracy to ask of it."""

    method: Method
    seconds: float
    accuracy: float = 0.0


def plan(p: int, problem: Problem, *, limit: float, accuracy: float) -> Plan:
    """The exact sum if it fits the time; else the boson method, where that reaches, at the best
    accuracy that does. The plan may still be over the limit."""
    exact = Plan(Method.PRODUCTION, Method.PRODUCTION.seconds(p, problem))
    if exact.seconds <= limit or problem.degree is not None:
        return exact
    while (seconds := Method.BOSON.seconds(p, problem, accuracy=accuracy)) > limit:
        if accuracy >= _ROUGHEST:
            break
        accuracy = min(2 * accuracy, _ROUGHEST)
    return Plan(Method.BOSON, seconds, accuracy)


def value_by(chosen: Plan, case: Case, *, limit: float) -> Value:
    """Raises OutOfReach, with what it would take."""
    if chosen.seconds > limit:
        raise OutOfReach(
            needs_seconds(
                min(chosen.seconds, Method.PRODUCTION.seconds(case.p, case.problem)), case.p
            )
        )
    clock = max(_CLOCK_OVERRUN * limit, _LEAST_CLOCK_SECONDS)
    budget = (
        {"accuracy": chosen.accuracy, "seconds": clock} if chosen.method is Method.BOSON else {}
    )
    try:
        return chosen.method.evaluate(case, **budget)
    except REFUSALS as error:
        raise OutOfReach(refusal_message(error)) from None


def needs_seconds(seconds: float, p: int) -> Message:
    """
    >>> needs_seconds(61.2, 24).with_flags()
    'needs --row-seconds 62'
    """
    if math.isinf(seconds):
        return Message(f"is past the reach of every method, at p={p}")
    return Message("needs ", Setting("row_seconds", math.ceil(seconds)))


def refusal_message(error: BaseException) -> Message:
    """A method's own words, and the setting that would help if it names one."""
    if isinstance(error, Refusal):
        return error.message
    said = str(error).partition("\n")[0] or "ran out of memory"
    if needs := getattr(error, "needs", None):
        return Message(said, "; give ", Setting("max_memory", f"{math.ceil(needs / 1e6)}MB"))
    return Message(said)
