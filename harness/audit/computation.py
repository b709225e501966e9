"""All the heavy work on one row: a pure function from plain inputs to a JSON-able result."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from harness.audit.rounding import Reach, reach
from harness.audit.values import main_value, witness_seconds, witnesses

ERROR_MARGIN = 5.0  # an error estimate is no bound: accuse only this many estimates away
_WITNESS_ACCURACY = 1e-5  # the roughest asked of an approximate witness: finer than four decimals


@dataclass(frozen=True)
class Task:
    """Everything is in the paper's terms, and in units of ν."""

    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    rounding: tuple[float, ...]  # of gamma, then of beta
    q: int
    degree: int | None
    claimed: float
    allowances: tuple[float, ...]  # for the value's own rounding: each that may turn out to apply
    tolerance: float
    seconds: float
    accuracy: float
    courtesy_seconds: float = 0.0  # every witness this cheap is heard, even on a row that holds


def compute_row(task: Task) -> dict[str, Any]:
    """`nu`, `error`, `method`, `reach`, `witnesses`, `witness_seconds`; or only `skipped`."""
    problem: dict[str, Any] = {"q": task.q, "degree": task.degree}
    try:
        value = main_value(
            task.gamma, task.beta, **problem, limit=task.seconds, accuracy=task.accuracy
        )
    except (ValueError, NotImplementedError) as error:
        return {"skipped": str(error)}
    miss = abs(task.claimed - value.nu)
    gaps = [miss - allowance - value.error for allowance in task.allowances]
    moved = Reach(0.0, 0.0, "unneeded")
    if max(gaps) > 0:
        moved = reach(
            task.gamma + task.beta,
            task.rounding,
            **problem,
            direction=math.copysign(1.0, task.claimed - value.nu),
            gaps=gaps + [gap - task.tolerance for gap in gaps],
            seconds=task.seconds,
        )
    excess = miss - max(task.allowances) - moved.at_most - ERROR_MARGIN * value.error
    accused = excess > task.tolerance
    heard, needs = [], None
    if task.courtesy_seconds:
        limit = min(task.courtesy_seconds, task.seconds)
        heard = witnesses(
            task.gamma,
            task.beta,
            **problem,
            limit=limit,
            accuracy=_WITNESS_ACCURACY,
            main=value.method,
            every=True,
        )
    if accused and not heard:
        heard = witnesses(
            task.gamma,
            task.beta,
            **problem,
            limit=task.seconds,
            accuracy=min(_WITNESS_ACCURACY, excess / (2 * ERROR_MARGIN)),
            main=value.method,
            every=False,
        )
        needs = witness_seconds(len(task.gamma), **problem, main=value.method)
    return {
        "nu": value.nu,
        "error": value.error,
        "method": str(value.method),
        "reach": asdict(moved),
        "accused": accused,
        "witnesses": [{"method": str(w.method), "nu": w.nu, "error": w.error} for w in heard],
        "witness_seconds": needs if needs is not None and math.isfinite(needs) else None,
    }
