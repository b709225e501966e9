"""A verification as text, as JSON and as JUnit entries."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from harness.checks.running import Measurement, Result, Status
from harness.checks.verification import Verification
from harness.kernels.answers import Broke
from harness.model.status import ExitStatus
from harness.views import junit

_REASONS_SHOWN = 5


def as_text(run: Verification, *, flags: Sequence[str]) -> str:
    lines = [f"kernel {run.kernel}, seed {run.seed}", ""]
    lines.append(f"{'check':<15}{'status':<9}{'covered':>9}{'worst error':>13}{'tolerance':>11}")
    for result in run.results:
        worst = result.worst
        covered = f"{len(result.measurements)}/{result.planned}"
        error = f"{worst.error:.1e}" if worst else "-"
        status = "FAILED" if result.status is Status.FAILED else result.status
        name = result.check.name
        lines.append(f"{name:<15}{status:<9}{covered:>9}{error:>13}{_tolerance(result):>11.1e}")
    for result in run.results:
        if result.failures:
            headline, *details = _failure_lines(result, run, flags)
            lines += ["", f"{result.check.name}: {headline}", *(f"  {d}" for d in details)]
    lines.append("")
    for kind, span in _coverage(run).items():
        if span:
            degrees = span["degrees"]
            where = f"{kind} degree"
            if degrees:
                where = f"degree {degrees[0]}" + (f" to {degrees[-1]}" if degrees[1:] else "")
            lines.append(f"covered at {where}: q={_runs(span['q'])} p={_runs(span['p'])}")
        else:
            lines.append(f"covered at {kind} degree: nothing")
    reasons = run.declined.most_common()
    lines += [f"not covered ({n}): {reason}" for reason, n in reasons[:_REASONS_SHOWN]]
    if others := sum(n for _, n in reasons[_REASONS_SHOWN:]):
        lines.append(f"not covered ({others}): other reasons")
    if run.diagnosis:
        lines.append(f"likely cause: {run.diagnosis}")
    lines.append(", ".join(f"{run.count(status)} {status}" for status in Status))
    if run.exit_status is ExitStatus.UNDECIDED:
        lines.append("undecided: the kernel covers no case that has a reference value")
    return "\n".join(lines)


def as_json(run: Verification, *, flags: Sequence[str]) -> dict[str, Any]:
    return {
        "format": "qaoa-audit-verification",
        "version": 1,
        "kernel": run.kernel,
        "seed": run.seed,
        "checks": [_check_json(result, run, flags) for result in run.results],
        "covered": _coverage(run),
        "not_covered": dict(run.declined),
        "diagnosis": run.diagnosis,
    }


def as_junit(run: Verification, *, flags: Sequence[str]) -> list[junit.Entry]:
    cause = [f"likely cause: {run.diagnosis}"] if run.diagnosis else []
    return [
        junit.Entry(
            name=result.check.name,
            failure="\n".join(_failure_lines(result, run, flags) + cause)
            if result.failures
            else None,
            skipped=next(iter(result.declined)) if result.status is Status.SKIPPED else None,
            output=f"covered {len(result.measurements)} of {result.planned} trials",
            seconds=result.seconds,
        )
        for result in run.results
    ]


def _tolerance(result: Result) -> float:
    return result.worst.tolerance if result.worst else result.check.tolerance.value


def _check_json(result: Result, run: Verification, flags: Sequence[str]) -> dict[str, Any]:
    failure = None
    if failures := result.failures:
        failure = {
            "count": len(failures),
            "input": failures[0].case.to_json(),
            "cause": _cause(failures[0]),
            "command": _repeat(result, run, flags),
        }
    return {
        "name": result.check.name,
        "status": result.status.value,
        "worst_error": result.worst.error if result.worst else None,
        "tolerance": _tolerance(result),
        "tolerance_name": result.check.tolerance.name,
        "tolerance_reason": result.check.tolerance.reason,
        "statement": result.check.statement,
        "trials": result.planned,
        "covered": len(result.measurements),
        "failure": failure,
    }


def _failure_lines(result: Result, run: Verification, flags: Sequence[str]) -> list[str]:
    failures = result.failures
    smallest = failures[0]
    lines = [
        _cause(smallest),
        f"should hold: {result.check.statement}",
        f"smallest failing input (of {len(failures)}): {smallest.case.flags}",
    ]
    if isinstance(smallest, Measurement):
        lines += [f"compared with: {case.flags}" for _, case in smallest.trial.terms[1:]]
        if broke := next((f for f in failures if isinstance(f, Broke)), None):
            lines.append(f"also, at {broke.case.label}: {broke.cause}")
    return [*lines, f"repeat: {_repeat(result, run, flags)}"]


def _cause(failure: Measurement | Broke) -> str:
    if isinstance(failure, Broke):
        return failure.cause
    trial, expected = failure.trial, failure.expected
    got = " and ".join(map(repr, failure.answers))
    if trial.slope:
        angle, layer = divmod(trial.slope - 1, trial.case.p)
        got += f" for the slope in {'γβ'[angle]}_{layer + 1}"
    if trial.bound:
        return f"returned {got}, over the bound {trial.bound:.6g}"
    wanted = f", expected {expected.value!r} ({expected.origin})" if expected.origin else ""
    return f"returned {got}{wanted}: off by {failure.error:.1e}"


def _repeat(result: Result, run: Verification, flags: Sequence[str]) -> str:
    return " ".join(["qaoa-audit verify", *flags, f"--seed {run.seed} --check {result.check.name}"])


def _coverage(run: Verification) -> dict[str, dict[str, list[int]] | None]:
    spans: dict[str, dict[str, list[int]] | None] = {}
    for kind in "infinite", "finite":
        cases = [case for case in run.answered if (case.degree is None) == (kind == "infinite")]
        span = {
            "q": sorted({case.q for case in cases}),
            "p": sorted({case.p for case in cases}),
            "degrees": sorted({case.degree for case in cases if case.degree}),
        }
        spans[kind] = span if cases else None
    return spans


def _runs(numbers: Iterable[int]) -> str:
    """
    >>> _runs([1, 2, 3, 5])
    '1..3,5'
    """
    groups = itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    return ",".join(f"{run[0]}..{run[-1]}" if run[1:] else f"{run[0]}" for run in runs)
