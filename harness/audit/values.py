"""Which method computes a row, and which others bear witness."""

import math
from collections.abc import Sequence
from contextlib import suppress

from harness.methods import REFERENCES, Method, Value


class OverBudget(ValueError):
    """Says what the row would take."""


def planned_seconds(p: int, *, q: int, degree: int | None, limit: float, accuracy: float) -> float:
    """The forecast for `main_value`."""
    return Method.PRODUCTION.seconds(p, q=q, degree=degree)


def main_value(
    gamma: Sequence[float],
    beta: Sequence[float],
    *,
    q: int,
    degree: int | None,
    limit: float,
    accuracy: float,
) -> Value:
    seconds = Method.PRODUCTION.seconds(len(gamma), q=q, degree=degree)
    if math.isinf(seconds):
        raise OverBudget(f"p={len(gamma)} is past the reach of the exact sum")
    if seconds > limit:
        raise OverBudget(f"would take about {seconds:.2g} s: raise --row-seconds")
    return Method.PRODUCTION.evaluate(gamma, beta, q=q, degree=degree)


def witnesses(
    gamma: Sequence[float],
    beta: Sequence[float],
    *,
    q: int,
    degree: int | None,
    limit: float,
    accuracy: float,
    main: Method,
    every: bool,
) -> list[Value]:
    """Independent values within `limit` seconds each: all of them, or only the cheapest."""
    costs = {method: method.seconds(len(gamma), q=q, degree=degree) for method in REFERENCES}
    values: list[Value] = []
    for method in sorted(costs, key=costs.__getitem__):
        if costs[method] <= limit and (every or not values):
            with suppress(NotImplementedError, ValueError):  # out of reach at these angles
                values.append(method.evaluate(gamma, beta, q=q, degree=degree))
    return values


def witness_seconds(p: int, *, q: int, degree: int | None, main: Method) -> float:
    """What the cheapest witness would take."""
    return min(method.seconds(p, q=q, degree=degree) for method in REFERENCES)
