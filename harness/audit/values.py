"""Which method computes a row, and which others bear witness."""

import math
from contextlib import suppress
from dataclasses import dataclass

from harness.methods import REFERENCES, Method, Value

_ROUGHEST = 1e-3  # a boson value that cannot be this good in time says nothing of a table
_LEAST_WITNESS_SECONDS = 60.0  # so that a busy machine does not change what a witness says


@dataclass(frozen=True)
class Case:
    """The paper's angles on one kind of graph."""

    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    q: int
    degree: int | None

    def seconds(self, method: Method, **budget: float) -> float:
        return method.seconds(len(self.gamma), q=self.q, degree=self.degree, **budget)

    def value(self, method: Method, **budget: float) -> Value:
        return method.evaluate(self.gamma, self.beta, q=self.q, degree=self.degree, **budget)


def planned_seconds(p: int, *, q: int, degree: int | None, limit: float, accuracy: float) -> float:
    """The forecast for `main_value`; infinite if it would refuse."""
    exact = Method.PRODUCTION.seconds(p, q=q, degree=degree)
    if exact <= limit:
        return exact
    if Method.BOSON.seconds(p, q=q, degree=degree, accuracy=max(accuracy, _ROUGHEST)) > limit:
        return math.inf
    return min(limit, Method.BOSON.seconds(p, q=q, degree=degree, accuracy=accuracy))


def main_value(case: Case, *, limit: float, accuracy: float) -> Value:
    """The exact sum if it fits the time, else the boson method. A ValueError says what it needs."""
    exact = case.seconds(Method.PRODUCTION)
    if exact <= limit:
        return case.value(Method.PRODUCTION)
    roughest = case.seconds(Method.BOSON, accuracy=max(accuracy, _ROUGHEST))
    if roughest <= limit:
        return case.value(Method.BOSON, accuracy=accuracy, seconds=limit)
    if math.isinf(min(exact, roughest)):
        raise ValueError(f"p={len(case.gamma)} is past the reach of every method")
    raise ValueError(f"needs {seconds_flag(min(exact, roughest))}")


def seconds_flag(seconds: float) -> str:
    """
    >>> seconds_flag(61.2)
    '--row-seconds 62'
    """
    return f"--row-seconds {math.ceil(seconds)}"


def references(case: Case, *, limit: float, every: bool) -> list[Value]:
    """Exact and independent values, within `limit` seconds each: all, or only the cheapest."""
    values: list[Value] = []
    for method in sorted(REFERENCES, key=case.seconds):
        if case.seconds(method) <= limit and (every or not values):
            with suppress(NotImplementedError, ValueError):  # out of reach at these angles
                values.append(case.value(method))
    return values


def boson_witness(case: Case, *, limit: float, accuracy: float) -> list[Value]:
    if case.seconds(Method.BOSON, accuracy=accuracy) <= limit:
        with suppress(NotImplementedError, ValueError):
            seconds = max(limit, _LEAST_WITNESS_SECONDS)
            return [case.value(Method.BOSON, accuracy=accuracy, seconds=seconds)]
    return []


def witness_seconds(case: Case, *, main: Method, accuracy: float) -> float | None:
    """What the cheapest second method would take, if there is one."""
    other = (
        case.seconds(Method.PRODUCTION)
        if main is Method.BOSON
        else case.seconds(Method.BOSON, accuracy=accuracy)
    )
    seconds = min(other, *map(case.seconds, REFERENCES))
    return seconds if math.isfinite(seconds) else None
