"""Whether a column cuts its values off. Only its numbers can show that."""

from collections.abc import Sequence
from enum import Enum, auto

from harness.audit.computing import Computed, compute
from harness.audit.margins import NEGLIGIBLE_ERROR
from harness.audit.scheduling import Scheduler
from harness.model.audit_settings import AuditSettings

_ROUNDED_UP = 0.05  # of the last place: a peak may lie this much above our value for it
_MOST_ROUNDED_UP = 8  # rows whose angles' rounding is worked out only to rule out truncation


class Truncation(Enum):
    """Whether a column's values are cut off, and not rounded."""

    NO = auto()
    PERHAPS = auto()
    YES = auto()


def truncation(
    rows: Sequence[Computed], settings: AuditSettings, scheduler: Scheduler
) -> Truncation:
    """A column truncates if several rows need that, and hardly any was rounded up."""
    needing = [row for row in rows if _needs_truncation(row)]
    if not needing:
        return Truncation.NO
    # A row that seems rounded up may only have rounded angles.
    suspects = sorted((row.claim for row in rows if _seems_rounded_up(row)), key=lambda c: c.p)
    again = compute(
        dict(enumerate(suspects[:_MOST_ROUNDED_UP])), settings, scheduler, always_reach=True
    )
    rounded_up = sum(isinstance(row, Computed) and _seems_rounded_up(row) for row in again.values())
    if 4 * rounded_up * (1 + len(suspects) // (_MOST_ROUNDED_UP + 1)) > len(needing):
        return Truncation.NO
    clear = sum(
        cut_off(row) < row.claim.value.unit + row.claim.slope * row.reach.at_least
        for row in needing
        if row.claim.value
    )
    return Truncation.YES if clear > 1 else Truncation.PERHAPS


def cut_off(row: Computed) -> float:
    """What truncation would have dropped."""
    assert row.claim.value
    return (row.ours - row.claim.value.value) * (-1 if row.ours < 0 else 1)


def _needs_truncation(row: Computed) -> bool:
    if not (value := row.claim.value) or row.error > NEGLIGIBLE_ERROR * value.unit:
        return False
    lowest = value.unit / 2 + value.error + row.claim.slope * row.reach.at_least
    return lowest < cut_off(row) < value.shown_unit + row.claim.slope * row.reach.if_cut_off


def _seems_rounded_up(row: Computed) -> bool:
    if not (value := row.claim.value) or row.error > NEGLIGIBLE_ERROR * value.unit:
        return False
    above = -cut_off(row) - row.claim.slope * (row.reach.if_cut_off + row.shortfall)
    return _ROUNDED_UP * value.unit < above <= value.unit / 2
