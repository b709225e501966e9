"""The passes of an approximate method in the store, to the last bit."""

from typing import TypeVar

import numpy as np

from iterations.execution_settings import current
from iterations.problem import Problem

_Pass = TypeVar("_Pass")
Rung = float | tuple[float, ...]  # what sets a pass apart from the others of its method


def load_pass(method: str, problem: Problem, rung: Rung, pass_type: type[_Pass]) -> _Pass | None:
    store = current().store
    if store is None or (fields := store.load(_identity(method, problem, rung))) is None:
        return None
    return pass_type(**{name: _decoded(value) for name, value in fields.items()})


def save_pass(method: str, problem: Problem, rung: Rung, done: object) -> None:
    """`done` is a dataclass of numbers and arrays."""
    if store := current().store:
        fields = {name: _encoded(value) for name, value in vars(done).items()}
        store.save(_identity(method, problem, rung), fields)


def _identity(method: str, problem: Problem, rung: Rung) -> list[object]:
    angles = problem.gamma.tobytes().hex(), problem.beta.tobytes().hex()
    return ["pass", method, problem.q, problem.degree, *angles, rung]


def _encoded(value: object) -> object:
    if isinstance(value, np.ndarray):
        return [value.dtype.str, value.shape, value.tobytes().hex()]
    return value.item() if isinstance(value, np.generic) else value


def _decoded(value: object) -> object:
    if isinstance(value, list):
        dtype, shape, digits = value
        return np.frombuffer(bytes.fromhex(digits), dtype).reshape(shape)
    return value
