"""The boson method on the ladder: its passes, and its limits."""

import math

from numpy.typing import ArrayLike

from iterations.boson.error import PASSES_COMPARED, error_of_last
from iterations.boson.evolution import Pass, evolve
from iterations.ladder import Ladder, check_positive, climb
from iterations.problem import Problem, TooLarge
from iterations.runtime.libraries import load

# The last price is where rounding takes over.
PRICES = tuple(10.0**-exponent for exponent in range(8, 17))
# The factors of the covariance are dense, and each layer takes their singular values.
MAX_DEPTH = 1000
# The error estimate is calibrated up to here, and is known to fail at q=1e6.
MAX_Q = 1000
_BLAS_BUFFER_MEGABYTES = 140  # one for each of two threads, in NumPy's BLAS and in SciPy's


def estimate(
    gamma: ArrayLike,
    beta: ArrayLike,
    *,
    q: int = 2,
    degree: int | None = None,
    accuracy: float = 1e-6,
    seconds: float = 600.0,
) -> tuple[float, float]:
    """ν at infinite degree, and an estimate (no bound) of its absolute error.

    The error is above `accuracy` if the time or the memory ran out first, or if rounding forbids it
    (below about 2e-8, or 2e-7 with angles near zero; more past q=20).

    >>> nu, error = estimate([0.3817, 0.6655], [0.4960, 0.2690])
    >>> round(nu, 4), error < 1e-6
    (0.4075, True)

    Raises:
        NotImplementedError: at finite degree.
        TooLarge: if γ, p or q is too large, or not even the coarsest pass fits the budgets.
    """
    problem = Problem.checked(gamma, beta, q, degree)
    if problem.degree is not None:
        raise NotImplementedError("the boson method covers infinite degree only")
    check_positive("accuracy", accuracy)
    check_positive("seconds", seconds)
    if problem.p > MAX_DEPTH:
        raise TooLarge(f"p={problem.p} is past the boson method's limit of p={MAX_DEPTH}")
    if problem.q > MAX_Q:
        raise TooLarge(f"q={problem.q} is past the boson method's limit of q={MAX_Q}")

    load("scipy.linalg", job="the boson method", working_megabytes=_BLAS_BUFFER_MEGABYTES)
    q = problem.q
    ladder = Ladder(
        method="boson",
        problem=problem,
        rungs=PRICES,
        run=lambda price, watcher: evolve(
            problem.gamma, problem.beta, q=q, price=price, watcher=watcher
        ),
        pass_type=Pass,
        error=lambda passes: error_of_last(passes, q=q),
        least_passes=PASSES_COMPARED,
        usual_passes=_usual_passes(problem.p, accuracy),
        slowdown=2.2,
        gain=4.0,
        layer_power=3,
    )
    passes = climb(ladder, accuracy=accuracy, seconds=seconds)
    return passes[-1].nu, error_of_last(passes, q=q)


def _usual_passes(p: int, accuracy: float) -> int:
    """The third pass is good to about 1e-6 a layer, and each later one four times as good."""
    return PASSES_COMPARED + math.ceil(math.log(min(max(1, 1e-6 * p / accuracy), 1e9), 4))
