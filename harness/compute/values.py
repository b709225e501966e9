"""Which method computes a row, and which others bear witness."""

import math
from contextlib import suppress

from harness.compute.methods import REFERENCES, Method, Value
from harness.model.case import Case, Problem

_ROUGHEST = 1e-3  # a boson value that cannot be this good in time says nothing of a table
# The forecast sets the boson method's accuracy, so that a busy machine gives the same result. The
# clock is only a guard against angles that are far harder than forecast.
_CLOCK_OVERRUN = 4
_LEAST_CLOCK_SECONDS = 30.0


def planned_seconds(p: int, *, q: int, degree: int | None, limit: float, accuracy: float) -> float:
    """The forecast for `main_value`; infinite if it would refuse."""
    exact = Method.PRODUCTION.seconds(p, Problem(q, degree))
    if exact <= limit:
        return exact
    aim = _affordable_accuracy(p, q=q, degree=degree, limit=limit, accuracy=accuracy)
    seconds = Method.BOSON.seconds(p, Problem(q, degree), accuracy=aim)
    return seconds if seconds <= limit else math.inf


def _affordable_accuracy(
    p: int, *, q: int, degree: int | None, limit: float, accuracy: float
) -> float:
    while (
        accuracy < _ROUGHEST
        and Method.BOSON.seconds(p, Problem(q, degree), accuracy=accuracy) > limit
    ):
        accuracy = min(2 * accuracy, _ROUGHEST)
    return accuracy


def _boson_value(case: Case, *, limit: float, accuracy: float) -> Value:
    seconds = max(_CLOCK_OVERRUN * limit, _LEAST_CLOCK_SECONDS)
    return Method.BOSON.evaluate(case, accuracy=accuracy, seconds=seconds)


def main_value(case: Case, *, limit: float, accuracy: float) -> Value:
    """The exact sum if it fits the time, else the boson method. A ValueError says what it needs."""
    exact = Method.PRODUCTION.seconds(case.p, case.problem)
    if exact <= limit:
        return Method.PRODUCTION.evaluate(case)
    p = len(case.gamma)
    aim = _affordable_accuracy(p, q=case.q, degree=case.degree, limit=limit, accuracy=accuracy)
    boson = Method.BOSON.seconds(case.p, case.problem, accuracy=aim)
    if boson <= limit:
        return _boson_value(case, limit=limit, accuracy=aim)
    if math.isinf(min(exact, boson)):
        raise ValueError(f"p={p} is past the reach of every method")
    raise ValueError(f"needs {seconds_flag(min(exact, boson))}")


def seconds_flag(seconds: float) -> str:
    """
    >>> seconds_flag(61.2)
    '--row-seconds 62'
    """
    return f"--row-seconds {math.ceil(seconds)}"


def references(case: Case, *, limit: float, every: bool) -> list[Value]:
    """Exact and independent values, within `limit` seconds each: all, or only the cheapest."""
    values: list[Value] = []
    for method in sorted(REFERENCES, key=lambda method: method.seconds(case.p, case.problem)):
        if method.seconds(case.p, case.problem) <= limit and (every or not values):
            with suppress(NotImplementedError, ValueError):  # out of reach at these angles
                values.append(method.evaluate(case))
    return values


def boson_witness(case: Case, *, limit: float, accuracy: float) -> list[Value]:
    if Method.BOSON.seconds(case.p, case.problem, accuracy=accuracy) <= limit:
        with suppress(NotImplementedError, ValueError):
            return [_boson_value(case, limit=limit, accuracy=accuracy)]
    return []


def witness_seconds(case: Case, *, main: Method, accuracy: float) -> float | None:
    """What the cheapest second method would take, if there is one."""
    other = (
        Method.PRODUCTION.seconds(case.p, case.problem)
        if main is Method.BOSON
        else Method.BOSON.seconds(case.p, case.problem, accuracy=accuracy)
    )
    seconds = min(other, *(method.seconds(case.p, case.problem) for method in REFERENCES))
    return seconds if math.isfinite(seconds) else None
