"""Time the whole `optimize` command, with its kernels compiled and nothing resumed.

python -m benchmarks.optimiser --against path/to/another/checkout
"""

import argparse
import json
from pathlib import Path

from benchmarks.measuring import HERE, add_against, python_in

JOBS = ("--p 12 --q 3 --degree 11", "--p 12 --degree 3", "--p 17")
# A climb this deep compiles the kernels, which would otherwise be timed too.
_WARMING_DEPTH = 10


def timed(checkout: Path, job: str) -> tuple[float, list[float]]:
    """The seconds, and the optimum of each depth."""
    command = ["-m", "harness", "optimize", "--json", "--no-resume", *job.split()]
    python_in(checkout, *command, "--p", _WARMING_DEPTH)
    done = python_in(checkout, *command)
    return done.seconds, [row["nu"] for row in json.loads(done.output)["rows"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", default=JOBS, help="the flags of one climb, in quotes")
    add_against(parser)
    arguments = parser.parse_args()
    columns = ["`optimize`", "ν", "seconds"]
    if arguments.against:
        columns += ["other's seconds", "over ours", "optima differ by"]
    print(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    for job in arguments.jobs:
        seconds, optima = timed(HERE, job)
        row = f"| `{job}` | {optima[-1]:.12f} | {seconds:.1f} |"
        if arguments.against:
            others_seconds, others = timed(arguments.against, job)
            apart = max(abs(own - other) for own, other in zip(optima, others, strict=True))
            row += f" {others_seconds:.1f} | {others_seconds / seconds:.1f} | {apart:.0e} |"
        print(row, flush=True)


if __name__ == "__main__":
    main()
