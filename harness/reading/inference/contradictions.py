"""Why a whole table misses: the numbers may fit, but only against something that was stated."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

from harness.model.audit_settings import AuditSettings
from harness.model.case import Problem
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting, joined
from harness.model.quantities import DegreeMeans, Quantity
from harness.reading.inference.contest import Contest, Sample, Score
from harness.reading.inference.family import Family, family
from harness.reading.inference.ratios import Ratios, common_factors
from harness.reading.inference.readings import Frame, Reading, ValueReading, checked_problem
from harness.reading.inference.rough_values import RoughValues
from harness.reading.tables.printed_tables import PrintedRow, PrintedTable

_OTHER_QS = range(2, 8)
_RARE_DEGREES = (9, 10, 11, 12, 20, 50, 100)  # tried for MaxCut alone, as the atlas has no others
_OTHER_DEGREES = (*range(2, 9), *_RARE_DEGREES, math.inf)
_FACTORS = {1.0: 0.0} | dict.fromkeys((2**0.5, 0.5**0.5, 2.0, 0.5, 0.01, 100.0), 1.0)
_MOST_ROWS, _DEAREST_SECONDS = 4, 0.3
_LEAST_DIGITS = 3.0


@dataclass(frozen=True)
class Contradiction:
    """A way in which the rows tried would hold."""

    cause: Message
    of_flags: bool  # it contradicts only what the user gave, and nothing of the file's or a default
    advice: tuple[Setting, ...] = ()  # what would have it read so
    reading: Reading | None = None
    factors: Mapping[Problem, float] = field(default_factory=dict)
    departures: Mapping[PrintedRow, Message] = field(default_factory=dict)  # from those factors


@dataclass(frozen=True)
class _OtherFrame(Frame):
    """A frame that overrules the rows."""

    other_q: int | None = None
    other_degree: float | None = None
    more_degree: int = 0

    def problem(self, printed: PrintedRow) -> Problem:
        stated = super().problem(printed)
        degree = self.other_degree or (stated.degree or math.inf) + self.more_degree
        return checked_problem(self.other_q or stated.q, degree)


class Inquiry:
    """Relaxes one thing at a time, and asks whether the cheapest rows then hold."""

    def __init__(
        self, table: PrintedTable, settings: AuditSettings, stated: Family, values: RoughValues
    ) -> None:
        self._table, self._settings, self._values = table, settings, values
        self._stated, self._usual = stated, stated.with_usual_angles()

    def contradiction(self, rows: Sequence[Sample]) -> Contradiction | None:
        try:
            return next(self._contradictions(list(rows)), None)
        except BadInput:
            return None

    def _contradictions(self, rows: list[Sample]) -> Iterator[Contradiction]:
        problems = {self._plain_frame.problem(row.printed) for row in rows}
        if score := self._most_hold(self._other_problems(problems), rows):
            other, plain = score.reading.frame, self._plain_frame
            for row in [r for r in rows if other.problem(r.printed) != plain.problem(r.printed)][
                :1
            ]:
                yield self._of_problem(score.reading, row.printed, len(problems) == 1)
        if score := self._most_hold(self._other_quantities(), rows):
            yield self._of_quantity(score.reading)
        if (freed := self._other_angles()) and (score := self._most_hold(freed, rows)):
            yield self._of_angles(score.reading)
        for step in 1, -1:
            if len(moved := _with_values_moved(rows, step)) > 1 and self._most_hold(
                self._usual, moved
            ):
                said = f"each value is that of the {'next row' if step > 0 else 'row before'}"
                yield Contradiction(Message(f"the values are shifted by one row: {said}"), True)
        if ratios := common_factors(rows, self._usual, self._values):
            yield _of_ratios(ratios)

    @property
    def _plain_frame(self) -> Frame:
        return min(self._stated.frames, key=self._stated.frames.__getitem__)

    def _most_hold(self, candidates: Family, rows: list[Sample]) -> Score | None:
        """One row of four may be wrong as well."""
        contest = Contest(candidates, self._values, tolerance=self._settings.tolerance)
        rows = rows[:: math.ceil(len(rows[:12]) / _MOST_ROWS)][:_MOST_ROWS]
        spare = len(rows) // _MOST_ROWS
        for row in rows:
            if contest.seconds(row.printed) <= _DEAREST_SECONDS:
                is_tried = bool(contest.add(row))
                contest.alive &= is_tried & (contest.total("holds") >= len(contest.fits) - spare)
            if not contest.alive.any():
                return None
        score = contest.score()
        needed = _LEAST_DIGITS + (score.oddness - 1) * (score.tried == 1)
        is_strong = score.digits >= needed + (1 + score.oddness) * (score.holding < score.tried)
        return (
            score
            if is_strong and score.holding >= score.tried - score.tried // _MOST_ROWS
            else None
        )

    def _other_problems(self, problems: set[Problem]) -> Family:
        frames: dict[Frame, float] = {}
        qs = [None, *_OTHER_QS] if len({problem.q for problem in problems}) == 1 else [None]
        degrees: list[tuple[float | None, int]] = [(None, 0), (None, 1), (None, -1)]
        if len({problem.degree for problem in problems}) == 1:
            degrees += [(degree, 0) for degree in _OTHER_DEGREES]
        plain = vars(self._plain_frame)
        for q, (degree, more) in product(qs, degrees):
            if (q or degree or more) and not (q and q > 2 and degree in _RARE_DEGREES):
                frame = _OtherFrame(**plain, other_q=q, other_degree=degree, more_degree=more)
                frames[frame] = bool(q) + bool(degree) + 0.9 * bool(more)
        return replace(self._usual, frames=frames)

    def _of_problem(self, reading: Reading, printed: PrintedRow, is_one: bool) -> Contradiction:
        frame, settings, facts = self._plain_frame, self._settings, self._table.facts
        stated, true = frame.problem(printed), reading.frame.problem(printed)
        found, said, advice, of_flags, can_advise = [], Message(), [], True, True
        for name, listed in zip(("q", "degree"), frame.listed(printed), strict=True):
            was, now = (getattr(problem, name) or "inf" for problem in (stated, true))
            if was == now:
                continue
            fact, given = getattr(facts, name), getattr(settings, name)
            is_next = name == "degree" and stated.degree and true.degree == stated.degree + 1
            if is_one or name == "q" or listed is None:
                found.append(
                    f"q={now}"
                    if name == "q"
                    else "infinite degree"
                    if now == "inf"
                    else f"degree {now}"
                )
            else:
                found.append(
                    f"a degree one {'higher' if is_next else 'lower'} than that of their row"
                )
            if listed is not None or fact:
                # A row may have it from a cell, a key, or the header of another column.
                source = "its rows are read as" if listed is not None else f"{fact.source} says"
                said = Message(said, f"; {source} {was}" if is_one or listed is None else "")
            else:
                said = Message(
                    said,
                    *(
                        ("; you gave ", Setting(name, was))
                        if given
                        else (f"; we found no {name} named",)
                    ),
                )
            of_flags &= bool(given or (name == "degree" and settings.degree_means))
            if (
                is_next
                and (listed is not None or fact)
                and frame.degree_means is DegreeMeans.VERTEX
            ):
                advice.append(Setting("degree_means", DegreeMeans.BRANCHING))
            else:
                advice.append(Setting(name, now))
                can_advise &= listed is None
        cause = Message(f"these are the values of {' and '.join(found)}", said)
        return Contradiction(
            cause, of_flags, *((tuple(advice), reading) if can_advise else ((), None))
        )

    def _other_quantities(self) -> Family:
        values = {
            ValueReading(quantity, stated.scale * factor): oddness + extra + 0.1 * number
            for stated, oddness in self._stated.values.items()
            for number, quantity in enumerate(Quantity)
            for factor, extra in _FACTORS.items()
            if stated.quantity is next(iter(self._stated.values)).quantity
        }
        return replace(
            self._usual,
            values={v: odd for v, odd in values.items() if v not in self._stated.values},
        )

    def _of_quantity(self, reading: Reading) -> Contradiction:
        stated, given, value = self._table.facts.quantity, self._settings.quantity, reading.value
        said = Message("; you gave ", Setting("quantity", given)) if given else Message()
        if stated and not given:
            said = Message(f"; {stated.source} says that they are {stated.value.words}")
        advice = (Setting("quantity", value.quantity), Setting("value_scale", value.scale))
        return Contradiction(
            Message(f"these values are {value.words}", said), bool(given), advice, reading
        )

    def _other_angles(self) -> Family | None:
        facts = replace(self._table.facts, gamma_unit=None, beta_unit=None)
        free = replace(
            self._settings, convention=None, gamma_scale=None, beta_scale=None, angle_order=None
        )
        angles = family(replace(self._table, facts=facts), free).angles
        others = {angle: odd for angle, odd in angles.items() if angle not in self._stated.angles}
        return replace(self._stated, angles=others) if others else None

    def _of_angles(self, reading: Reading) -> Contradiction:
        stated = self._table.facts.gamma_unit or self._table.facts.beta_unit
        is_given = self._settings.convention is not None or not stated
        said = "" if is_given or not stated else f"; {stated.source} gives other units"
        convention = reading.angles.convention
        scales = (
            Setting("gamma_scale", convention.gamma_scale),
            Setting("beta_scale", convention.beta_scale),
        )
        advice = tuple({s.name: s for s in (*scales, *reading.settings())}.values())
        cause = Message(f"the values hold if {reading.words().partition(';')[0]}{said}")
        return Contradiction(cause, is_given, advice, reading)


def _of_ratios(ratios: Ratios) -> Contradiction:
    """The advice states the denominators as fitted: the document's own are better."""
    is_one = len(ratios.factors) == 1

    def at(problem: Problem) -> str:
        return "" if is_one else f" at degree {problem.degree or '∞'}"

    factors = ", ".join(f"{f:.5g} = 1/{1 / f:.5g}{at(p)}" for p, f in ratios.factors.items())
    departures = {}
    for sample, problem, expected in ratios.departures:
        row, places = sample.printed, sample.precision.places
        said = f"p={row.p}{at(problem)} departs from that factor, which gives {expected:.{places}f}"
        departures[row] = Message(said, f" and not {row.value and row.value.text}")
    scaled = f"the values are {ratios.reading.value.words} times {factors}"
    cause = joined(scaled, *list(departures.values())[:_MOST_ROWS])
    listing = ",".join(f"{p.degree or 'inf'}={1 / f:.6g}" for p, f in ratios.factors.items())
    is_per_degree = len({p.degree for p in ratios.factors}) == len(ratios.factors)
    advice = (Setting("denominator", listing), Setting("quantity", ratios.reading.value.quantity))
    is_ratio = is_per_degree and min(ratios.factors.values()) > 0
    return Contradiction(cause, False, advice * is_ratio, None, ratios.factors, departures)


def _with_values_moved(rows: list[Sample], step: int) -> list[Sample]:
    """Each row with the value that is printed one depth before it, or after it."""
    series: dict[object, list[Sample]] = {}
    for row in rows:
        series.setdefault((row.printed.q, row.printed.degree, row.printed.keys), []).append(row)
    moved = [
        Sample(
            replace(owner.printed, value=printer.printed.value),
            replace(printer.precision, angle_rounding=owner.precision.angle_rounding),
        )
        for same in series.values()
        if len({row.printed.p for row in same}) == len(same)
        for printer, owner in pairwise(same[::step])
    ]
    return sorted(moved, key=lambda sample: sample.printed.p)
