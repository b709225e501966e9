"""Ever finer passes, until the error estimate meets the accuracy or a budget ends."""

import time
from collections.abc import Iterator

from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from iterations.boson.error import PASSES_COMPARED, error_of_last
from iterations.boson.evolution import Pass, evolve
from iterations.execution_settings import current, execution
from iterations.problem import Problem, TooLarge
from iterations.runtime.libraries import load
from iterations.runtime.memory import free_memory, shortage

# The last price is where rounding takes over.
PRICES = tuple(10.0**-exponent for exponent in range(8, 17))
# The factors of the covariance are dense, and each layer takes their singular values.
MAX_DEPTH = 1000
# The error estimate is calibrated up to here, and is known to fail at q=1e6.
MAX_Q = 1000
# A pass takes at least this many times as long as the one before, once time matters.
_LEAST_SLOWDOWN = 1.4
# The work up to a layer grows at least as this power of the layer.
_PROGRESS_POWER = 3
_BLAS_BUFFER_MEGABYTES = 140  # one for each of two threads, in NumPy's BLAS and in SciPy's


class _OverBudget(TooLarge):
    """Out of time or memory. A refusal only if no pass is done."""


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
    passes: list[Pass] = []
    # BLAS's own threads would change the bits. `execution` counts the cores once, not at each site.
    with threadpool_limits(limits=1, user_api="blas"), execution():
        for finer in _passes(problem, seconds):
            passes.append(finer)
            if len(passes) >= PASSES_COMPARED and error_of_last(passes, q=problem.q) <= accuracy:
                break
    return passes[-1].nu, error_of_last(passes, q=problem.q)


def check_positive(name: str, value: float) -> None:
    if not value > 0:
        raise ValueError(f"{name} must be positive, but is {value}")


def _passes(problem: Problem, seconds: float) -> Iterator[Pass]:
    deadline = time.monotonic() + seconds
    memory = free_memory() // current().worker.threads
    for number, price in enumerate(PRICES, start=1):
        started = time.monotonic()
        watch = _Watch(f"boson pass {number}", problem.p, seconds, deadline, memory)
        try:
            done = evolve(problem.gamma, problem.beta, q=problem.q, price=price, watcher=watch)
        except _OverBudget:
            if number == 1:
                raise
            return
        finally:
            current().progress(watch.label, 1.0)
        now = time.monotonic()
        yield done
        if now + _LEAST_SLOWDOWN * (now - started) > deadline:
            return


class _Watch:
    """Reports the progress of one pass, and stops it at the end of a budget."""

    def __init__(self, label: str, p: int, seconds: float, deadline: float, memory: int) -> None:
        self.label, self._p = label, p
        self._seconds, self._deadline, self._memory = seconds, deadline, memory
        self._layer = -1

    def __call__(self, layer: int, needed_bytes: int) -> None:
        if layer != self._layer:
            self._layer = layer
            current().progress(self.label, (layer / self._p) ** _PROGRESS_POWER)
        if needed_bytes > self._memory:
            job = f"by layer {layer + 1} of {self._p}, the boson method"
            refusal = shortage(job, needed_bytes * current().worker.threads)
            raise _OverBudget(str(refusal), refusal.limit, refusal.needs)
        if time.monotonic() > self._deadline:
            raise _OverBudget(
                f"in {self._seconds:g} s the coarsest pass of the boson method reached only layer "
                f"{layer + 1} of {self._p}: allow more time",
                limit="time",
            )
