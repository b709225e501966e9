"""A regression run, or an update, as text, as JSON and as JUnit entries."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from harness.kernels.answers import Broke, Declined
from harness.model.status import ExitStatus
from harness.regression.baseline import Baseline, Entry
from harness.regression.comparison import (
    ALLOWED_ERROR_GROWTH,
    ROUNDING_FLOOR,
    Comparison,
    Finding,
    Regression,
)
from harness.regression.speed import ALLOWED_SLOWDOWN, SpeedComparison
from harness.regression.updating import Change
from harness.views import junit

FORMAT = {"format": "qaoa-audit-regression", "version": 1}
_SHOWN = 20


def as_text(run: Regression, *, command: str) -> str:
    lines = [f"kernel {run.kernel} against the baseline of {run.baseline.kernel}"]
    failed = sorted((c for c in run.comparisons if c.failed), key=lambda c: c.entry.case.size)
    lines += _first([f"{c.entry.case.label}: {_describe(c)}" for c in failed])
    if failed:
        first = failed[0]
        case = first.answer.case if isinstance(first.answer, Broke) else first.entry.case
        lines += [f"smallest failing input: {case.flags}", f"repeat: {command}"]
    if errors := [c.error for c in run.comparisons if c.error is not None]:
        lines.append(
            f"worst error {max(errors):.1e}; an error may reach {ALLOWED_ERROR_GROWTH} times "
            f"the recorded one, or {ROUNDING_FLOOR:.0e}"
        )
    lines += [_describe_speed(each, run) for each in run.speeds]
    counts = ", ".join(f"{run.count(f)} {f}" for f in Finding if run.count(f))
    lines.append(f"{len(run.comparisons)} cases: {counts.replace('holds', 'hold') or 'none'}")
    if run.exit_status is ExitStatus.UNDECIDED:
        lines.append("undecided: the kernel covers no case of the baseline")
    return "\n".join(lines)


def as_json(run: Regression) -> dict[str, Any]:
    return FORMAT | {
        "kernel": run.kernel,
        "allowed_error_growth": ALLOWED_ERROR_GROWTH,
        "rounding_floor": ROUNDING_FLOOR,
        "cases": [
            c.entry.case.to_json()
            | {
                "status": c.finding.value,
                "nu": c.answer if isinstance(c.answer, float) else None,
                "error": c.error,
                "allowed_error": c.allowed_error,
                "baseline": _values(c.entry),
                "cause": None if c.finding is Finding.HOLDS else _describe(c),
            }
            for c in run.comparisons
        ],
        "speed": [
            each.recorded.case.to_json()
            | {"ratio": each.ratio, "baseline_ratio": each.recorded.ratio, "slower": each.slower}
            for each in run.speeds
        ],
    }


def as_junit(run: Regression, *, command: str) -> list[junit.Entry]:
    entries = [
        junit.Entry(
            name=f"case {number}: {c.entry.case.label}",
            failure=f"{_describe(c)}\ninput: {c.entry.case.flags}\nrepeat: {command}"
            if c.failed
            else None,
            skipped=_describe(c) if c.finding is Finding.SKIPPED else None,
        )
        for number, c in enumerate(run.comparisons, 1)
    ]
    return entries + [
        junit.Entry(
            name=f"speed: {each.recorded.case.label}",
            failure=_describe_speed(each, run) if each.slower and run.fail_on_slow else None,
            output=_describe_speed(each, run),
        )
        for each in run.speeds
    ]


def update_as_text(old: Baseline | None, new: Baseline, changes: Sequence[Change]) -> str:
    changed = sorted((c for c in changes if c.old and c.new), key=_movement, reverse=True)
    added, removed = [c for c in changes if not c.old], [c for c in changes if not c.new]
    lines = _first([*map(_describe_change, removed + changed + added)] if old else [])
    ratios = {timing.case: timing.ratio for timing in (old.timings if old else ())}
    for timing in new.timings:
        before = f"{ratios[timing.case]:g} → " if timing.case in ratios else ""
        lines.append(f"speed at {timing.case.label}: {before}{timing.ratio:g} calibration loops")
    counts = f"{len(changed)} changed, {len(added)} added, {len(removed)} removed"
    return "\n".join([*lines, f"baseline updated, {len(new.entries)} cases: {counts}"])


def update_as_json(new: Baseline, changes: Sequence[Change]) -> dict[str, Any]:
    return FORMAT | {
        "kernel": new.kernel,
        "updated": True,
        "cases": [entry.case.to_json() | _values(entry) for entry in new.entries],
        "changes": [
            entry.case.to_json()
            | {"old": c.old and _values(c.old), "new": c.new and _values(c.new)}
            for c in changes
            if (entry := c.old or c.new)
        ],
    }


def _values(entry: Entry) -> dict[str, Any]:
    return {key: value for key, value in asdict(entry).items() if key != "case"}


def _first(lines: list[str]) -> list[str]:
    more = len(lines) - _SHOWN
    return lines[:_SHOWN] + ([f"and {more} more; --json lists them all"] if more > 0 else [])


def _describe(comparison: Comparison) -> str:
    entry, answer = comparison.entry, comparison.answer
    if isinstance(answer, Broke):
        return answer.cause
    if isinstance(answer, Declined):
        lost = comparison.finding is Finding.LOST
        return f"{'no longer covered' if lost else 'not covered'}: {answer.reason}"
    if comparison.finding is Finding.MOVED:
        return f"moved by {abs(answer - entry.nu):.1e}, from {entry.nu!r} to {answer!r}"
    return f"its error against {entry.origin} grew from {entry.error:.1e} to {comparison.error:.1e}"


def _describe_speed(speed: SpeedComparison, run: Regression) -> str:
    text = (
        f"speed at {speed.recorded.case.label}: {speed.ratio:g} calibration loops, "
        f"{speed.slowdown:.2f} times the baseline's"
    )
    if not speed.slower:
        return text
    severity = "FAILED" if run.fail_on_slow else "warning"
    return f"{severity}: {text}; slower than the allowed {ALLOWED_SLOWDOWN:g} times"


def _movement(change: Change) -> float:
    return abs(change.old.nu - change.new.nu) if change.old and change.new else 0.0


def _describe_change(change: Change) -> str:
    old, new = change.old, change.new
    if old and new:
        return f"{new.case.label}: {old.nu!r} → {new.nu!r}, error {old.error:.1e} → {new.error:.1e}"
    entry = old or new
    assert entry is not None
    return f"{entry.case.label}: {'removed' if old else 'added'}"
