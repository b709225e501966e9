"""The second stage: what one row's numbers say by themselves, in the units of its value."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto

from harness.audit.computing import Computed
from harness.audit.margins import ERROR_MARGIN, NEGLIGIBLE_ERROR, STATED_ERRORS
from harness.audit.truncation import Truncation, cut_off
from harness.model.claims import MOST_PLACES, Claim, Stance
from harness.model.messages import Message, Setting, joined

_WIDEST_ERROR = 0.1  # of ν: within more, a value of another depth would hold too
_SAME_MAXIMUM = 1e-9  # between our search and the closed form
_ROW_SECONDS = Setting("row_seconds")


class Finding(Enum):
    """The last three say something only once other rows have vouched for the reading."""

    HOLDS = auto()
    NEARLY_HOLDS = auto()
    OPEN = auto()
    HOLDS_AS_BOUND = auto()
    BEATS_BEST_KNOWN = auto()
    MISSES = auto()

    @property
    def agrees(self) -> bool:
        return self in (Finding.HOLDS, Finding.NEARLY_HOLDS)


class SearchOutcome(StrEnum):
    """How the best angles that we know stand to a value that gives none."""

    REACHED = "reached"
    EXCEEDED = "exceeded"
    NOT_REACHED = "not reached"


@dataclass(frozen=True)
class Weighed:
    """A finding, with its reason and what it rests on."""

    row: Computed
    finding: Finding
    reason: Message
    difference: float  # claimed minus ours
    allowed: float
    digits: int
    search: SearchOutcome | None = None


Weigher = Callable[[Mapping[int, Claim]], Mapping[int, Weighed]]


def weigh(row: Computed, *, tolerance: float, truncation: Truncation) -> Weighed:
    """For a claim that has a value."""
    weighed = _against_our_value(row, row.claim.scaled(tolerance), truncation)
    is_clear = -weighed.difference > ERROR_MARGIN * row.error
    if weighed.finding is Finding.OPEN and is_clear and _is_true_bound(weighed):
        weighed = replace(weighed, finding=Finding.MISSES, reason=Message())  # it needs no excuse
    if not row.claim.angles:
        return _against_search(weighed)
    if weighed.finding is Finding.MISSES and _is_true_bound(weighed):
        said = joined(weighed.reason, "it holds as a lower bound")
        return replace(weighed, finding=Finding.HOLDS_AS_BOUND, reason=said)
    return weighed


def beaten_optima(weighed: Mapping[int, Weighed], weigh_more: Weigher) -> dict[int, Weighed]:
    """Rows that hold at their own angles, but are claimed as optima and fall short of ours."""
    alone = {
        number: replace(row.row.claim, angles=None)
        for number, row in weighed.items()
        if row.finding.agrees and row.row.claim.angles and row.row.claim.stance is Stance.OPTIMUM
    }
    again = weigh_more(alone).items()
    return {number: row for number, row in again if row.finding is Finding.MISSES}


def _is_true_bound(weighed: Weighed) -> bool:
    return weighed.row.claim.stance is Stance.LOWER_BOUND and weighed.difference < 0


def _left_open(weighed: Weighed, why: str) -> Weighed:
    return replace(weighed, finding=Finding.OPEN, reason=joined(weighed.reason, why))


def _against_our_value(row: Computed, tolerance: float, truncation: Truncation) -> Weighed:
    claim, value = row.claim, row.claim.value
    assert value
    at_least, at_most, if_cut_off = (claim.slope * move for move in vars(row.reach).values())
    difference = value.value - row.ours
    miss = abs(difference)
    digits = max(0, min(value.places, _places_within(miss + row.error)))
    hold = f"{digits} decimal{' holds' if digits == 1 else 's hold'}"

    def found(finding: Finding, reason: str, allowed: float) -> Weighed:
        return Weighed(row, finding, Message(reason), difference, allowed, digits)

    may_be_cut = cut_off(row) > 0 and truncation is not Truncation.NO
    printed = value.unit * (1 if may_be_cut and truncation is Truncation.YES else 0.5)
    benefit = row.error if row.error <= NEGLIGIBLE_ERROR * value.unit else -row.error
    if miss <= printed + benefit:
        return replace(found(Finding.HOLDS, "", printed + max(benefit, 0)), digits=value.places)

    # Coarse angles may be exact, so their rounding can spare a row but cannot vouch for it.
    vouches = not (claim.angles and claim.angles.coarse) or at_most <= value.unit
    is_telling = value.error <= _WIDEST_ERROR * claim.slope * abs(row.value.nu)
    granted = printed + value.error * is_telling + (at_least if vouches else 0.0)
    if miss <= granted + benefit:
        said = f"within the rounding of the angles; {hold} at the printed ones"
        if value.error and is_telling and miss <= printed + value.error + benefit:
            said = f"within its stated error; {hold}"
        return found(Finding.HOLDS, said, granted + max(benefit, 0))
    if miss + row.error <= granted + tolerance:
        return found(Finding.NEARLY_HOLDS, hold, granted)

    allowed = printed + value.error + at_most
    widest = max(printed, value.shown_unit * (1 if may_be_cut else 0.5))
    # Each excuse, with the largest miss that it and those before it could explain.
    excuses: list[tuple[float, str]] = [
        (granted, f"our own error, about {row.error:.0e}, is too large to decide"),
        ((printed + value.error) * (not is_telling), "its stated error is too wide to confirm it"),
        (
            allowed,
            Message("rounded angles may explain it; a larger ", _ROW_SECONDS, " may decide")
            if vouches
            else "fails at the printed angles, which may be exact or may be coarsely rounded",
        ),
        (
            value.shown_unit / 2 + at_most,
            "holds to fewer digits, which is enough unless they stand for final zeros",
        ),
        (widest + at_most, "holds only if the table truncates, which no other row shows"),
        (widest + if_cut_off, "holds only if the angles were cut off, and not rounded"),
        (
            widest + if_cut_off + STATED_ERRORS * value.error,
            "misses by more than its stated error, but by less than three times that",
        ),
    ]
    beyond = miss - tolerance - ERROR_MARGIN * row.error
    misses = found(Finding.MISSES, hold, allowed + row.error)
    return next((_left_open(misses, why) for most, why in excuses if beyond <= most), misses)


def _against_search(weighed: Weighed) -> Weighed:
    """A local search proves that a value can be reached, never that it cannot."""
    claim, ours = weighed.row.claim, weighed.row.value.nu
    why: str
    finding, is_rough = weighed.finding, weighed.row.shortfall > 0
    search = SearchOutcome.EXCEEDED if ours > claim.nu else SearchOutcome.NOT_REACHED
    if finding is not Finding.MISSES:
        search, why = SearchOutcome.REACHED if finding.agrees else search, weighed.reason
        at_best = claim.slope * (ours + weighed.row.shortfall - claim.nu)
        may_be_beaten = is_rough and at_best > weighed.allowed
        if finding.agrees and may_be_beaten and claim.stance is Stance.OPTIMUM:
            finding = Finding.OPEN
            why = Message("only a search can tell the optimum so finely; raise ", _ROW_SECONDS)
    elif search is SearchOutcome.NOT_REACHED:
        if claim.stance is Stance.LOWER_BOUND and weighed.difference < 0:
            finding, why = Finding.OPEN, "a local search cannot prove a bound on a minimum"
        elif _is_global_maximum(claim, ours):
            why = "no angles reach it, as at p=1 ours is the global maximum"
        else:
            finding, why = Finding.BEATS_BEST_KNOWN, "a local search refutes nothing"
    elif claim.stance is Stance.OPTIMUM:
        why = "it is claimed to be optimal"
    elif _is_true_bound(weighed):
        finding, why = Finding.HOLDS_AS_BOUND, "it holds as a lower bound"
    else:
        finding, why = Finding.OPEN, "it can be attained, but is not the optimum"
    ours_is = "the atlas's angles, which are not converged" if is_rough else "our search"
    reason = Message(f"{search} by {ours_is}", ": " * bool(why), why)
    return replace(weighed, finding=finding, reason=reason, search=search)


def _is_global_maximum(claim: Claim, nu: float) -> bool:
    known = claim.problem.maximum_at_depth_one() if claim.p == 1 else None
    return known is not None and abs(nu - known) < _SAME_MAXIMUM


def _places_within(miss: float) -> int:
    """
    >>> _places_within(3.4e-4), _places_within(6e-4)
    (3, 2)
    """
    return math.floor(-math.log10(min(2 * miss, 1.0))) if miss else MOST_PLACES
