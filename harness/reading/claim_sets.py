"""A printed table and its reading become claims, each in its problem's own terms."""

from collections.abc import Iterator
from dataclasses import MISSING, fields, replace

from harness.model.audit_settings import AuditSettings
from harness.model.claims import (
    Claim,
    ClaimedAngles,
    ClaimedValue,
    ClaimSet,
    Doubt,
    DoubtAbout,
    Rival,
    Stance,
    Stated,
    TableAsRead,
    Trait,
    Unreadable,
)
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.model.problem import Problem
from harness.model.quantities import Units
from harness.problems.registry import defaults_of
from harness.reading.inference.candidates import fact_names, others_named
from harness.reading.inference.choosing import Inference
from harness.reading.inference.contest import Sample
from harness.reading.inference.foreign import GivenParameters
from harness.reading.inference.readings import Reading, is_selected
from harness.reading.tables.printed import parse_printed
from harness.reading.tables.printed_tables import PrintedRow, PrintedTable

_EXACT_DIGITS = 3
_DEEPEST_AT_NEXT_DEGREE = 10  # a few milliseconds
_FITS_TOO = ", which fits the other rows too"
_LARGEST_VALUE = 1e100
_REVERSED_SIGN = "only with a sign reversed, of γ or of the value, which the file does not state"
_NEGATIVE_NU = (
    "ν is negative, so worse than a guess: the sign of γ or of the value may have slipped"
)


def claim_set(
    table: PrintedTable,
    found: Inference,
    settings: AuditSettings,
    selector: tuple[Setting, ...],
    *,
    is_problem_named: bool,
) -> tuple[ClaimSet, list[Problem]]:
    """Also the problem of each row that the given parameters leave out."""
    unplaced, departures = Message(), {}
    if not found.settled:
        cause = found.contradiction and found.contradiction.cause
        departures = dict(found.contradiction.departures) if found.contradiction else {}
        cause = Message("the values are ours times a factor") if departures else cause
        unplaced = cause or found.obstacle or Message("the convention is not settled")
    samples, rows, left_out = iter(found.samples), list[Claim | Unreadable](), []
    kept: dict[int, Sample] = {}
    as_read = _as_read(table, found, settings, selector)
    given = GivenParameters.of(table, others_named(table))

    def conflict(printed: PrintedRow, claim: Claim) -> Message:
        if is_problem_named or not (said := given.conflict(printed, claim.problem)):
            return Message()
        flags = Setting("problem", claim.problem.kind), *as_read.stating(claim.problem)
        return Message(said, "; to insist, give ", *dict.fromkeys(flags))

    for printed in table.rows:
        if isinstance(printed, Unreadable):
            rows.append(printed)
        elif isinstance(row := _claim(sample := next(samples), found.reading, table), Unreadable):
            rows.append(row)
        elif is_selected(row.problem, settings):
            kept[len(rows)] = sample
            why = departures.get(printed) or unplaced or row.unplaced or conflict(printed, row)
            rows.append(replace(row, unplaced=why))
        else:
            left_out.append(row.problem)
    vouchers = ((one.printed, _claim(one, found.reading, table)) for one in found.vouchers)
    claims = ClaimSet(
        table=as_read,
        rows=tuple(rows),
        stated=found.stated,
        rivals=tuple(_rivals(table, found, kept, rows)),
        vouchers=tuple(
            claim
            for printed, claim in vouchers
            if isinstance(claim, Claim) and not conflict(printed, claim)
        ),
        remark=_sign_remark(table, found, settings, rows),
    )
    return claims, left_out


def _claim(sample: Sample, reading: Reading, table: PrintedTable) -> Claim | Unreadable:
    printed, precision, facts = sample.printed, sample.precision, table.facts
    try:
        problem = reading.frame.problem(printed)
    except BadInput as error:
        return Unreadable(printed.location, error.message, printed.p)
    value, stance = None, facts.stance.value if facts.stance else Stance.VALUE
    if number := printed.value:
        value = ClaimedValue(
            text=number.text,
            value=number.value,
            places=precision.places,
            unit=precision.unit,
            shown_unit=precision.shown_unit,
            error=number.error or (facts.value_error.value if facts.value_error else 0.0),
        )
    keys = zip(reading.frame.outer_keys, printed.keys, strict=False)
    indices = ",".join(f"{key:g}" for meaning, key in keys if meaning == "index")
    claim = Claim(
        location=printed.location,
        p=printed.p,
        problem=problem,
        units=Units(0.0, 1.0),
        value=value,
        stance=Stance.LOWER_BOUND if number and number.at_least else stance,
        traits=(*printed.traits, Trait("its key", indices)),
        doubts=tuple(doubt for doubt in printed.doubts if problem.kind not in doubt.unless),
        pending=printed.pending,
    )
    try:
        claim = replace(claim, units=reading.value.units(problem))
        claim = replace(claim, doubts=(*claim.doubts, *_of_denominator(reading, claim)))
        claim = replace(claim, doubts=(*claim.doubts, *_of_problem(printed, problem)))
        if printed.gamma:
            rounding = reading.angles.rounding(precision.angle_rounding, printed, problem)
            case = reading.angles.case(printed, problem)
            claim = replace(claim, angles=ClaimedAngles(case, rounding, precision.coarse_angles))
    except BadInput as error:
        claim = replace(claim, unplaced=error.message)
    if value and not abs(claim.nu) < _LARGEST_VALUE:
        said = Message(f"the value {value.text} is too large to compare")
        return Unreadable(printed.location, said, printed.p)
    return claim


def _of_problem(printed: PrintedRow, problem: Problem) -> Iterator[Doubt]:
    if "graph" in problem.parameters and printed.degree not in (None, problem.degree):
        yield Doubt("its degree is not that of the graph", DoubtAbout.CELLS)
    if problem.parameters.get("colours") == 2 and printed.gamma:
        yield Doubt("with two colours it may have MaxCut's β, which is half", DoubtAbout.MEANING)


def _of_denominator(reading: Reading, claim: Claim) -> Iterator[Doubt]:
    """The author may have divided by more digits. A short one, such as 0.9, is taken as exact."""
    number = parse_printed(reading.value.denominator(claim.problem))
    if claim.value and number.digits > _EXACT_DIGITS:
        most = abs(claim.value.value) * number.unit(number.places) / 2 / number.value
        said = "the rounding of its denominator may explain it"
        yield Doubt(said, DoubtAbout.CELLS, most, most)


def _rivals(
    table: PrintedTable, found: Inference, kept: dict[int, Sample], rows: list[Claim | Unreadable]
) -> Iterator[Rival]:
    for reading in found.rivals:
        claims = {number: _claim(sample, reading, table) for number, sample in kept.items()}
        changed = {
            number: claim
            for number, claim in claims.items()
            if isinstance(claim, Claim) and not claim.unplaced and claim != rows[number]
        }
        pins = reading.settings(angles=any(row.gamma for row in table.readable))
        yield Rival(Message("with ", *pins, _FITS_TOO), changed)
    if found.stated is Stated.NOTHING:
        yield from _at_next_degrees(table, found.reading, kept)
    alone = {
        number: replace(claim, angles=None)
        for number, sample in kept.items()
        if sample.printed.borrowed and isinstance(claim := rows[number], Claim)
    }
    if alone:
        yield Rival(Message("at our best angles, in place of the other table's"), alone)


def _at_next_degrees(
    table: PrintedTable, reading: Reading, kept: dict[int, Sample]
) -> Iterator[Rival]:
    """Where rows take their degree from words, other words that we missed may give one another."""
    frame, said = reading.frame, dict(reading.frame.given).get("degree")
    for degree in (said - 1, said + 1) if said else ():
        other = replace(reading, frame=frame.with_given("degree", degree))
        claims = {
            number: _claim(sample, other, table)
            for number, sample in kept.items()
            if "degree" not in frame.listed(sample.printed)
            if sample.printed.gamma and sample.printed.p <= _DEEPEST_AT_NEXT_DEGREE
        }
        placed = {n: c for n, c in claims.items() if isinstance(c, Claim) and not c.unplaced}
        yield Rival(Message(f"at degree {degree}"), placed)


def _as_read(
    table: PrintedTable, found: Inference, settings: AuditSettings, selector: tuple[Setting, ...]
) -> TableAsRead:
    reading, advice = found.reading if found.settled or found.holds_some else None, ()
    if found.contradiction and not found.settled:
        reading, advice = found.contradiction.reading, found.contradiction.advice  # type: ignore[assignment]
    has_angles = any(row.gamma for row in table.readable)
    pins = {s.name: s for s in (*advice, *reading.settings())} if reading else {}
    said = ((field.name, getattr(table.facts, field.name)) for field in fields(table.facts))
    return TableAsRead(
        location=table.location,
        name=table.name,
        selector=selector,
        value_column=table.value_column,
        has_values=any(row.value for row in table.readable),
        has_angles=has_angles,
        is_second=table.is_second,
        lenders=table.lenders,
        guess=_guess(table, found.reading) if found.settled else {},
        factors=found.contradiction.factors if found.contradiction else {},
        facts={name: fact for name, fact in said if fact},
        settled=found.settled,
        inferred=found.inferred,
        reading=reading.words(angles=has_angles) if reading else None,
        settings=(*selector, *pins.values()) if reading else (),
        evidence=found.evidence,
        cause=found.contradiction.cause if found.contradiction else Message(),
        notes=(*table.notes, *_default_notes(table, found, settings)),
        citation=table.citation,
    )


def _guess(table: PrintedTable, reading: Reading) -> dict[str, object]:
    frame = reading.frame
    listed = {name for row in table.readable for name in frame.listed(row)}
    parameters = defaults_of(frame.family) | dict(frame.given)
    unlisted = {
        name: x for name, x in parameters.items() if name not in listed and x is not MISSING
    }
    unlisted.pop("of_energy", None)  # the quantity says it
    return unlisted | reading.facts()


def _default_notes(
    table: PrintedTable, found: Inference, settings: AuditSettings
) -> Iterator[Message]:
    frame = found.reading.frame
    for fact_name, name in fact_names(frame.family).items():
        if name in table.stated or all(name in frame.listed(row) for row in table.readable):
            continue
        usual = defaults_of(frame.family)[name]
        if fact := getattr(table.facts, fact_name) or dict(frame.proposed).get(name):
            yield Message(f"{name} = {fact.value:g} is taken from {fact.source}")
        elif name not in settings.parameters and usual is not MISSING:
            said = f"no {name} is named, so it is taken as {usual or 'infinite'}; "
            yield Message(said, Setting(name), " sets it")


def _sign_remark(
    table: PrintedTable, found: Inference, settings: AuditSettings, rows: list[Claim | Unreadable]
) -> str:
    """No number tells a slip of sign from a reversed γ, so a fitted sign is pointed out."""
    reading, said = found.reading, table.facts.value_scale
    flips_gamma = reading.angles.convention.gamma_scale < 0 and not settings.gamma_scale
    flips_value = reading.value.scale < 0 and not (
        settings.value_scale or (said and said.value < 0)
    )
    if (flips_gamma or flips_value) and not table.stated:
        return _REVERSED_SIGN
    values = [row.nu for row in rows if isinstance(row, Claim) and row.value]
    is_negative = 2 * sum(nu < 0 for nu in values) > len(values)
    return _NEGATIVE_NU if is_negative and found.stated is Stated.NOTHING else ""
