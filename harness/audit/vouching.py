"""The third stage: rows vouch only for what they have tested.

A row that agrees to its digits speaks for itself. Any other finding rests on the reading being
right for that very row, so the user must have stated it, or the rows that hold must bear it out.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from harness.audit.weighing import Finding, Weighed, Weigher
from harness.model.chance import digits_of_evidence
from harness.model.claims import Claim, ClaimSet, Doubt, DoubtAbout, Stated, Trait
from harness.model.messages import Message

_VOUCHING_DIGITS = 4.0  # of evidence from the rows that hold
_TELLING_NU = 0.02  # under this, most problems and readings agree


class Gap(Enum):
    """What the rows that hold leave untested."""

    SUPPORT = auto()  # too few hold, or all at one depth
    MEANING = auto()  # the row may claim something else
    PROBLEM = auto()  # its k or degree may mean something else, so our value says nothing


@dataclass(frozen=True)
class Objection:
    """Why a row's finding cannot become its verdict, and what would settle it."""

    gap: Gap
    reason: Message


def vouch(
    claims: ClaimSet, weighed: Mapping[int, Weighed], weigh_more: Weigher
) -> dict[int, Objection]:
    """The objection to each row that has one. `weigh_more` serves rivals and unselected rows."""
    doubtful = {number: row for number, row in weighed.items() if not row.finding.agrees}
    if not doubtful:
        return {}
    rows = [*weighed.values(), *weigh_more(dict(enumerate(claims.vouchers))).values()]
    holders = _Holders(claims, rows)
    blocks = set(_in_blocks(doubtful, holders))
    found = {n: next(holders.objections(row, n in blocks), None) for n, row in doubtful.items()}
    objections = {number: objection for number, objection in found.items() if objection}
    for rival in claims.rivals:
        accused = {
            number: rival.claims[number]
            for number, row in doubtful.items()
            if number in rival.claims and number not in objections
            if row.finding is not Finding.OPEN
        }
        for number, row in weigh_more(accused).items():
            if row.finding.agrees:
                said = Message("it holds ", rival.description)
                objections[number] = Objection(Gap.MEANING, said)
    return objections


def _in_blocks(doubtful: Mapping[int, Weighed], holders: "_Holders") -> Iterator[int]:
    """Rows that go through the depths again, and all miss, are a table within the table."""
    for number, row in doubtful.items():
        after = doubtful.get(number + 1)
        is_run = after and after.row.claim.p > row.row.claim.p
        if after and is_run and holders.repeats(row.row.claim) and holders.repeats(after.row.claim):
            yield number
            while (number := number + 1) in doubtful:
                yield number


class _Holders:
    """What the rows of one column that hold have tested."""

    def __init__(self, claims: ClaimSet, rows: Sequence[Weighed]) -> None:
        self._claims = claims
        holding = [r for r in rows if r.finding.agrees and abs(r.row.claim.nu) > _TELLING_NU]
        self._holding = [row.row.claim for row in holding]
        self._contents: dict[str, set[str]] = defaultdict(set)
        self._deepest: dict[Doubt, int] = {}
        self._places = {(claim.problem, claim.p) for claim in self._holding}
        self._cases = {row.row.case for row in holding}
        for claim in self._holding:
            for trait in *_problem_traits(claim), _depth_trait(claim), *claim.traits:
                self._contents[trait.label].add(trait.content)
            for doubt in claim.doubts:
                self._deepest[doubt] = max(claim.p, self._deepest.get(doubt, 0))
        digits = {  # a repeated row is no further evidence
            row.row.case: digits_of_evidence(
                max(abs(row.difference), row.allowed) / row.row.claim.slope
            )
            for row in holding
        }
        are_many = len(digits) > 2 or (len(digits) == 2 and len(rows) <= 4)
        self._are_enough = are_many and sum(digits.values()) >= _VOUCHING_DIGITS

    def repeats(self, claim: Claim) -> bool:
        """Whether a row of its problem and depth holds."""
        return (claim.problem, claim.p) in self._places

    def objections(self, row: Weighed, is_in_block: bool) -> Iterator[Objection]:
        """The gravest first."""
        claim, stated = row.row.claim, self._claims.stated
        doubts = [doubt for doubt in claim.doubts if self._stands(doubt, row)]
        for doubt in doubts:
            if doubt.about is DoubtAbout.CELLS:
                yield Objection(Gap.MEANING, Message(doubt.reason))
        is_bound_at_angles = row.finding is Finding.HOLDS_AS_BOUND and claim.angles
        if is_bound_at_angles and not self._claims.is_stance_stated:
            yield Objection(Gap.MEANING, Message("it is not the value at these angles"))
        if stated is Stated.ALL:
            return
        insist = Message("; to insist, give ", *self._claims.table.stating(claim.problem))
        is_guessed = stated is Stated.NOTHING
        lacks_support = is_guessed and not self._are_enough
        lacks_depth = is_guessed and self._is_untested(_depth_trait(claim))
        # A stated convention stands in for rows that hold, but cannot show that a k is our q.
        for trait in _problem_traits(claim) if self._holding else ():
            if (is_guessed or trait.label != "degree") and self._is_untested(trait):
                yield Objection(Gap.PROBLEM, Message(self._only_one(trait), insist))
        for doubt in doubts:
            yield Objection(Gap.MEANING, Message(doubt.reason, insist))
        if is_in_block:
            said = "it is one of several rows that repeat the depths, and may be of another problem"
            yield Objection(Gap.MEANING, Message(said, insist))
        is_twin = row.row.case in self._cases
        if untested := [t for t in claim.traits if self._is_untested(t, is_twin=is_twin)]:
            remedies = [trait.remedy for trait in untested if trait.remedy]
            advice = Message(
                "; if that does not matter, give ",
                *self._claims.table.selector,
                *dict.fromkeys(remedies),
            )
            is_all = len(remedies) == len(untested) and not (lacks_support or lacks_depth)
            said = f"{untested[0].label} sets it apart from the rows that hold"
            said = said if self._holding else f"{untested[0].label} may set another problem"
            yield Objection(Gap.MEANING, Message(said, advice if is_all else insist))
        if lacks_support:
            said = "too few rows hold to show what the table is about"
            yield Objection(Gap.SUPPORT, Message(said, insist))
        if lacks_depth:
            yield Objection(Gap.SUPPORT, Message(self._only_one(_depth_trait(claim)), insist))

    def _is_untested(self, trait: Trait, *, is_twin: bool = False) -> bool:
        """Rows that hold must share its content, or show that two others make no difference.

        The twin of a row that holds has its problem and angles, and another value. So the table
        itself says that some other cell matters, and only a measurement is above suspicion.
        """
        seen = self._contents[trait.label] or {""}
        is_measurement = trait.is_decimal and len(seen) == len(self._holding)
        is_suspect = len(seen - {""}) < 2 or (is_twin and not is_measurement)
        return trait.content not in seen and is_suspect

    def _only_one(self, trait: Trait) -> str:
        return f"only rows with {trait.label}={min(self._contents[trait.label], default='')} hold"

    def _stands(self, doubt: Doubt, row: Weighed) -> bool:
        """Small graphs agree with trees at first, so only a row as deep answers for the problem."""
        claim = row.row.claim
        if doubt.about is DoubtAbout.PROBLEM and self._deepest.get(doubt, 0) >= claim.p:
            return self.repeats(claim)  # as where a second problem begins
        if row.finding is Finding.HOLDS_AS_BOUND and not doubt.above:
            return False  # that it may be a lower bound is what it claims
        most = doubt.below if row.difference < 0 else doubt.above
        return most > 0 and abs(row.difference) - row.allowed <= most


def _problem_traits(claim: Claim) -> list[Trait]:
    return [Trait(setting.name, str(setting.value)) for setting in claim.problem.settings]


def _depth_trait(claim: Claim) -> Trait:
    return Trait("p", str(claim.p))
