"""From a computed value to a verdict. Everything here is in the units of the file's value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from harness.audit.computation import ERROR_MARGIN
from harness.audit.precision import MOST_PLACES, Precision

_NEGLIGIBLE_ERROR = 0.1  # of the last place: our error may tip a row to "confirmed" only below it
_ROUNDED_UP = 0.05  # of the last place: rounded angles may lower a peak by this much


class Verdict(StrEnum):
    REFUTED = "refuted"
    UNREADABLE = "unreadable"
    INCONCLUSIVE = "inconclusive"
    APPROXIMATE = "approximate"
    CONFIRMED = "confirmed"
    SKIPPED = "skipped"


class Truncation(StrEnum):
    NO = "no"
    PERHAPS = "perhaps"
    YES = "yes"


@dataclass(frozen=True)
class Comparison:
    claimed: float
    computed: float
    error: float
    precision: Precision
    angles_at_least: float = 0.0  # how far their rounding can move the value towards the claim
    angles_at_most: float = 0.0

    @property
    def cut_off(self) -> float:
        """What truncation would have dropped, in steps of the last place."""
        dropped = math.copysign(1.0, self.computed) * (self.computed - self.claimed)
        return dropped / self.precision.unit


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    reason: str
    allowed: float
    digits: int
    search: str | None = None  # for a row with no angles: reached, exceeded or not reached


def truncation(comparisons: Sequence[Comparison]) -> Truncation:
    """A table truncates if several rows need that, and hardly any was rounded up."""
    cuts = [
        row.cut_off for row in comparisons if row.error <= _NEGLIGIBLE_ERROR * row.precision.unit
    ]
    needing = sum(0.5 < cut < 1 for cut in cuts)
    rounded_up = sum(-0.5 <= cut < -_ROUNDED_UP for cut in cuts)
    if not needing or 4 * rounded_up > needing:
        return Truncation.NO
    return Truncation.YES if needing > 1 else Truncation.PERHAPS


def value_allowance(row: Comparison, truncates: Truncation) -> float:
    return row.precision.unit * (1 if truncates is Truncation.YES and row.cut_off > 0 else 0.5)


def judge(row: Comparison, *, tolerance: float, truncates: Truncation) -> Judgement:
    precision, miss = row.precision, abs(row.claimed - row.computed)
    digits = max(0, min(precision.places, _places_within(miss + row.error)))
    hold = f"{digits} decimal{' holds' if digits == 1 else 's hold'}"
    printed = value_allowance(row, truncates)
    benefit = row.error if row.error <= _NEGLIGIBLE_ERROR * precision.unit else -row.error
    if miss <= printed + benefit:
        return Judgement(Verdict.CONFIRMED, "", printed + max(benefit, 0), precision.places)

    # Coarse angles may be exact, so their rounding can spare a row but cannot vouch for it.
    vouches = not precision.coarse_angles or row.angles_at_most <= precision.unit
    granted = printed + (row.angles_at_least if vouches else 0.0)
    if miss <= granted + benefit:
        reason = f"within the rounding of the angles; {hold} at the printed ones"
        return Judgement(Verdict.CONFIRMED, reason, granted + max(benefit, 0), digits)
    if miss + row.error <= granted + tolerance:
        return Judgement(Verdict.APPROXIMATE, hold, granted, digits)

    allowed = printed + row.angles_at_most
    beyond = miss - tolerance - ERROR_MARGIN * row.error
    if beyond <= granted:
        doubt = f"our own error, about {row.error:.0e}, is too large to decide"
    elif beyond <= allowed and not vouches:
        doubt = "fails at the printed angles, which may be exact or may be coarsely rounded"
    elif beyond <= allowed:
        doubt = "rounded angles may explain it; a larger --row-seconds or --max-memory may decide"
    elif beyond <= precision.shown_unit / 2 + row.angles_at_most:
        doubt = "holds to the digits shown, but not if trailing zeros were stripped"
    elif (
        truncates is Truncation.PERHAPS
        and row.cut_off > 0
        and beyond <= precision.unit + row.angles_at_most
    ):
        doubt = "holds only if the table truncates, which no other row shows"
    else:
        return Judgement(Verdict.REFUTED, hold, allowed + row.error, digits)
    return Judgement(Verdict.INCONCLUSIVE, f"{hold}; {doubt}", allowed + row.error, digits)


def _places_within(miss: float) -> int:
    """
    >>> _places_within(3.4e-4), _places_within(6e-4)
    (3, 2)
    """
    return math.floor(-math.log10(min(2 * miss, 1.0))) if miss else MOST_PLACES
