"""Hold the boson method's error estimate against the exact sum, on seeded cases.

python -m benchmarks.boson_calibration angles_Dinf.json --out reports/boson-calibration.md
"""

import argparse
import math
import statistics
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import iterations
from benchmarks.boson_cases import DEPTHS, Case, deep, hostile, near_optimal
from harness.support.files import replace_file
from harness.support.provenance import provenance
from iterations import boson

LEAST_COVERED = 0.99
LARGEST_MEDIAN_RATIO = 30
REFERENCE_FINER_BY = 15


@dataclass(frozen=True)
class Result:
    case: Case
    reference: float
    error: float
    estimate: float
    seconds: float


def measured(case: Case) -> Result:
    started = time.process_time()
    nu, estimate = boson.estimate(
        case.gamma, case.beta, q=case.q, accuracy=case.accuracy, seconds=math.inf
    )
    seconds = time.process_time() - started
    if len(case.gamma) <= max(DEPTHS):
        reference = iterations.nu(case.gamma, case.beta, q=case.q)
    else:
        finer = estimate / REFERENCE_FINER_BY
        reference, _ = boson.estimate(
            case.gamma, case.beta, q=case.q, accuracy=finer, seconds=math.inf
        )
    return Result(case, reference, abs(nu - reference), estimate, seconds)


def covered(results: Sequence[Result]) -> int:
    return sum(result.error <= result.estimate for result in results)


def median_ratio(results: Sequence[Result]) -> float:
    return statistics.median(r.estimate / r.error if r.error else math.inf for r in results)


def summary(results: Sequence[Result]) -> list[str]:
    groups: dict[str, list[Result]] = {"**all**": list(results)}
    for result in results:
        groups.setdefault(result.case.kind, []).append(result)
    for accuracy in sorted({result.case.accuracy for result in results}, reverse=True):
        groups[f"asked for {accuracy:.0e}"] = [r for r in results if r.case.accuracy == accuracy]
    return [
        "| Cases | Number | Within the estimate | Accuracy reached | Median estimate / error "
        "| Largest error / estimate |",
        "|---|---|---|---|---|---|",
        *(
            f"| {name} | {len(group)} | {covered(group)} "
            f"| {sum(r.estimate <= r.case.accuracy for r in group)} | {median_ratio(group):.3g} "
            f"| {max(r.error / r.estimate for r in group):.2f} |"
            for name, group in groups.items()
        ),
    ]


def listing(results: Sequence[Result]) -> list[str]:
    return [
        "| Angles | q | p | Reference ν | Asked | Error | Estimate | CPU seconds |",
        "|---|---|---|---|---|---|---|---|",
        *(
            f"| {r.case.kind} | {r.case.q} | {len(r.case.gamma)} | {r.reference:.9f} "
            f"| {r.case.accuracy:.0e} | {r.error:.1e} | {r.estimate:.1e} | {r.seconds:.2f} |"
            for r in results
        ),
    ]


def report(
    usual: Sequence[Result], unusual: Sequence[Result], deeper: Sequence[Result], *, angles: str
) -> str:
    origin = provenance()
    command = origin.command.replace("qaoa-audit", "python -m benchmarks.boson_calibration", 1)
    lines = [
        "# Calibration of the boson method's error estimate",
        "",
        "To p=20 each error is the distance from the exact sum. The estimate was fitted on other",
        "seeds, which share only the table's own optimal angles with these.",
        f"Made on {origin.date}, at commit {origin.commit}, on {origin.machine}, by",
        f"\n```sh\n{command}\n```\n",
        "## Optimal and perturbed angles\n",
        f"q=2..6 and p=8..20. The optimal angles are those of `{angles}`; a perturbed case scales",
        "each by its own normal factor, with a spread of 1 to 30%.\n",
        *summary(usual),
        "\n## Hostile angles\n",
        "p=3..18. Many of these are exact almost to rounding, so their ratios are large.\n",
        *summary(unusual),
        "\nThe ten whose error comes closest to its estimate:\n",
        *listing(sorted(unusual, key=lambda r: -r.error / r.estimate)[:10]),
        "\n## Past the exact sum\n",
        "p=26..40. The reference is the boson method itself, asked for an estimate",
        f"{REFERENCE_FINER_BY} times smaller. An error that all passes share would not show.\n",
        *summary(deeper),
        "",
        *listing(deeper),
        "\n## Every optimal and perturbed case\n",
        *listing(usual),
    ]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("angles", type=Path, help="optimal angles for q=2..6 and p=8..40")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--cases", type=int, default=200)
    parser.add_argument("--hostile-cases", type=int, default=300)
    parser.add_argument("--deep-cases", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if min(arguments.cases, arguments.hostile_cases, arguments.deep_cases) < 1:
        parser.error("each kind of case needs a count of at least 1")
    try:
        cases = list(near_optimal(arguments.angles, count=arguments.cases, seed=arguments.seed))
        deep_cases = list(deep(arguments.angles, count=arguments.deep_cases, seed=arguments.seed))
    except ValueError as error:
        parser.error(str(error))
    with iterations.execution(threads=1):
        usual = list(map(measured, cases))
        unusual = list(map(measured, hostile(count=arguments.hostile_cases, seed=arguments.seed)))
        deeper = list(map(measured, deep_cases))
    groups = usual, unusual, deeper
    replace_file(arguments.out, report(*groups, angles=arguments.angles.name))
    print(*("\n".join(summary(group)) for group in groups), sep="\n\n")
    honest = all(covered(group) >= LEAST_COVERED * len(group) for group in groups)
    return 0 if honest and median_ratio(usual) < LARGEST_MEDIAN_RATIO else 1


if __name__ == "__main__":
    sys.exit(main())
