"""The JSON report of `regress`."""

from typing import Any

from harness.formats.baseline import value_json
from harness.formats.cases import case_json
from harness.formats.verification import reasons_json, text_or_null, verification_json
from harness.verification.regression.comparison import (
    ALLOWED_ERROR_GROWTH,
    ROUNDING_FLOOR,
    Regression,
)
from harness.verification.regression.updating import BaselineUpdate

_HEAD = {"format": "qaoa-audit-regression", "version": 1}


def regression_json(run: Regression) -> dict[str, Any]:
    return _HEAD | {
        "kernel": run.kernel.name,
        "status": int(run.status),
        "allowed_error_growth": ALLOWED_ERROR_GROWTH,
        "rounding_floor": ROUNDING_FLOOR,
        "cases": [
            case_json(each.case)
            | {
                "status": each.status.value,
                "nu": each.nu,
                "error": each.error,
                "allowed_error": each.allowed_error,
                "baseline": value_json(each.recorded),
                "cause": text_or_null(each.cause),
            }
            for each in run.comparisons
        ],
        "speed": [
            case_json(each.recorded.case)
            | {"ratio": each.ratio, "baseline_ratio": each.recorded.ratio, "slower": each.slower}
            for each in run.speeds
        ],
        "not_covered": reasons_json(run.not_covered),
        "undecided": text_or_null(run.why_undecided),
    }


def update_json(update: BaselineUpdate) -> dict[str, Any]:
    head = _HEAD | {"kernel": update.verification.kernel.name, "status": int(update.status)}
    if update.new is None:
        checks = verification_json(update.verification)["checks"]
        cause = update.refusal.with_flags()
        return head | {"updated": False, "cause": cause, "cases": [], "checks": checks}
    return head | {
        "updated": True,
        "cases": [case_json(value.case) | value_json(value) for value in update.new.values],
        "changes": [
            case_json(each.case)
            | {"old": each.old and value_json(each.old), "new": each.new and value_json(each.new)}
            for each in update.changes
        ],
    }
