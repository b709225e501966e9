"""A repeatable forecast of the time, from a power law fitted to runs at optimal angles."""

import math

from iterations.boson.ladder import MAX_DEPTH, check_positive


def seconds(p: int, *, q: int = 2, degree: int | None = None, accuracy: float = 1e-6) -> float:
    check_positive("accuracy", accuracy)
    if degree is not None or p > MAX_DEPTH:
        return math.inf
    return float(3e-3 * p**2 / 4 + 1.5 * (p / 20) ** 4.5 * (1e-6 / max(accuracy, 2e-8)) ** 0.6)
