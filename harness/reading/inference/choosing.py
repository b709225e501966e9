"""Choosing one table's reading. Stated facts come first, and fitting fills what they leave open."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from harness.model.audit_settings import AuditSettings
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting, joined
from harness.reading.inference import sampling
from harness.reading.inference.contest import Contest, Sample, Score
from harness.reading.inference.contradictions import Contradiction, Inquiry
from harness.reading.inference.family import PLAIN, Family, family, with_stated_convention
from harness.reading.inference.readings import Reading
from harness.reading.inference.rough_values import RoughValues
from harness.reading.tables.claims import ClaimTable

# Digits of evidence that settle a reading with no oddness; an odd one needs up to three more.
_SETTLING_DIGITS, _MOST_FOR_ODDNESS = 2.5, 3.0
_LEAST_DIGITS = 1.8  # for one row, where a header or another table says the same
_RIVAL_ODDNESS = 2.5
_GOOD_ANGLES = 0.97  # of the best value


@dataclass(frozen=True)
class Inference:
    """A table's reading, and how far it can be trusted."""

    reading: Reading
    evidence: Message
    settled: bool = False  # rows may be confirmed under it
    pinned: bool = False  # by the user or by a format of ours: rows may be refuted under it
    inferred: bool = True
    score: Score | None = None
    contradiction: Contradiction | None = None
    unselected_support: tuple[tuple[int, float], ...] = ()  # depth and digits of rows that hold
    obstacle: Message = field(default_factory=Message)  # why no reading makes sense of any row

    @property
    def is_borne_out(self) -> bool:
        """By the numbers, and not by a flag or a header alone."""
        return bool(self.settled and self.score and self.score.holding)


def infer(
    table: ClaimTable, samples: Sequence[Sample], settings: AuditSettings, *, alone: bool
) -> Inference:
    """`alone`: the table is its file's only one."""
    source = Message("given by the flags" if settings.convention else "stated by the file")
    settings = with_stated_convention(settings, table)
    stated, pinned = family(table, settings), settings.convention is not None
    values = RoughValues(row_seconds=settings.row_seconds)
    contest = Contest(stated, values, tolerance=settings.tolerance)
    plainest, obstacle = _plainest_usable(contest, samples)
    is_given = pinned and len(stated) == 1
    plain = Inference(plainest, source, pinned, pinned, not is_given, obstacle=obstacle)
    if not any(sample.claim.value for sample in samples):
        return plain if pinned else _of_angles_alone(plain, stated, samples, values, settings)
    if not (rows := sampling.evidence_rows(samples, stated, settings)):
        return replace(plain, evidence=source if is_given else Message("no row is selected"))
    tried = [row for row in rows if not is_given or contest.seconds(row.claim) < 0.1]
    contest = _contest(stated, tried, values, settings) if tried else contest
    score = contest.score()
    support = tuple(
        (fit.sample.claim.p, float(fit.digits[contest.leader()]))
        for fit in contest.fits
        if fit.close[contest.leader()]
        and not sampling.is_selected_under(score.reading.frame, fit.sample.claim, settings)
    )
    found = replace(plain, score=score, unselected_support=support)
    is_quantity_stated = bool(settings.quantity or table.facts.quantity)
    has_unnamed_keys = len({frame.outer_keys for frame in stated.frames}) > 1
    if _is_strong(score) or (is_quantity_stated and _is_plain_match(score)):
        found = replace(found, reading=score.reading, settled=True)
        found = found if is_given else replace(found, evidence=_evidence(contest, score))
    elif pinned and (score.near or not has_unnamed_keys):
        rest = Message(" in part; the rest is the plainest reading, since ", _doubt(score, stated))
        reading = score.reading if score.near else _nearest(contest, plainest)
        found = replace(
            found, reading=reading, evidence=source if is_given else Message(source, rest)
        )
    elif is_quantity_stated and not has_unnamed_keys and not rows[0].claim.gamma:
        said = Message("the quantity is stated, and there are no angles")
        found = replace(found, settled=True, evidence=said)
    else:
        reading = score.reading if score.near else plainest
        found = replace(found, reading=reading, settled=False, evidence=_doubt(score, stated))
    if obstacle:
        found = replace(found, settled=False, evidence=obstacle)
    if 2 * score.holding > score.tried:
        return found
    return _with(Inquiry(table, settings, stated, values).contradiction(rows, alone=alone), found)


def vouched_for(inference: Inference, siblings: Sequence[Inference]) -> Inference:
    """One row that holds is enough, if rows of other tables in the file hold just so."""
    score, reading = inference.score, inference.reading
    if inference.settled or inference.contradiction or not score or not score.holding:
        return inference
    support = sum(
        other.score.digits
        for other in siblings
        if other is not inference
        and other.score
        and other.score.holding
        and not other.contradiction
        if (other.reading.angles, other.reading.value) == (reading.angles, reading.value)
    )
    if (
        support
        and score.digits >= _LEAST_DIGITS
        and score.digits + support >= _settling_digits(score)
    ):
        said = Message("inferred: it fits a row, and another table of the file")
        return replace(inference, settled=True, evidence=said)
    return inference


def rival_readings(
    table: ClaimTable,
    settings: AuditSettings,
    *,
    chosen: Inference,
    holding: Sequence[Sample],
    failing: Sequence[Sample],
) -> list[Reading | None]:
    """For each failing row, a reading under which it holds, as the rows that hold still do."""
    settings = with_stated_convention(settings, table)
    stated, values = family(table, settings), RoughValues(row_seconds=settings.row_seconds)
    if len(stated) == 1 or not holding or not chosen.score:
        return [None] * len(failing)
    contest = Contest(stated, values, tolerance=settings.tolerance)
    contest.alive &= contest.oddness <= chosen.score.oddness + _RIVAL_ODDNESS
    for sample in sorted(holding, key=lambda sample: sample.claim.p):
        is_telling = not contest.fits or contest.leaders_differ_on(sample.claim)
        if is_telling and contest.seconds(sample.claim) < 0.1 and (fit := contest.add(sample)):
            contest.alive &= fit.holds if fit.holds.any() else True
    rivals: list[Reading | None] = []
    for sample in failing:
        rival = None
        if contest.fits and contest.leaders_differ_on(sample.claim):
            fits = contest.alive & contest.fit(sample).close
            for index in np.argwhere(fits)[np.argsort(contest.oddness[fits], kind="stable")][:1]:
                rival = contest.reading(tuple(index))
        rivals.append(None if rival == chosen.reading else rival)
    return rivals


def _contest(
    stated: Family, rows: list[Sample], values: RoughValues, settings: AuditSettings
) -> Contest:
    """If one of the usual conventions fits every row to its digits, no odd one can do better."""
    for candidates in stated.with_usual_angles(), stated:
        contest = Contest(candidates, values, tolerance=settings.tolerance)
        sampling.run(contest, rows, settings)
        score = contest.score()
        if len(candidates) == len(stated) or (
            score.close == score.tried > 0 and score.oddness < PLAIN
        ):
            break
    return contest


def _plainest_usable(contest: Contest, samples: Sequence[Sample]) -> tuple[Reading, Message]:
    """A fraction, say, needs a finite degree. The message says why no reading makes any sense."""
    first: tuple[Reading, Message] | None = None
    claims = list({(s.claim.q, s.claim.degree, s.claim.keys): s.claim for s in samples}.values())
    for flat in np.argsort(contest.oddness, axis=None, kind="stable")[:200]:
        reading = contest.reading(tuple(np.unravel_index(flat, contest.oddness.shape)))
        for claim in claims[:16]:
            try:
                problem = reading.frame.problem(claim)
                reading.angles.convention.gamma_factor(problem.degree)
                reading.value.units(problem)
            except BadInput as error:
                first = first or (reading, error.message)
            else:
                return reading, Message()
    return first or (contest.reading(contest.leader()), Message())


def _nearest(contest: Contest, plainest: Reading) -> Reading:
    """With the angles pinned and nothing fitting: the quantity that comes closest."""
    if not contest.fits:
        return plainest
    misses = np.median([fit.miss for fit in contest.fits], axis=0)
    frame, angles = (
        list(contest.family.frames).index(plainest.frame),
        list(contest.family.angles).index(plainest.angles),
    )
    usual = np.where(contest.oddness[frame, angles] < PLAIN, misses[frame, angles], np.inf)
    return (
        plainest if np.isinf(usual).all() else contest.reading((frame, angles, int(usual.argmin())))
    )


def _is_strong(score: Score) -> bool:
    # At an optimum, slightly wrong angles come near on every row; so some must hold.
    enough_rows = score.holding >= 2 or (score.holding == 1 and sampling.fits_most(score))
    return enough_rows and score.digits >= _settling_digits(score)


def _settling_digits(score: Score) -> float:
    return _SETTLING_DIGITS + min(score.oddness, _MOST_FOR_ODDNESS)


def _is_plain_match(score: Score) -> bool:
    return score.holding > 0 and score.oddness < PLAIN and score.digits >= _LEAST_DIGITS


def _with(contradiction: Contradiction | None, found: Inference) -> Inference:
    """Rows are refuted in spite of a contradiction only if the user gave the fact that it is of."""
    if contradiction is None:
        return found
    if found.pinned and contradiction.of_flags:
        return replace(found, contradiction=contradiction)
    advice = contradiction.advice and Message("the rows would fit with ", *contradiction.advice)
    said = joined(contradiction.cause, advice or "")
    return replace(found, settled=False, contradiction=contradiction, evidence=said)


def _evidence(contest: Contest, score: Score) -> Message:
    near = contest.total("near")
    others = near[(near != score.near) | (contest.total("close") != score.close)]
    return Message(
        f"inferred: it fits {score.near} of the {score.tried} cheap rows tried",
        f"; the next best of {near.size} readings fits {others.max():.0f}" if others.size else "",
    )


def _doubt(score: Score, stated: Family) -> Message:
    if not score.tried:
        return Message(
            "no row is within the budget for trying conventions: raise ", Setting("row_seconds")
        )
    if not score.near:
        return Message(f"none of {len(stated)} readings fits any of {score.tried} rows tried")
    if score.near == 1:
        return Message(f"one row (of {score.tried} tried) is all the evidence")
    if not score.holding:
        return Message(
            f"the best reading comes near {score.near} of {score.tried} rows, but none holds"
        )
    return Message(f"the best reading fits {score.near} of {score.tried} rows, which may be chance")


def _of_angles_alone(
    plain: Inference,
    stated: Family,
    samples: Sequence[Sample],
    values: RoughValues,
    settings: AuditSettings,
) -> Inference:
    """No value can confirm a reading. But angles are published for being good, in some reading."""
    frame = plain.reading.frame
    claims = [
        s.claim
        for s in samples
        if s.claim.p <= 4 and sampling.is_selected_under(frame, s.claim, settings)
    ]
    if claims:
        claim = max(claims[:8], key=lambda claim: claim.p)
        for angles in sorted(stated.angles, key=stated.angles.__getitem__)[:40]:
            with suppress(BadInput):
                problem = frame.problem(claim)
                nu, best = (
                    values.at(angles.case(claim, problem))[0],
                    values.best(claim.p, problem)[0],
                )
                if nu >= _GOOD_ANGLES * best:
                    said = Message(
                        "a guess, as there are no values: so read, the angles are near the best"
                    )
                    return replace(
                        plain, reading=replace(plain.reading, angles=angles), evidence=said
                    )
    return replace(plain, evidence=Message("the default, as there are no values to test one on"))
