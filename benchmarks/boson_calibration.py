"""Hold the boson method's error estimate against the exact sum, on seeded cases.

python -m benchmarks.boson_calibration angles_Dinf.json --out reports/boson-calibration.md
"""

import argparse
import math
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import iterations
from benchmarks.boson import angles_by_depth
from harness.files import replace_file
from harness.reports.provenance import provenance
from iterations import boson
from iterations.problem import Reals

EVERY_Q = range(2, 7)
DEPTHS = range(8, 21)
ACCURACIES = (1e-4, 1e-5, 1e-6)
HOSTILE_KINDS = ("random", "ramp", "near-singular layers", "all small", "large γ", "large q")
LEAST_COVERED = 0.99
LARGEST_MEDIAN_RATIO = 30


@dataclass(frozen=True)
class Case:
    kind: str
    q: int
    gamma: Reals
    beta: Reals
    accuracy: float


@dataclass(frozen=True)
class Result:
    case: Case
    exact: float
    error: float
    estimate: float
    seconds: float


def near_optimal(path: Path, *, count: int, seed: int) -> Iterator[Case]:
    """Every q and depth once at the table's angles, then again with each angle off by 1 to 30%."""
    tables = {q: angles_by_depth(path, q=q) for q in EVERY_Q}
    shapes = [(q, p) for p in DEPTHS for q in EVERY_Q]
    for number in range(count):
        random = np.random.default_rng([seed, 0, number])
        q, p = shapes[number % len(shapes)]
        if p not in tables[q]:
            raise ValueError(f"{path} has no angles for q={q}, p={p}")
        spread = 10 ** random.uniform(-2, -0.5) if number >= len(shapes) else 0
        gamma, beta = np.array(tables[q][p]) * (1 + spread * random.normal(size=(2, p)))
        yield Case("perturbed" if spread else "optimal", q, gamma, beta, random.choice(ACCURACIES))


def hostile(*, count: int, seed: int) -> Iterator[Case]:
    for number in range(count):
        random = np.random.default_rng([seed, 1, number])
        kind = HOSTILE_KINDS[number % len(HOSTILE_KINDS)]
        q, p = int(random.choice(EVERY_Q)), int(random.integers(3, 15))
        gamma, beta = random.uniform(0.1, 0.8, p), random.uniform(0.05, 0.7, p)
        some = random.integers(p, size=(2, 2))
        if kind == "random":
            gamma = random.uniform(-1, 1, p) * random.choice([0.3, 0.7, 1.2])
            beta = random.uniform(-math.pi, math.pi, p)
        elif kind == "ramp":
            share = (np.arange(p + 4) + 0.5) / (p + 4)
            gamma, beta = share * random.uniform(0.1, 1.2), (1 - share) * random.uniform(0.05, 0.8)
        elif kind == "near-singular layers":
            tiny = 10 ** random.uniform(-9, -1, (2, 2)) * random.integers(-1, 2, (2, 2))
            gamma[some[0]] = tiny[0]
            beta[some[1]] = tiny[1] + math.pi / 2 * random.integers(-1, 3, 2)
        elif kind == "all small":
            (gamma if random.random() < 0.5 else beta)[:] *= 10 ** random.uniform(-4, -0.5)
        elif kind == "large γ":
            gamma[some[0]] = random.uniform(-6, 6, 2)
            gamma, beta = gamma[:9], beta[:9] * 10 ** random.uniform(-2, 0)
        else:
            q = int(10 ** random.uniform(1, 3))
            beta *= 1.5 / q ** random.uniform(0.5, 1)
        yield Case(kind, q, gamma, beta, random.choice(ACCURACIES))


def measured(case: Case) -> Result:
    started = time.process_time()
    nu, estimate = boson.estimate(
        case.gamma, case.beta, q=case.q, accuracy=case.accuracy, seconds=math.inf
    )
    seconds = time.process_time() - started
    exact = iterations.nu(case.gamma, case.beta, q=case.q)
    return Result(case, exact, abs(nu - exact), estimate, seconds)


def covered(results: Sequence[Result]) -> int:
    return sum(result.error <= result.estimate for result in results)


def median_ratio(results: Sequence[Result]) -> float:
    return statistics.median(r.estimate / r.error if r.error else math.inf for r in results)


def summary(results: Sequence[Result]) -> list[str]:
    groups: dict[str, list[Result]] = {"**all**": list(results)}
    for result in results:
        groups.setdefault(result.case.kind, []).append(result)
    for accuracy in ACCURACIES:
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
            if group
        ),
    ]


def listing(results: Sequence[Result]) -> list[str]:
    return [
        "| Angles | q | p | Exact ν | Asked | Error | Estimate | CPU seconds |",
        "|---|---|---|---|---|---|---|---|",
        *(
            f"| {r.case.kind} | {r.case.q} | {len(r.case.gamma)} | {r.exact:.9f} "
            f"| {r.case.accuracy:.0e} | {r.error:.1e} | {r.estimate:.1e} | {r.seconds:.2f} |"
            for r in results
        ),
    ]


def report(usual: Sequence[Result], unusual: Sequence[Result], *, angles: str) -> str:
    origin = provenance()
    command = origin["command"].replace("qaoa-audit", "python -m benchmarks.boson_calibration", 1)
    lines = [
        "# Calibration of the boson method's error estimate",
        "",
        "Each error is the distance from the exact sum. No case here was used to fit the estimate.",
        f"Made on {origin['date']}, at commit {origin['commit']}, on {origin['machine']}, by",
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
        "\n## Every optimal and perturbed case\n",
        *listing(usual),
    ]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("angles", type=Path, help="optimal angles for q=2..6 and p=8..20")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--cases", type=int, default=200)
    parser.add_argument("--hostile-cases", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if min(arguments.cases, arguments.hostile_cases) < 1:
        parser.error("each kind of case needs a count of at least 1")
    try:
        cases = list(near_optimal(arguments.angles, count=arguments.cases, seed=arguments.seed))
    except ValueError as error:
        parser.error(str(error))
    with iterations.execution(threads=1):
        usual = list(map(measured, cases))
        unusual = list(map(measured, hostile(count=arguments.hostile_cases, seed=arguments.seed)))
    replace_file(arguments.out, report(usual, unusual, angles=arguments.angles.name))
    print(*summary(usual), "", *summary(unusual), sep="\n")
    honest = all(covered(group) >= LEAST_COVERED * len(group) for group in (usual, unusual))
    return 0 if honest and median_ratio(usual) < LARGEST_MEDIAN_RATIO else 1


if __name__ == "__main__":
    sys.exit(main())
