"""Trying a whole family of readings on a few rows, and keeping the score."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from harness.model.case import Problem
from harness.model.errors import BadInput
from harness.reading.inference.family import PLAIN, Family
from harness.reading.inference.precision import Precision
from harness.reading.inference.readings import Reading
from harness.reading.inference.rough_values import ROUGH_ACCURACY, RoughValues
from harness.reading.tables.claims import Claim

Grid = NDArray[np.float64]  # by frame, reading of the angles and reading of the value
Mask = NDArray[np.bool_]

_PATIENCE_SECONDS = 1.0  # for the odd readings of one row
# A wrong convention misses by percents, and an approximate method by far less than this share.
_NEAR = 5e-4
_TYPICAL_SLOPE = 0.5  # of ν in one angle, away from an optimum
_WIDEST_SLACK = 0.01  # in ν: however coarse the angles, a wider window would fit anything
_SPREAD = 0.3  # of ν over wrong readings: a match within a tenth of it is one digit of evidence
_FINEST_MATCH = 1e-11
_DIGITS_PER_ODDNESS = 1.5
_ANY_FIT = 100.0  # puts a reading that fits some row before all that fit none
_NEGATIVE_ODDNESS = 1.5  # tables list good angles, so ν < 0 is odder than one flipped sign


def digits_of_evidence(miss: Grid | float) -> Grid:
    """How unlikely a match to within this much of ν is by chance, in powers of ten."""
    return np.asarray(np.log10(np.maximum(_SPREAD / (2 * np.maximum(miss, _FINEST_MATCH)), 1)))


@dataclass(frozen=True)
class Sample:
    """A row with a value, as evidence."""

    claim: Claim
    precision: Precision


@dataclass(frozen=True)
class RowFit:
    """How one row fares under each reading."""

    sample: Sample
    near: Mask
    holds: Mask  # it may do so, given the rounding of its angles
    close: Mask  # it does so to its digits
    digits: Grid  # of evidence; 0 unless it is near
    negative: Mask
    miss: Grid  # in ν; infinite where nothing was computed


@dataclass(frozen=True)
class Score:
    """How one reading fares on the rows tried."""

    reading: Reading
    oddness: float
    tried: int
    near: int
    holding: int
    close: int
    digits: float  # of evidence, less that for picking these rows among those tried


class Contest:
    """The reading with most digits of evidence wins, once each has paid for its oddness."""

    def __init__(self, family: Family, values: RoughValues, *, tolerance: float) -> None:
        self.family, self.fits = family, list[RowFit]()
        self._values, self._tolerance = values, tolerance
        self._parts = list(family.frames), list(family.angles), list(family.values)
        parts = (family.frames.values(), family.angles.values(), family.values.values())
        self.oddness: Grid = sum(np.ix_(*(np.array(list(odd)) for odd in parts)))  # type: ignore[assignment]
        self.alive: Mask = np.ones(self.oddness.shape, dtype=bool)

    def total(self, name: str) -> Grid:
        return sum((getattr(fit, name) for fit in self.fits), np.zeros(self.oddness.shape))

    def merit(self) -> Grid:
        is_negative = 2 * self.total("negative") > self.total("near")
        oddness = self.oddness + _NEGATIVE_ODDNESS * is_negative
        merit = self.total("digits") + self.total("holds") - _DIGITS_PER_ODDNESS * oddness
        return np.asarray(merit + _ANY_FIT * (self.total("near") > 0))

    def leader(self) -> tuple[int, ...]:
        merit = np.round(self.merit(), 6)
        return tuple(map(int, np.unravel_index(np.argmax(merit), merit.shape)))

    def reading(self, index: tuple[int, ...]) -> Reading:
        frames, angles, values = self._parts
        return Reading(frames[index[0]], angles[index[1]], values[index[2]])

    def score(self, index: tuple[int, ...] | None = None) -> Score:
        index = index or self.leader()
        near, holding, close = (
            sum(bool(getattr(fit, name)[index]) for fit in self.fits)
            for name in ("near", "holds", "close")
        )
        digits = sum(float(fit.digits[index]) for fit in self.fits)
        digits -= math.log10(math.comb(len(self.fits), near))
        return Score(
            self.reading(index),
            float(self.oddness[index]),
            len(self.fits),
            near,
            holding,
            close,
            digits,
        )

    def seconds(self, claim: Claim) -> float:
        """For one value of this row, under the leading reading."""
        try:
            problem = self.reading(self.leader()).frame.problem(claim)
        except BadInput:
            return 0.0
        return self._values.seconds(claim.p, problem, has_angles=bool(claim.gamma))

    def leaders_differ_on(self, claim: Claim) -> bool:
        near, close = self.total("near"), self.total("close")
        leader, seen = self.leader(), set()
        for index in np.argwhere(self.alive & (near >= near[leader]) & (close >= close[leader]))[
            :200
        ]:
            reading = self.reading(tuple(index))
            with suppress(BadInput):
                problem = reading.frame.problem(claim)
                case, units = reading.angles.case(claim, problem), reading.value.units(problem)
                numbers = (units.offset, units.slope, *case.gamma, *case.beta)
                seen.add((problem, *(round(abs(number), 9) for number in numbers)))
        return len(seen) > 1

    def add(self, sample: Sample) -> RowFit | None:
        """Try one row under the readings that are alive. None if nothing could be computed."""
        fit = self.fit(sample)
        if np.isinf(fit.miss).all():
            return None
        self.fits.append(fit)
        return fit

    def fit(self, sample: Sample) -> RowFit:
        claim, precision = sample.claim, sample.precision
        assert claim.value
        problems = [
            self._problem(frame_number, claim) for frame_number in range(len(self._parts[0]))
        ]
        offset, slope = self._units(problems)
        with np.errstate(all="ignore"):
            claimed = (claim.value.value - offset) / slope
            nu, slack, error = self._computed(sample, problems, self.alive & np.isfinite(claimed))
            miss = np.nan_to_num(np.abs(nu - claimed), nan=math.inf, posinf=math.inf)
            unit = (precision.shown_unit + claim.value.error) / np.abs(slope)
            enough = unit + self._tolerance / np.abs(slope)
            window = unit + slack + np.minimum(error, ROUGH_ACCURACY) + _NEAR * np.abs(claimed)
            near = (miss <= window) & (
                window < np.abs(claimed) / 2
            )  # most wrong readings give ν ≈ 0
            return RowFit(
                sample,
                near=near,
                holds=near & (miss <= enough + slack + error),
                close=near & (miss <= enough),
                digits=np.where(near, digits_of_evidence(np.maximum(miss, unit / 2)), 0.0),
                negative=near & (claimed < 0),
                miss=miss,
            )

    def _problem(self, frame_number: int, claim: Claim) -> Problem | None:
        if self.alive[frame_number].any():
            with suppress(BadInput):
                return self._parts[0][frame_number].problem(claim)
        return None

    def _units(self, problems: list[Problem | None]) -> tuple[Grid, Grid]:
        units = np.full((2, len(problems), 1, len(self._parts[2])), math.nan)
        for row, problem in enumerate(problems):
            for column, value in enumerate(self._parts[2] if problem else ()):
                with suppress(BadInput):
                    assert problem
                    found = value.units(problem)
                    units[:, row, 0, column] = found.offset, found.slope
        return units[0], units[1]

    def _computed(
        self, sample: Sample, problems: list[Problem | None], wanted: Mask
    ) -> tuple[Grid, Grid, Grid]:
        """ν, what the angles' rounding may do to it, and its error. The likeliest go first."""
        claim = sample.claim
        found = np.full((3, *wanted.shape[:2], 1), math.nan)
        merit = np.where(wanted, self.merit(), -math.inf).max(axis=2)
        # Until something fits, the likely readings are the usual ones.
        has_fit = self.total("near")[wanted].any()
        is_likely = merit >= merit.max() - 2 if has_fit else self.oddness.min(axis=2) < PLAIN
        start = self._values.spent
        for flat in np.argsort(-merit, axis=None, kind="stable")[: wanted.any(axis=2).sum()]:
            row, column = divmod(int(flat), merit.shape[1])
            problem, angles = problems[row], self._parts[1][column]
            is_late = self._values.spent - start > _PATIENCE_SECONDS
            if not problem or (is_late and not is_likely[row, column]):
                continue
            with suppress(BadInput):
                if claim.gamma:
                    nu, error = self._values.at(angles.case(claim, problem))
                    halves = angles.rounding(sample.precision.angle_rounding, claim, problem)
                else:
                    (nu, error), halves = self._values.best(claim.p, problem), ()
                found[:, row, column, 0] = (
                    nu,
                    min(_TYPICAL_SLOPE * sum(halves), _WIDEST_SLACK),
                    error,
                )
        return found[0], found[1], found[2]
