"""Why a whole table misses: the numbers may fit, but only against something that was stated."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, replace
from itertools import pairwise, product
from typing import Any

from harness.model.audit_settings import AuditSettings
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting, joined
from harness.model.problem import USUAL_KIND, Problem, setting_of
from harness.model.quantities import DegreeMeans
from harness.problems.registry import defaults_of
from harness.reading.inference.candidates import Candidates, candidates_for, fact_names
from harness.reading.inference.contest import Contest, Sample, Score
from harness.reading.inference.ratios import Ratios, common_factors
from harness.reading.inference.readings import Frame, Reading, ValueReading
from harness.reading.inference.rough_values import RoughValues
from harness.reading.tables.printed_tables import PrintedRow, PrintedTable

_OTHER_QS = range(2, 8)
_RARE_DEGREES = (9, 10, 11, 12, 20, 50, 100)  # tried for MaxCut alone, as the atlas has no others
_OTHER_DEGREES = (*range(2, 9), *_RARE_DEGREES, None)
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

    others: tuple[tuple[str, Any], ...] = ()
    more_degree: int = 0

    def parameters(self, printed: PrintedRow) -> dict[str, Any]:
        found = super().parameters(printed) | dict(self.others)
        return found | (
            {"degree": found["degree"] + self.more_degree} if found.get("degree") else {}
        )


class Inquiry:
    """Relaxes one thing at a time, and asks whether the cheapest rows then hold."""

    def __init__(
        self, table: PrintedTable, settings: AuditSettings, stated: Candidates, values: RoughValues
    ) -> None:
        self._table, self._settings, self._values = table, settings, values
        self._stated, self._usual = stated, stated.with_usual_angles()

    def contradiction(self, rows: Sequence[Sample]) -> Contradiction | None:
        try:
            return next(self._contradictions(list(rows)), None)
        except BadInput:
            return None

    def _contradictions(self, rows: list[Sample]) -> Iterator[Contradiction]:
        stated = [self._stated_parameters(row.printed) for row in rows]
        if score := self._most_hold(self._other_problems(stated), rows):
            for row, was in zip(rows, stated, strict=True):
                if score.reading.frame.problem(row.printed).parameters != was:
                    yield self._of_problem(score.reading, row.printed, stated == [was] * len(rows))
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

    def _stated_parameters(self, printed: PrintedRow) -> dict[str, Any]:
        """Without those that the plainest frame needs, and nothing gives."""
        frame = self._plain_frame
        usual = {name: x for name, x in defaults_of(frame.family).items() if x is not MISSING}
        return usual | frame.parameters(printed)

    def _most_hold(self, candidates: Candidates, rows: list[Sample]) -> Score | None:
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

    def _other_problems(self, stated: list[dict[str, Any]]) -> Candidates:
        """Each k and degree of the plainest frame's family, where the rows have only one."""
        plain, frames = self._plain_frame, dict[Frame, float]()
        k = plain.family.k_means

        def choices(name: str | None, others: Sequence[Any]) -> list[dict[str, Any]]:
            is_one = name and len({row.get(name) for row in stated}) == 1
            return [{}, *({name: other} for other in others if name and is_one)]

        degrees = [*((one, 0) for one in choices("degree", _OTHER_DEGREES)), ({}, 1), ({}, -1)]
        for size, (degree, more) in product(choices(k, _OTHER_QS), degrees):
            is_maxcut = plain.family.kind == USUAL_KIND and size.get("q", 2) == 2
            if (size or degree or more) and (
                is_maxcut or degree.get("degree") not in _RARE_DEGREES
            ):
                others = tuple((size | degree).items())
                frame = _OtherFrame(**vars(plain), others=others, more_degree=more)
                frames[frame] = len(others) + 0.9 * bool(more)
        return replace(self._usual, frames=frames)

    def _of_problem(self, reading: Reading, printed: PrintedRow, is_one: bool) -> Contradiction:
        frame, settings = self._plain_frame, self._settings
        stated, listed = self._stated_parameters(printed), frame.listed(printed)
        true = reading.frame.problem(printed).parameters
        found, said, advice, of_flags, can_advise = [], Message(), [], True, True
        for fact_name, name in fact_names(frame.family).items():
            if name in stated and stated[name] == true[name]:
                continue
            was, now = setting_of(name, stated.get(name)), setting_of(name, true[name])
            fact, is_given = getattr(self._table.facts, fact_name), name in settings.parameters
            is_next = name == "degree" and stated.get(name) and true[name] == stated[name] + 1
            if name == "degree" and name in listed and not is_one:
                found.append(
                    f"a degree one {'higher' if is_next else 'lower'} than that of their row"
                )
            else:
                words = f"{name}{'=' if name == 'q' else ' '}{now.value}"
                found.append("infinite degree" if true[name] is None else words)
            if name in listed or fact:
                # A row may have it from a cell, a key, or the header of another column.
                source = "its rows are read as" if name in listed else f"{fact.source} says"
                value = str(was.value).removesuffix(".0")
                said = Message(said, f"; {source} {value}" * (is_one or name not in listed))
            elif is_given:
                said = Message(said, "; you gave ", was)
            else:
                said = Message(said, f"; we found no {name} named")
            of_flags &= bool(is_given or (name == "degree" and settings.degree_means))
            if is_next and (name in listed or fact) and frame.degree_means is DegreeMeans.VERTEX:
                advice.append(Setting("degree_means", DegreeMeans.BRANCHING))
            else:
                advice.append(now)
                can_advise &= name not in listed
        cause = Message(f"these are the values of {' and '.join(found)}", said)
        return Contradiction(
            cause, of_flags, *((tuple(advice), reading) if can_advise else ((), None))
        )

    def _other_quantities(self) -> Candidates:
        values = {
            ValueReading(quantity, stated.scale * factor): oddness + extra + 0.1 * number
            for stated, oddness in self._stated.values.items()
            for number, quantity in enumerate(self._plain_frame.family.quantities)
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

    def _other_angles(self) -> Candidates | None:
        facts = replace(self._table.facts, gamma_unit=None, beta_unit=None)
        free = replace(
            self._settings,
            convention=None,
            gamma_scale=None,
            beta_scale=None,
            field_scale=None,
            angle_order=None,
        )
        angles = candidates_for(replace(self._table, facts=facts), free).angles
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
        cause = Message(f"the values hold if {reading.layer_words()}{said}")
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
        series.setdefault(row.printed.place, []).append(row)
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
