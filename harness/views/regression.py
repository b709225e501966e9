"""A regression run, or an update of a baseline, as text and as JUnit cases."""

from pathlib import Path

from harness.model.messages import Message, Setting
from harness.verification.checks.verification import TOO_LOOSE
from harness.verification.kernels.answers import Broke
from harness.verification.regression.comparison import (
    ALLOWED_ERROR_GROWTH,
    ROUNDING_FLOOR,
    CaseComparison,
    CaseStatus,
    Regression,
)
from harness.verification.regression.speed import ALLOWED_SLOWDOWN, SpeedComparison
from harness.verification.regression.updating import BaselineChange, BaselineUpdate
from harness.views.junit import JUnitCase
from harness.views.kernel_wording import Audience, not_covered_lines
from harness.views.verification import verification_junit, verification_text

_SHOWN = 20
_SHELL = Audience.SHELL


def regression_text(run: Regression, *, baseline_path: Path | None) -> str:
    lines = [f"kernel {run.kernel.name} against the baseline of {run.baseline.kernel}"]
    lines += map(_SHELL.spell, run.kernel.assumptions)
    if failures := run.failures:
        lines += _first([f"{each.recorded.label}: {_cause(each)}" for each in failures])
        lines.append(f"smallest failing input: {_input(failures[0])}")
        worst = max(failures, key=lambda each: each.error or 0)
        if worst is not failures[0]:
            lines += [f"worst: {_cause(worst)}", f"worst failing input: {_input(worst)}"]
        lines.append(_repeat(run, baseline_path))
    if answered := [each for each in run.comparisons if each.measurement]:
        lines.append(_describe_errors(answered))
    lines += [_describe_speed(each, run) for each in run.speeds]
    lines += not_covered_lines(run.not_covered, _SHELL)
    counts = ", ".join(
        f"{run.count(status)} {status}" for status in CaseStatus if run.count(status)
    )
    lines.append(f"{len(run.comparisons)} cases: {counts.replace('holds', 'hold') or 'none'}")
    if run.why_undecided:
        lines.append(f"undecided: {_SHELL.spell(run.why_undecided)}")
    return "\n".join(lines)


def regression_junit(run: Regression, *, baseline_path: Path | None) -> list[JUnitCase]:
    repeat = _repeat(run, baseline_path)
    too_loose = _SHELL.spell(TOO_LOOSE) if run.why_undecided == TOO_LOOSE else None
    values = [
        JUnitCase(
            name=f"case {number}: {each.recorded.label}",
            failure=f"{_cause(each)}\ninput: {_input(each)}\n{repeat}" if each.failed else None,
            skipped=_cause(each) if each.status is CaseStatus.SKIPPED else too_loose,
        )
        for number, each in enumerate(run.comparisons, 1)
    ]
    return values + [
        JUnitCase(
            name=f"speed: {each.recorded.case.label}",
            failure=_describe_speed(each, run) if each.slower and run.fail_on_slow else None,
            output=_describe_speed(each, run),
        )
        for each in run.speeds
    ]


def update_text(update: BaselineUpdate) -> str:
    old, new, changes = update.old, update.new, update.changes
    if new is None:
        return f"{verification_text(update.verification)}\n{_SHELL.spell(update.refusal)}"
    changed = sorted((c for c in changes if c.old and c.new), key=_movement, reverse=True)
    added, removed = [c for c in changes if not c.old], [c for c in changes if not c.new]
    lines = _first([*map(_describe_change, removed + changed + added)] if old else [])
    ratios = {speed.case: speed.ratio for speed in (old.speeds if old else ())}
    for speed in new.speeds:
        before = f"{ratios[speed.case]:g} → " if speed.case in ratios else ""
        lines.append(f"speed at {speed.case.label}: {before}{speed.ratio:g} calibration loops")
    counts = f"{len(changed)} changed, {len(added)} added, {len(removed)} removed"
    return "\n".join([*lines, f"baseline updated, {len(new.values)} cases: {counts}"])


def update_junit(update: BaselineUpdate) -> list[JUnitCase]:
    outcome = JUnitCase(name="update", failure=_SHELL.spell(update.refusal) or None)
    return [*verification_junit(update.verification), outcome]


def _first(lines: list[str]) -> list[str]:
    more = len(lines) - _SHOWN
    return lines[:_SHOWN] + ([f"and {more} more; --json lists them all"] if more > 0 else [])


def _cause(comparison: CaseComparison) -> str:
    return _SHELL.spell(comparison.cause or Message())


def _input(comparison: CaseComparison) -> str:
    case = comparison.answer.case if isinstance(comparison.answer, Broke) else comparison.case
    return _SHELL.input(case, comparison.contract)


def _repeat(run: Regression, baseline_path: Path | None) -> str:
    baseline = [Setting("baseline", str(baseline_path))] if baseline_path else []
    settings = _SHELL.spell(Message(*run.kernel.settings, *baseline))
    return f"repeat: qaoa-audit regress {settings}".rstrip()


def _describe_errors(answered: list[CaseComparison]) -> str:
    exact = [c for c in answered if not (c.recorded.extra and c.recorded.extra.is_approximate)]
    worst = max(m.error for each in exact or answered for m in each.measurements)
    if not answered[0].is_held_to_its_past:
        return f"worst error {worst:.1e}; the tolerance is {answered[0].contract.tolerance:g}"
    return (
        f"worst error {worst:.1e}; an error may reach {ALLOWED_ERROR_GROWTH} times "
        f"the recorded one, or {ROUNDING_FLOOR:.0e}"
    )


def _describe_speed(speed: SpeedComparison, run: Regression) -> str:
    text = (
        f"speed at {speed.recorded.case.label}: {speed.ratio:g} calibration loops, "
        f"{speed.slowdown:.2f} times the baseline's"
    )
    if not speed.slower:
        return text
    severity = "FAILED" if run.fail_on_slow else "warning"
    return f"{severity}: {text}; slower than the allowed {ALLOWED_SLOWDOWN:g} times"


def _movement(change: BaselineChange) -> float:
    return abs(change.old.nu - change.new.nu) if change.old and change.new else 0.0


def _describe_change(change: BaselineChange) -> str:
    old, new = change.old, change.new
    label = next(value.label for value in (old, new) if value)
    if old and new:
        return f"{label}: {old.nu!r} → {new.nu!r}, error {old.error:.1e} → {new.error:.1e}"
    return f"{label}: {'removed' if old else 'added'}"
