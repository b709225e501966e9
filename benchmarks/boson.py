"""Time the boson method on the angles of a table, and fit its growth in p.

python -m benchmarks.boson best_SK_QAOA_parameters.json 20:1e-6 40:1e-5 80:2e-4
"""

import argparse
import math
import resource
import sys
import time
from pathlib import Path

import numpy as np

from harness.audit.run import read_claims
from harness.model.audit_settings import AuditSettings
from harness.support.provenance import provenance
from iterations import boson


def angles_by_depth(path: Path, *, q: int) -> dict[int, tuple[list[float], list[float]]]:
    """The rows for this q, in the paper's convention. A file that names no q is taken as q=2."""
    return {
        claim.p: ([angle.value for angle in claim.gamma], [angle.value for angle in claim.beta])
        for claim in read_claims([path], AuditSettings())[0].tables[0].claims
        if claim.gamma and (claim.q or next(iter(claim.keys), 2)) == q
    }


def depth_and_accuracy(text: str) -> tuple[int, float]:
    depth, _, accuracy = text.partition(":")
    return int(depth), float(accuracy or 1e-5)


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak / 1e3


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
    arguments = parser.parse_args()
    try:
        table = angles_by_depth(arguments.angles, q=arguments.q)
    except ValueError as problem:
        parser.error(str(problem))
    if missing := sorted({p for p, _ in arguments.runs} - set(table)):
        parser.error(f"{arguments.angles} has no angles for q={arguments.q}, p={missing}")

    print(f"q={arguments.q}, on {provenance().machine}\n")
    print("| p | asked | ν | estimate | seconds | CPU seconds | forecast | peak MB so far |")
    print("|---|---|---|---|---|---|---|---|")
    times: dict[float, dict[int, float]] = {}
    for p, accuracy in arguments.runs:
        wall, cpu = time.perf_counter(), time.process_time()
        nu, error = boson.estimate(
            *table[p], q=arguments.q, accuracy=accuracy, seconds=arguments.seconds
        )
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        forecast = boson.seconds(p, q=arguments.q, accuracy=accuracy)
        if error <= accuracy:
            times.setdefault(accuracy, {})[p] = wall
        print(
            f"| {p} | {accuracy:.0e} | {nu:.9f} | {error:.1e} | {wall:.1f} | {cpu:.1f} "
            f"| {forecast:.1f} | {peak_megabytes():.0f} |",
            flush=True,
        )
    for accuracy, by_depth in times.items():
        if len(by_depth) > 1:
            power = np.polyfit(np.log(list(by_depth)), np.log(list(by_depth.values())), 1)[0]
            print(f"\nAt {accuracy:.0e} the time grows as p^{power:.1f} over p={sorted(by_depth)}.")


if __name__ == "__main__":
    main()
