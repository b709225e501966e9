"""All the heavy work on one row: a pure function from plain inputs to a JSON-able result."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from harness.compute.methods import Method, Value
from harness.compute.optimality import optimality
from harness.compute.rounding import Reach, reach
from harness.compute.values import boson_witness, main_value, references, witness_seconds
from harness.model.case import Case

ERROR_MARGIN = 5.0  # an error estimate is no bound: accuse only this many estimates away
_WITNESS_ACCURACY = 1e-5  # the roughest asked of an approximate witness: finer than four decimals


@dataclass(frozen=True)
class Task:
    """Everything is in the paper's terms, and in units of ν."""

    case: Case
    rounding: tuple[float, ...]  # of gamma, then of beta
    claimed: float
    allowances: tuple[float, ...]  # for the value's own rounding: each that may turn out to apply
    tolerance: float
    seconds: float
    accuracy: float
    courtesy_seconds: float = 0.0  # references this cheap are heard even on a row that holds
    refutable: bool = True  # if not, a miss needs no second method
    optimality: bool = False


def compute_row(task: Task) -> dict[str, Any]:
    """The value, the reach of the angles' rounding and the witnesses; or only `skipped`."""
    case = task.case
    try:
        value = main_value(case, limit=task.seconds, accuracy=task.accuracy)
    except (ValueError, NotImplementedError) as error:
        return {"skipped": str(error)}
    miss = abs(task.claimed - value.nu)
    gaps = [miss - allowance - value.error for allowance in task.allowances]
    moved = Reach(0.0, 0.0, "unneeded")
    if max(gaps) > 0:
        moved = reach(
            case.gamma + case.beta,
            task.rounding,
            q=case.q,
            degree=case.degree,
            direction=math.copysign(1.0, task.claimed - value.nu),
            gaps=gaps + [gap - task.tolerance for gap in gaps],
            seconds=task.seconds,
        )
    excess = miss - max(task.allowances) - moved.at_most - ERROR_MARGIN * value.error
    accused = task.refutable and excess > task.tolerance
    accuracy = min(_WITNESS_ACCURACY, excess / ERROR_MARGIN) if accused else _WITNESS_ACCURACY
    heard = _witnesses(task, value.method, accused=accused, accuracy=accuracy)
    return {
        "nu": value.nu,
        "error": value.error,
        "method": str(value.method),
        "reach": asdict(moved),
        "accused": accused,
        "witnesses": [{"method": str(w.method), "nu": w.nu, "error": w.error} for w in heard],
        "witness_seconds": (
            witness_seconds(case, main=value.method, accuracy=accuracy) if accused else None
        ),
        "optimality": optimality(case, seconds=task.seconds) if task.optimality else None,
    }


def _witnesses(task: Task, main: Method, *, accused: bool, accuracy: float) -> list[Value]:
    heard = []
    if task.courtesy_seconds:
        heard = references(task.case, limit=min(task.courtesy_seconds, task.seconds), every=True)
    if accused and not heard:
        heard = references(task.case, limit=task.seconds, every=False)
    if main is not Method.BOSON and (task.courtesy_seconds or (accused and not heard)):
        heard += boson_witness(task.case, limit=task.seconds, accuracy=accuracy)
    return heard
