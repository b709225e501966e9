"""Choosing one reading for a whole file, by trying the family on its cheapest rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from harness.audit.choices import Choices
from harness.audit.family import family, named_quantity, oddness, with_stated
from harness.audit.precision import Precision
from harness.audit.readings import Reading
from harness.audit.trial import SAMPLE_ROWS, Candidate, Sample, Trial
from harness.tables.claims import Claim, Table

_HINT_DEPTH, _HINT_QS, _HINT_DEGREES = 6, range(3, 7), range(3, 11)


@dataclass(frozen=True)
class Choice:
    reading: Reading
    settled: bool  # whether rows may be judged under it
    fitted: int
    evidence: str
    inferred: bool = True


def choose_reading(table: Table, precisions: Sequence[Precision], choices: Choices) -> Choice:
    source = "given by the flags" if choices.layer else "stated by the file"
    unnamed_keys = choices.outer_keys is None and any(claim.keys for claim in table.claims)
    choices = with_stated(choices, table)
    rows = _distinct(table.claims, precisions)
    readings = _usable(family(table, choices), [claim for claim, _ in rows], choices)
    if choices.layer and len(readings) == 1:
        return Choice(readings[0], True, 0, source, inferred=False)
    if not rows:
        return Choice(readings[0], False, 0, "no row has a value")
    trial = Trial([Candidate(r, oddness(r, named_quantity(table))) for r in readings], choices)
    trial.run(rows)
    best = trial.candidates[0]
    if trial.convinced:
        return Choice(best.reading, True, best.near, trial.evidence())
    if choices.layer and (best.near or not unnamed_keys):
        evidence = f"{source} in part; the rest is the plainest reading, since "
        return Choice(trial.fallback(table), True, best.near, evidence + trial.doubt())
    hint = "" if best.holding else _missing_flags(table, rows, choices)
    return Choice(best.reading, False, best.near, trial.doubt() + hint)


def _missing_flags(table: Table, rows: list[Sample], choices: Choices) -> str:
    """The commonest reason that nothing fits: the file names neither its q nor its degree."""
    shallow = [row for row in rows[:3] if row[0].p <= _HINT_DEPTH and row[0].gamma]
    claim = rows[0][0]
    qs = [choices.q] if choices.q or claim.q else [None, *_HINT_QS]
    degrees = [choices.degree] if choices.degree or claim.degree else [None, *_HINT_DEGREES]
    readings = family(table, choices) if len(shallow) > 1 else []
    for q, degree in product(qs, degrees) if readings else ():
        trial = Trial([Candidate(r, 0.0) for r in readings], replace(choices, q=q, degree=degree))
        if trial.all_hold(shallow):
            flags = [f"--q {q}"] * (q != choices.q) + [f"--degree {degree}"] * (
                degree != choices.degree
            )
            return f"; the first rows would fit with {' '.join(flags)}" if flags else ""
    return ""


def _distinct(claims: Sequence[Claim], precisions: Sequence[Precision]) -> list[Sample]:
    """A repeated row is no further evidence. Rows without angles serve only if all are such."""
    valued = [row for row in zip(claims, precisions, strict=True) if row[0].value]
    rows: dict[object, Sample] = {}
    for claim, kept in [row for row in valued if row[0].gamma] or valued:
        angles = [angle.value for angle in claim.gamma + claim.beta]
        rows[claim.q, claim.degree, *(angles or (claim.p, claim.keys))] = claim, kept
    return sorted(rows.values(), key=lambda row: (row[0].p, row[0].line))


def _usable(readings: list[Reading], claims: list[Claim], choices: Choices) -> list[Reading]:
    """Those that make sense of some row: a fraction, say, needs a finite degree."""
    usable, fault = [], None
    for reading in readings:
        for claim in claims[:SAMPLE_ROWS]:
            try:
                q, degree = reading.problem(claim, choices)
                reading.convention.gamma_factor(degree)
                reading.units(q=q, degree=degree)
            except ValueError as error:
                fault = fault or error
            else:
                usable.append(reading)
                break
    if fault and not usable:
        raise fault
    return usable or readings
