"""Whether a table cuts its values off."""

from collections.abc import Sequence

from harness.audit.judge import NEGLIGIBLE_ERROR, Numbers, Truncation

_ROUNDED_UP = 0.05  # of the last place: a peak may lie this much above our value for it


def needs_truncation(row: Numbers) -> bool:
    unit = row.precision.unit
    is_exact = row.error <= NEGLIGIBLE_ERROR * unit
    lowest, highest = (
        unit / 2 + row.angles_at_least,
        row.precision.shown_unit + row.angles_if_cut_off,
    )
    return is_exact and lowest + row.stated_error < row.cut_off < highest


def seems_rounded_up(row: Numbers) -> bool:
    unit = row.precision.unit
    above = -row.cut_off - row.angles_if_cut_off
    return row.error <= NEGLIGIBLE_ERROR * unit and _ROUNDED_UP * unit < above <= unit / 2


def truncation(*, needing: Sequence[Numbers], rounded_up: Sequence[Numbers]) -> Truncation:
    """A table truncates if several rows need that, and hardly any was rounded up."""
    if not needing or 4 * len(rounded_up) > len(needing):
        return Truncation.NO
    clear = [row for row in needing if row.cut_off < row.precision.unit + row.angles_at_least]
    return Truncation.YES if len(clear) > 1 else Truncation.PERHAPS
