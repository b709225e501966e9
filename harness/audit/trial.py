"""Trying many readings on a few rows, and keeping the score."""

import math
from dataclasses import dataclass, field
from tempfile import TemporaryDirectory

import iterations
from harness.audit.choices import AngleOrder, Choices, DegreeMeans
from harness.audit.family import named_quantity
from harness.audit.precision import Precision
from harness.audit.readings import Angles, Reading
from harness.compute.methods import Method
from harness.compute.optimality import Search, best_angles, search_seconds
from harness.model.case import Case, Problem
from harness.tables.claims import Claim, Table

SAMPLE_ROWS = 16
_CHEAP_SECONDS = 0.003  # for one value: such a row is always tried under the whole family
_PATIENCE_SECONDS = 1.0  # on a dearer row, after some reading has fitted it
# A wrong convention misses by percents, and an approximate method by far less than this share.
_NEAR = 5e-4
_ROUGH_ACCURACY = 1e-4  # enough to see that
_BOSON_OVERRUN = 10  # times the forecast: the large angles of a wrong reading are slow
_TYPICAL_SLOPE = 0.5  # of ν in one angle, away from an optimum
_WIDEST_SLACK = 0.01  # in ν: however coarse the angles, a wider window would fit anything
_NEGATIVE_ODDNESS = 1.5  # tables list good angles, so ν < 0 is odder than one flipped sign
_NO_ANGLES = Angles((), (), ())  # such a row is held against the best value that we find

Sample = tuple[Claim, Precision]


@dataclass
class Candidate:
    reading: Reading
    oddness: float
    near: int = 0
    close: int = 0  # rows that fit to their digits
    holding: int = 0  # rows that may do so, given the rounding of their angles
    negative: int = 0
    misses: list[float] = field(default_factory=list)

    @property
    def score(self) -> tuple[int, int]:
        return self.near, self.close

    @property
    def rank(self) -> tuple[int, int, float]:
        odd_sign = _NEGATIVE_ODDNESS * (2 * self.negative > self.near)
        return -self.near, -self.close, self.oddness + odd_sign


def _prefers_boson(exact_seconds: float, boson_seconds: float) -> bool:
    return exact_seconds > max(boson_seconds, _PATIENCE_SECONDS)


class Trial:
    def __init__(self, candidates: list[Candidate], choices: Choices) -> None:
        self.candidates = candidates
        self._choices = choices
        self._tried = 0
        self._seconds_left = 2 * choices.row_seconds

    @property
    def convinced(self) -> bool:
        best = self.candidates[0]
        enough = best.near >= 2 and (2 * best.near >= self._tried or best.close >= 3)
        # At an optimum, slightly wrong angles (√(D+1) for √D) come near on every row.
        return enough and best.holding > 0

    def run(self, rows: list[Sample]) -> None:
        """A spread of shallow rows; then the first of each kind, if it tells the leaders apart."""
        depth = max(3, rows[min(SAMPLE_ROWS, len(rows)) - 1][0].p)
        shallow = [row for row in rows if row[0].p <= depth]
        sample = shallow[:: math.ceil(len(shallow) / (1.5 * SAMPLE_ROWS))]
        for row in sample:
            enough = self.convinced and self.candidates[0].near >= min(self._tried, 4)
            if not enough or self._seconds(row) <= _CHEAP_SECONDS or self._tells_apart(row):
                self._try(row)
        firsts = {(row[0].q, row[0].degree, row[0].keys): row for row in reversed(rows)}
        for row in sorted(firsts.values(), key=lambda row: row[0].p)[: 10 * SAMPLE_ROWS]:
            if self.convinced and row not in sample and self._tells_apart(row):
                self._try(row)

    def all_hold(self, rows: list[Sample]) -> bool:
        for count, row in enumerate(rows, start=1):
            self._try(row)
            self.candidates = [c for c in self.candidates if c.holding == count]
            if not self.candidates:
                return False
        return True

    def _case(self, reading: Reading, row: Sample) -> tuple[int, int | None, Angles, float, float]:
        """q, degree, angles, the claim as ν, and its last place in ν."""
        claim, precision = row
        assert claim.value
        q, degree = reading.problem(claim, self._choices)
        units = reading.units(q=q, degree=degree)
        angles = reading.angles(claim, precision, degree=degree) if claim.gamma else _NO_ANGLES
        claimed = units.nu(claim.value.value)
        if reading.convention.gamma_factor(degree) < 0:  # ν is odd in γ: share the evaluation
            angles = Angles(tuple(-g for g in angles.gamma), angles.beta, angles.rounding)
            claimed = -claimed
        return q, degree, angles, claimed, precision.shown_unit / abs(units.slope)

    def _seconds(self, row: Sample) -> float:
        try:
            q, degree = self.candidates[0].reading.problem(row[0], self._choices)
        except ValueError:
            return 0.0
        if not row[0].gamma:
            return search_seconds(Search(row[0].p, q, degree))
        exact = Method.PRODUCTION.seconds(row[0].p, Problem(q, degree))
        boson = Method.BOSON.seconds(row[0].p, Problem(q, degree), accuracy=_ROUGH_ACCURACY)
        return boson if _prefers_boson(exact, boson) else exact

    def _tells_apart(self, row: Sample) -> bool:
        cases = set()
        for candidate in self.candidates:
            if candidate.score == self.candidates[0].score:
                try:
                    q, degree, angles, claimed, _ = self._case(candidate.reading, row)
                except ValueError:
                    continue
                numbers = (claimed, *angles.gamma, *angles.beta)
                cases.add((q, degree, *(round(number, 9) for number in numbers)))
        return len(cases) > 1

    def _try(self, row: Sample) -> None:
        seconds = self._seconds(row)
        if seconds > min(self._seconds_left, self._choices.row_seconds):
            return
        known: dict[object, tuple[float, float]] = {}
        fitted = False
        leader = self.candidates[0].near if self.convinced else 0
        for candidate in self.candidates:
            if seconds > _CHEAP_SECONDS and candidate.near < leader - 2:
                break
            try:
                q, degree, angles, claimed, unit = self._case(candidate.reading, row)
            except ValueError:
                continue
            key = (q, degree, angles.gamma, angles.beta)
            if key not in known:
                impatient = fitted and len(known) * seconds > _PATIENCE_SECONDS
                if impatient or seconds > self._seconds_left:
                    continue
                self._seconds_left -= seconds
                known[key] = self._nu(
                    Case(angles.gamma, angles.beta, Problem(q, degree)), p=row[0].p
                )
            nu, error = known[key]
            miss = abs(nu - claimed)
            candidate.misses.append(miss if math.isfinite(miss) else math.inf)
            slack = min(_TYPICAL_SLOPE * sum(angles.rounding), _WIDEST_SLACK)
            window = unit + slack + min(error, _ROUGH_ACCURACY) + _NEAR * abs(claimed)
            if miss <= window < abs(claimed) / 2:  # most wrong readings give ν near 0
                fitted = True
                candidate.near += 1
                candidate.close += miss <= unit + self._choices.tolerance
                candidate.holding += miss <= unit + self._choices.tolerance + slack + error
                candidate.negative += (
                    claimed * candidate.reading.convention.gamma_factor(degree) < 0
                )
        self._tried += 1
        self.candidates.sort(key=lambda candidate: candidate.rank)

    def _nu(self, case: Case, *, p: int) -> tuple[float, float]:
        """The value and its error; NaN where this reading makes no sense."""
        if not case.gamma:
            # Were these saved, the rows would seem to reuse an earlier run.
            with TemporaryDirectory() as scratch, iterations.execution(store=scratch):
                optima = best_angles(Search(p, case.q, case.degree)).get("optima")
            return optima[-1]["nu"] if optima else math.nan, 0.0
        boson = Method.BOSON.seconds(case.p, case.problem, accuracy=_ROUGH_ACCURACY)
        try:
            if _prefers_boson(Method.PRODUCTION.seconds(case.p, case.problem), boson):
                seconds = _BOSON_OVERRUN * max(boson, _PATIENCE_SECONDS)
                value = Method.BOSON.evaluate(case, accuracy=_ROUGH_ACCURACY, seconds=seconds)
            elif Method.PRODUCTION.seconds(case.p, case.problem) <= self._choices.row_seconds:
                value = Method.PRODUCTION.evaluate(case)
            else:
                return math.nan, 0.0
        except (ValueError, NotImplementedError):
            return math.nan, 0.0
        return value.nu, value.error

    def evidence(self) -> str:
        best = self.candidates[0]
        others = [other.near for other in self.candidates if other.score != best.score]
        rest = f"; the next best of {len(self.candidates)} readings fits {max(others, default=0)}"
        return f"inferred: it fits {best.near} of the {self._tried} cheap rows tried{rest}"

    def doubt(self) -> str:
        near = self.candidates[0].near
        if not self._tried:
            return "no row is within the budget for trying conventions (see --row-seconds)"
        if not near:
            return f"none of {len(self.candidates)} readings fits any of {self._tried} rows tried"
        if near == 1:
            return f"one row (of {self._tried} tried) is all the evidence"
        if not self.candidates[0].holding:
            return f"the best reading comes near {near} of {self._tried} rows, but none holds"
        return f"the best reading fits only {near} of the {self._tried} rows tried"

    def fallback(self, table: Table) -> Reading:
        """With the angles pinned: the quantity that the column names, or else the nearest."""
        named = named_quantity(table)

        def distance(candidate: Candidate) -> tuple[object, ...]:
            reading = candidate.reading
            misses = sorted(candidate.misses) or [math.inf]
            return (
                reading.degree_means is not DegreeMeans.VERTEX,
                reading.angle_order is not AngleOrder.GAMMA_FIRST,
                named is not None and reading.quantity is not named,
                -candidate.near,
                round(misses[len(misses) // 2], 9),
                candidate.oddness,
            )

        return min(self.candidates, key=distance).reading
