"""Time the boson method on the angles of a table, and fit its growth in p.

python -m benchmarks.boson best_SK_QAOA_parameters.json 20:1e-6 40:1e-5 80:2e-4
"""

import argparse
import json
import math
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measuring import HERE, add_against, python_in
from harness.model.audit_settings import AuditSettings
from harness.reading.files import printed_tables
from harness.reading.tables.printed_tables import PrintedRow
from harness.support.provenance import provenance
from iterations import boson

_TIMED_CALL = """
import json, sys, time
from iterations import boson

boson.estimate([0.5], [0.4])  # loads the libraries
wall, cpu = time.perf_counter(), time.process_time()
found = boson.estimate(**json.loads(sys.argv[1]))
print(*found, time.perf_counter() - wall, time.process_time() - cpu)
"""


class Timing(NamedTuple):
    """One call of `boson.estimate`, in a process of its own."""

    nu: float
    error: float
    seconds: float
    cpu_seconds: float
    megabytes: float


def timed(checkout: Path, **arguments: object) -> Timing:
    done = python_in(checkout, "-c", _TIMED_CALL, json.dumps(arguments))
    nu, error, wall, cpu = map(float, done.output.split())
    return Timing(nu, error, wall, cpu, done.megabytes)


@cache  # a large table takes seconds to read
def _claims(path: Path) -> Sequence[PrintedRow]:
    return printed_tables([path], AuditSettings())[0].tables[0].readable


def angles_by_depth(path: Path, *, q: int) -> dict[int, tuple[list[float], list[float]]]:
    """The rows for this q, in the paper's convention. A file that names no q is taken as q=2."""
    return {
        claim.p: ([angle.value for angle in claim.gamma], [angle.value for angle in claim.beta])
        for claim in _claims(path)
        if claim.gamma and (claim.q or next(iter(claim.keys), 2)) == q
    }


def depth_and_accuracy(text: str) -> tuple[int, float]:
    depth, _, accuracy = text.partition(":")
    return int(depth), float(accuracy or 1e-5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("angles", type=Path, help="a table of angles at infinite degree")
    parser.add_argument(
        "runs",
        nargs="*",
        type=depth_and_accuracy,
        default=[(20, 1e-6), (40, 1e-5), (80, 2e-4)],
        metavar="P[:ACCURACY]",
        help="by default 20:1e-6 40:1e-5 80:2e-4; a bare P asks for 1e-5",
    )
    parser.add_argument("--q", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=math.inf, help="the budget of each run")
    add_against(parser)
    arguments = parser.parse_args()
    try:
        table = angles_by_depth(arguments.angles, q=arguments.q)
    except ValueError as problem:
        parser.error(str(problem))
    if missing := sorted({p for p, _ in arguments.runs} - set(table)):
        parser.error(f"{arguments.angles} has no angles for q={arguments.q}, p={missing}")

    print(f"q={arguments.q}, on {provenance().machine}\n")
    columns = ["p", "asked", "ν", "estimate", "seconds", "CPU seconds", "forecast", "peak MB"]
    if arguments.against:
        columns += ["other's seconds", "over ours", "its estimate", "ν differs by"]
    print(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    times: dict[float, dict[int, float]] = {}
    for p, accuracy in arguments.runs:
        gamma, beta = table[p]
        job = {"gamma": gamma, "beta": beta, "q": arguments.q}
        job |= {"accuracy": accuracy, "seconds": arguments.seconds}
        own, forecast = timed(HERE, **job), boson.seconds(p, q=arguments.q, accuracy=accuracy)
        if own.error <= accuracy:
            times.setdefault(accuracy, {})[p] = own.seconds
        row = (
            f"| {p} | {accuracy:.0e} | {own.nu:.9f} | {own.error:.1e} | {own.seconds:.1f} "
            f"| {own.cpu_seconds:.1f} | {forecast:.1f} | {own.megabytes:.0f} |"
        )
        if arguments.against:
            other = timed(arguments.against, **job)
            row += (
                f" {other.seconds:.1f} | {other.seconds / own.seconds:.1f} | {other.error:.1e} "
                f"| {abs(other.nu - own.nu):.1e} |"
            )
        print(row, flush=True)
    for accuracy, by_depth in times.items():
        if len(by_depth) > 1:
            power = np.polyfit(np.log(list(by_depth)), np.log(list(by_depth.values())), 1)[0]
            print(f"\nAt {accuracy:.0e} the time grows as p^{power:.1f} over p={sorted(by_depth)}.")


if __name__ == "__main__":
    main()
