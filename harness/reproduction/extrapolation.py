"""Where the optimal values seem to head. No theory picks a form, so several are fitted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

Reals = NDArray[np.float64]

FEWEST_DEPTHS = 10  # the deeper half then leaves every form a spare point

# Each form is the limit plus a linear combination of terms, which may depend on one shape c.
_FORMS: dict[str, tuple[Callable[[Reals, float], list[Reals]], tuple[float, float] | None]] = {
    "a/p + b/p²": (lambda p, c: [1 / p, p**-2], None),
    "a/p + b/p² + c/p³": (lambda p, c: [1 / p, p**-2, p**-3], None),
    "a/√p + b/p + c/p^1.5": (lambda p, c: [p**-0.5, 1 / p, p**-1.5], None),
    "a/(p + c)": (lambda p, c: [1 / (p + c)], (0.0, 50.0)),
    "a/p^c": (lambda p, c: [p**-c], (0.05, 3.0)),
}


@dataclass(frozen=True)
class Extrapolation:
    """One form, fitted to the optimal values from a depth on."""

    form: str
    from_p: int
    limit: float
    residual: float  # the root of the mean square


def extrapolations(values: Sequence[float]) -> tuple[Extrapolation, ...]:
    """Fit the deeper half of ν_1, ν_2, … with each form; nothing if there are too few."""
    if len(values) < FEWEST_DEPTHS:
        return ()
    first = len(values) // 2
    depths, deeper = np.arange(first + 1.0, len(values) + 1), np.array(values[first:])
    return tuple(_fit(form, depths, deeper) for form in _FORMS)


def _fit(form: str, depths: Reals, values: Reals) -> Extrapolation:
    terms, shapes = _FORMS[form]

    def solve(shape: float) -> tuple[float, float]:
        design = np.column_stack([np.ones_like(depths), *terms(depths, shape)])
        coefficients = np.linalg.lstsq(design, values)[0]
        return float(coefficients[0]), float(np.mean((design @ coefficients - values) ** 2))

    shape = 0.0
    if shapes:
        best = minimize_scalar(
            lambda c: solve(c)[1], bounds=shapes, method="bounded", options={"xatol": 1e-9}
        )
        shape = float(best.x)
    limit, mean_square = solve(shape)
    return Extrapolation(form, int(depths[0]), limit, mean_square**0.5)
