"""Writes recorded.json: `python -m harness.checks.record`.

Values already in the file are kept, so an interrupted run resumes. Delete it to compute them all.
"""

import json
import math
from collections.abc import Iterator
from importlib.metadata import version
from random import Random

from harness.checks import recorded
from harness.checks.recorded import Record
from harness.checks.sampling import EVERY_Q, LARGE_DEGREES, SMALL_DEGREES, generic, schedule
from harness.compute.methods import Method
from harness.model.case import Case
from harness.support.files import replace_file

_Wish = tuple[str, Case, str | None]
_Shape = tuple[int, int, int | None]  # p, q, degree
_QUARTER = math.pi / 4

_HARD_ANGLES = (
    ("zero", (0, 0), (0, 0)),
    ("zero", (0, 0.6), (0.5, 0.2)),
    ("zero", (0.4, 0, 0.6), (0.5, 0.2, 0)),
    ("tiny", (1e-8,), (0.3,)),
    ("tiny", (0.5,), (1e-8,)),
    ("tiny", (1e-5, 0.5, 1e-9), (0.3, 1e-6, 0.2)),
    ("tiny", (0.4, 1e-160), (1e-200, 0.3)),
    ("large", (2.1,), (20.3,)),
    ("large", (0.3, 3.4), (-9.1, 0.05)),
    ("large", (10, -9.6), (0.004, 0.3)),
    ("large", (5, 5, -9.7), (0.01, 0.02, 6.5)),
    ("negative", (-0.5,), (-0.3,)),
    ("negative", (-0.3, -0.5, -0.6), (0.5, -0.3, -0.2)),
    ("multiples of pi/4", (_QUARTER,), (_QUARTER,)),
    ("multiples of pi/4", (0.3, 0.5), (2 * _QUARTER, 0.2)),
    ("multiples of pi/4", (0.2, _QUARTER, -2 * _QUARTER), (_QUARTER, 4 * _QUARTER, 0.2)),
    ("multiples of pi/4", (_QUARTER, -_QUARTER, 0.4), (0.2, 3 * _QUARTER, -_QUARTER)),
)
_HARD_GRAPHS = ((2, None), (3, None), (6, None), (2, 2), (2, 3), (3, 4), (7, 8), (2, 10**6))


def _shapes() -> dict[str, list[_Shape]]:
    degrees = (*SMALL_DEGREES, *LARGE_DEGREES)
    return {
        "mpmath": [
            *((p, q, degree) for p in (2, 3) for q in EVERY_Q for degree in degrees),
            *((4, q, degree) for q in EVERY_Q for degree in (2, q + 1, 100, 10**9)),
            *((5, q, degree) for q in EVERY_Q for degree in (q + 1, 10**4)),
            *((6, 2, 3), (6, 3, 10**9), (6, 4, 5), (6, 6, 100)),
            *((7, 2, 4), (7, 5, 6), (8, 2, 3)),
            *((p, q, None) for p in range(2, 8) for q in EVERY_Q),
            *((8, 2, None), (9, 3, None), (10, 2, None)),
        ],
        "sk": [(6, 2, None), (7, 2, None)],
        "aer": [*((p, 2, 2) for p in range(7, 13)), (2, 2, 4), (2, 3, 2), (1, 3, 4), (1, 5, 2)],
        "enclosure": [
            *((p, q, None) for p in range(8, 13) for q in EVERY_Q),
            *((13, 2, None), (13, 3, None), (14, 2, None), (15, 2, None)),
        ],
        "extended": [
            *((p, q, degree) for p in (6, 7, 8) for q in EVERY_Q for degree in (q + 1, 1000)),
            *((9, 2, 3), (9, 3, 4), (9, 4, 2), (9, 5, 100), (9, 6, 7), (9, 7, 3)),
            *((10, 2, 3), (10, 2, 100), (10, 3, 4), (10, 5, 6), (11, 2, 3), (11, 4, 5)),
            (12, 2, 3),
        ],
    }


def wishes() -> Iterator[_Wish]:
    """(reference, input, what makes it hard) for every value in the file."""
    for origin, shapes in _shapes().items():
        for p, q, degree in shapes:
            draw = generic if p <= 4 else schedule
            yield origin, draw(Random(f"{origin} {p} {q} {degree}"), p, q=q, degree=degree), None
    for hard, gamma, beta in _HARD_ANGLES:
        for q, degree in _HARD_GRAPHS:
            yield "mpmath", Case.of(gamma, beta, q=q, degree=degree), hard
    yield "enclosure", Case.of([5] * 9, [0.05] * 9, q=2, degree=None), "large"
    for p, q, degree in (8, 2, 10**4), (8, 2, 10**9), (8, 7, 100), (9, 7, 10**9), (10, 7, 8):
        case = schedule(Random(f"hard {p} {q} {degree}"), p, q=q, degree=degree)
        yield "extended", case, "large (q-1)D"


def record() -> None:
    present = recorded.records() if recorded.PATH.exists() else ()
    known = {(entry.origin, entry.case, entry.hard): entry for entry in present}
    wanted = list(wishes())
    for wish in sorted(wanted, key=_cost):
        origin, case, hard = wish
        if wish not in known:
            value = Method(origin).evaluate(case)
            known[wish] = Record(case, value.nu, value.error, origin, hard)
            _write([known[each] for each in wanted if each in known])
    _write([known[each] for each in wanted])


def _cost(wish: _Wish) -> float:
    origin, case, _ = wish
    return Method(origin).seconds(case.p, case.problem)


def _write(records: list[Record]) -> None:
    libraries = ("qaoa-audit", "mpmath", "numpy", "python-flint", "qiskit-aer")
    head = {
        "format": "qaoa-audit-recorded-values",
        "version": 1,
        "command": "python -m harness.checks.record",
        "libraries": {name: version(name) for name in libraries},
    }
    lines = ",\n".join(json.dumps(entry.to_json(), allow_nan=False) for entry in records)
    replace_file(recorded.PATH, f'{json.dumps(head)[:-1]}, "values": [\n{lines}\n]}}\n')


if __name__ == "__main__":
    record()
