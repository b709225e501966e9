"""The one place where work on rows is started: cheapest first, with progress, resumable."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import iterations
from harness.audit.computation import Task, compute_row
from harness.audit.readings import Angles
from harness.audit.rows import Row
from harness.audit.verdicts import Verdict
from harness.compute.jobs import run_jobs
from harness.compute.methods import Method
from harness.compute.optimality import Search, best_angles, search_refusal, search_seconds
from harness.compute.values import planned_seconds

Progress = Callable[[str, float], None]

_SPREAD_DEPTH = 22  # from here one exact value has chunks enough for a whole cluster
_OVERHEAD_SECONDS = 1e-3


def compute(rows: Sequence[Row], task_of: Callable[[Row], Task], progress: Progress) -> None:
    """Fill in each row's result."""
    queue = sorted(((row, task_of(row)) for row in rows), key=lambda entry: _order(entry[1]))
    tasks = [task for _, task in queue]
    labels = [
        f"row {number} of {len(queue)} (q={row.q}, p={row.claim.p})"
        for number, (row, _) in enumerate(queue, start=1)
    ]
    results = run_jobs(compute_row, tasks, travels=_travels)
    watched = _watched(results, labels, [_seconds(task) for task in tasks], progress)
    for (row, _), result in zip(queue, watched, strict=True):
        row.result = result | {"reused": result["reused"] or row.result.get("reused", False)}


def find_angles(rows: Sequence[Row], *, seconds: float, progress: Progress) -> None:
    """Give each row that has no angles the best that a search finds, or say why not."""
    series: dict[tuple[int, int | None], list[Row]] = {}
    for row in rows:
        if refusal := search_refusal(Search(row.claim.p, row.q, row.degree), seconds=seconds):
            row.outcome = Verdict.SKIPPED, f"gives no angles, and a search {refusal}"
        else:
            series.setdefault((row.q, row.degree), []).append(row)
    searches = [Search(max(row.claim.p for row in same), *graph) for graph, same in series.items()]
    searches.sort(key=search_seconds)
    labels = [f"optimising q={search.q} to p={search.p}" for search in searches]
    results = run_jobs(best_angles, searches, travels=lambda _: True)
    watched = _watched(results, labels, [search_seconds(s) for s in searches], progress)
    for search, result in zip(searches, watched, strict=True):
        for row in series[search.q, search.degree]:
            if "skipped" in result:
                row.outcome = Verdict.SKIPPED, result["skipped"]
                continue
            best = result["optima"][row.claim.p - 1]
            row.angles = Angles(tuple(best["gamma"]), tuple(best["beta"]), (0.0,) * 2 * row.claim.p)
            row.best_nu, row.result = best["nu"], {"reused": result["reused"]}


def _seconds(task: Task) -> float:
    case = task.case
    seconds = planned_seconds(
        len(case.gamma), q=case.q, degree=case.degree, limit=task.seconds, accuracy=task.accuracy
    )
    return 0.0 if math.isinf(seconds) else seconds  # a refusal is immediate


def _order(task: Task) -> tuple[float, int]:
    return _seconds(task), len(task.case.gamma)


def _travels(task: Task) -> bool:
    case = task.case
    is_exact = Method.PRODUCTION.seconds(case.p, case.problem) <= task.seconds
    return not (is_exact and case.degree is None and len(case.gamma) >= _SPREAD_DEPTH)


def _watched(
    results: Iterator[dict[str, Any]], labels: list[str], costs: list[float], progress: Progress
) -> Iterator[dict[str, Any]]:
    """Draw results one by one, showing each job's own progress as a part of the whole."""
    costs = [cost + _OVERHEAD_SECONDS for cost in costs]
    total, done = sum(costs), 0.0
    for label, cost in zip(labels, costs, strict=True):
        left = f", about {(total - done) / 60:.0f} min left" if total - done > 120 else ""
        part = part_of(progress, label + left, start=done / total, size=cost / total)
        part("", 0.0)
        with iterations.execution(progress=part):
            result = next(results)
        yield result
        done += cost
    progress("", 1.0)


def part_of(progress: Progress, label: str, *, start: float, size: float) -> Progress:
    return lambda _, share_done: progress(label, start + size * share_done)
