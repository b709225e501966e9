"""The one place where verdicts are given. Everything here is in the units of the table's value."""

import math
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto

from harness.model.messages import Message, Setting, joined
from harness.model.verdicts import Verdict
from harness.reading.inference.precision import MOST_PLACES, Precision

ERROR_MARGIN = 5.0  # an error estimate is no bound: accuse only this many estimates away
STATED_ERRORS = 3.0  # a stated error may be a standard deviation: accuse only this many away
NEGLIGIBLE_ERROR = 0.1  # of the last place: our error may tip a row to "confirmed" only below it


class Truncation(StrEnum):
    """Whether a table's values are cut off, and not rounded."""

    NO = "no"
    PERHAPS = "perhaps"
    YES = "yes"


class Obstacle(Enum):
    """Why a row's numbers are not weighed."""

    MALFORMED = auto()
    NOT_EXAMINED = auto()  # not selected, over budget, or with no value
    NO_READING = auto()


@dataclass(frozen=True)
class Numbers:
    """A claim beside our value."""

    claimed: float
    computed: float
    error: float  # ours
    precision: Precision
    stated_error: float = 0.0
    angles_at_least: float = 0.0  # how far their rounding can move the value towards the claim
    angles_at_most: float = 0.0
    angles_if_cut_off: float = 0.0

    @property
    def cut_off(self) -> float:
        """What truncation would have dropped."""
        return math.copysign(1.0, self.computed) * (self.computed - self.claimed)


@dataclass(frozen=True, kw_only=True)
class Hearing:
    """All that bears on one row's verdict."""

    obstacle: tuple[Obstacle, Message] | None = None
    numbers: Numbers | None = None
    tolerance: float = 0.0
    truncation: Truncation = Truncation.NO
    from_search: bool = False  # the row has no angles, and the value is the best that we found
    is_ceiling: bool = False  # and nothing can be higher
    is_beaten: bool = False  # our ν is above the claimed one
    stance: str | None = None
    bar: Message = field(default_factory=Message)  # why this row cannot be refuted
    hindrance: Message = field(default_factory=Message)  # what limited our work on it
    dissent: str = ""  # which of our methods disagree


@dataclass(frozen=True)
class Judgement:
    """A verdict, with its reason and what it rests on."""

    verdict: Verdict
    reason: Message
    allowed: float | None = None
    digits: int | None = None
    search: str | None = None  # for a row with no angles: reached, exceeded or not reached


_UNWEIGHED = {
    Obstacle.MALFORMED: Verdict.UNREADABLE,
    Obstacle.NOT_EXAMINED: Verdict.SKIPPED,
    Obstacle.NO_READING: Verdict.INCONCLUSIVE,
}


def judge(hearing: Hearing) -> Judgement:
    """The verdict on one row. Nothing else gives or changes one."""
    if hearing.obstacle:
        kind, reason = hearing.obstacle
        weighed = hearing.numbers and _weighed(hearing.numbers, hearing)
        return replace(
            weighed or Judgement(_UNWEIGHED[kind], reason), verdict=_UNWEIGHED[kind], reason=reason
        )
    assert hearing.numbers
    judgement = _weighed(hearing.numbers, hearing)
    if hearing.from_search:
        judgement = _against_search(judgement, hearing)
    elif judgement.verdict is Verdict.REFUTED and hearing.is_beaten and hearing.stance == "bound":
        return _doubted(
            judgement, "it holds as a lower bound, but is not the value at these angles"
        )
    if hearing.dissent:
        said = Message(f"our methods disagree ({hearing.dissent}): please report it")
        return replace(judgement, verdict=Verdict.INCONCLUSIVE, reason=said)
    if judgement.verdict is Verdict.REFUTED and hearing.bar:
        return _doubted(judgement, Message("not refuted, as ", hearing.bar))
    if not judgement.verdict.holds:
        return replace(judgement, reason=joined(judgement.reason, hearing.hindrance))
    return judgement


def judge_statement(*, examined: bool, certain: bool, holds: bool) -> Verdict:
    """For a sentence that rests on several rows."""
    if not examined:
        return Verdict.SKIPPED
    return Verdict.INCONCLUSIVE if not certain else Verdict.CONFIRMED if holds else Verdict.REFUTED


def _doubted(judgement: Judgement, why: str | Message) -> Judgement:
    return replace(judgement, verdict=Verdict.INCONCLUSIVE, reason=joined(judgement.reason, why))


def _weighed(row: Numbers, hearing: Hearing) -> Judgement:
    precision, miss = row.precision, abs(row.claimed - row.computed)
    digits = max(0, min(precision.places, _places_within(miss + row.error)))
    hold = f"{digits} decimal{' holds' if digits == 1 else 's hold'}"
    may_be_cut = row.cut_off > 0 and hearing.truncation is not Truncation.NO
    printed = precision.unit * (1 if may_be_cut and hearing.truncation is Truncation.YES else 0.5)
    benefit = row.error if row.error <= NEGLIGIBLE_ERROR * precision.unit else -row.error
    if miss <= printed + benefit:
        return Judgement(Verdict.CONFIRMED, Message(), printed + max(benefit, 0), precision.places)

    # Coarse angles may be exact, so their rounding can spare a row but cannot vouch for it.
    vouches = not precision.coarse_angles or row.angles_at_most <= precision.unit
    granted = printed + row.stated_error + (row.angles_at_least if vouches else 0.0)
    if miss <= granted + benefit:
        said = f"within the rounding of the angles; {hold} at the printed ones"
        if row.stated_error and miss <= printed + row.stated_error + benefit:
            said = f"within its stated error; {hold}"
        return Judgement(Verdict.CONFIRMED, Message(said), granted + max(benefit, 0), digits)
    if miss + row.error <= granted + hearing.tolerance:
        return Judgement(Verdict.APPROXIMATE, Message(hold), granted, digits)

    allowed = printed + row.stated_error + row.angles_at_most
    widest = max(printed, precision.shown_unit / 2)
    if may_be_cut:
        widest = max(widest, precision.shown_unit)
    # Each excuse, with the largest miss that it and those before it could explain.
    excuses: list[tuple[float, str | Message]] = [
        (granted, f"our own error, about {row.error:.0e}, is too large to decide"),
        (
            allowed,
            Message(
                "rounded angles may explain it; a larger ", Setting("row_seconds"), " may decide"
            )
            if vouches
            else "fails at the printed angles, which may be exact or may be coarsely rounded",
        ),
        (
            precision.shown_unit / 2 + row.angles_at_most,
            "holds to fewer digits, which is enough unless they stand for final zeros",
        ),
        (
            widest + row.angles_at_most,
            "holds only if the table truncates, which no other row shows",
        ),
        (widest + row.angles_if_cut_off, "holds only if the angles were cut off, and not rounded"),
        (
            widest + row.angles_if_cut_off + STATED_ERRORS * row.stated_error,
            "misses by more than its stated error, but by less than three times that",
        ),
    ]
    beyond = miss - hearing.tolerance - ERROR_MARGIN * row.error
    refuted = Judgement(Verdict.REFUTED, Message(hold), allowed + row.error, digits)
    return next((_doubted(refuted, why) for most, why in excuses if beyond <= most), refuted)


def _against_search(judgement: Judgement, hearing: Hearing) -> Judgement:
    """A local search proves that a value can be reached, never that it cannot."""
    verdict, why = judgement.verdict, judgement.reason
    search = "reached" if verdict.holds else "exceeded" if hearing.is_beaten else "not reached"
    if search == "not reached" and not hearing.is_ceiling:
        verdict, why = Verdict.INCONCLUSIVE, Message("a local search refutes nothing")
    elif verdict is not Verdict.REFUTED:
        pass
    elif search == "not reached":
        why = Message("no angles reach it, as at p=1 ours is the global maximum")
    elif hearing.stance == "optimum":
        why = Message("the table calls it optimal")
    elif hearing.stance == "bound":
        verdict, why = Verdict.CONFIRMED, Message("it holds as a lower bound")
    else:
        verdict, why = Verdict.INCONCLUSIVE, Message("it can be attained, but is not the optimum")
    reason = Message(f"{search} by our search", ": " * bool(why), why)
    return replace(judgement, verdict=verdict, reason=reason, search=search)


def _places_within(miss: float) -> int:
    """
    >>> _places_within(3.4e-4), _places_within(6e-4)
    (3, 2)
    """
    return math.floor(-math.log10(min(2 * miss, 1.0))) if miss else MOST_PLACES
