"""Claims to rows in the paper's terms, and which of them the settings ask for."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from harness.audit.judge import Obstacle
from harness.audit.rows import ReadRow
from harness.model.audit_settings import AuditSettings
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.model.quantities import Units
from harness.reading.inference.choosing import Inference
from harness.reading.inference.contest import Sample
from harness.reading.inference.readings import Frame
from harness.reading.tables.claims import ClaimTable, Coverage, Unreadable

_LARGEST_VALUE = 1e100


def with_titles_overruled(files: Sequence[Coverage], settings: AuditSettings) -> Iterator[Coverage]:
    """A given q or degree outranks our reading of a title, unless the file offers a choice."""
    for file in files:
        tables = file.tables
        related = [
            t
            for other in files
            if other is file or (file.bundle and other.bundle == file.bundle)
            for t in other.tables
        ]
        for name in "q", "degree":
            stated = {
                getattr(claim, name) or ((fact := getattr(table.facts, name)) and fact.value)
                for table in related
                for claim in table.claims
            } - {None}
            given = getattr(settings, name)
            is_overruled = given is not None and len(stated) == 1 and given not in stated
            if is_overruled and (name == "q" or not settings.degree_means):
                tables = tuple(replace(t, facts=replace(t.facts, **{name: None})) for t in tables)
        yield replace(file, tables=tables)


def depth_obstacle(p: int | None, settings: AuditSettings) -> tuple[Obstacle, Message] | None:
    if p is None or settings.selects_depth(p):
        return None
    if p > (settings.max_p or math.inf):
        return Obstacle.NOT_EXAMINED, Message("over ", Setting("max_p", settings.max_p))
    return Obstacle.NOT_EXAMINED, Message("under ", Setting("min_p", settings.min_p))


def read_row(sample: Sample, inference: Inference, settings: AuditSettings) -> ReadRow | Unreadable:
    """It has a case only if its value is to be computed at its own angles."""
    claim, reading = sample.claim, inference.reading
    try:
        problem = reading.frame.problem(claim)
    except BadInput as error:
        return Unreadable(claim.location, error.message, claim.p)
    row = ReadRow(sample, problem, Units(0.0, 1.0))
    try:
        row = replace(row, units=reading.value.units(problem))
        if claim.gamma:
            rounding = reading.angles.rounding(sample.precision.angle_rounding, claim, problem)
            row = replace(row, case=reading.angles.case(claim, problem), rounding=rounding)
    except BadInput as error:
        row = replace(row, obstacle=(Obstacle.NO_READING, error.message))
    if claim.value and not abs(row.claimed_nu) < _LARGEST_VALUE:
        return Unreadable(
            claim.location,
            Message(f"the value {claim.value.text} is too large to compare"),
            claim.p,
        )
    if left_out := depth_obstacle(claim.p, settings):
        return replace(row, case=None, obstacle=left_out, examined=False)
    if claim.value is None:
        said = Message("gives angles but no value")
        return replace(
            row, obstacle=row.obstacle or (Obstacle.NOT_EXAMINED, said), examined=not claim.pending
        )
    if inference.settled:
        return row
    is_guess = inference.score and inference.score.near
    said = (
        inference.contradiction.cause
        if inference.contradiction
        else Message("the convention is not settled")
    )
    obstacle = (
        (Obstacle.NO_READING, said)
        if inference.contradiction
        else row.obstacle or (Obstacle.NO_READING, said)
    )
    return replace(
        row, case=row.case if is_guess or inference.contradiction else None, obstacle=obstacle
    )


def default_notes(table: ClaimTable, frame: Frame, settings: AuditSettings) -> Iterator[Message]:
    for index, (name, usual) in enumerate([("q", "2"), ("degree", "infinite")]):
        if not any(frame.listed(claim)[index] is None for claim in table.claims):
            continue
        if fact := getattr(table.facts, name):
            yield Message(f"{name} = {fact.value:g} is taken from {fact.source}")
        elif getattr(settings, name) is None:
            yield Message(
                f"no {name} is named, so it is taken as {usual}; ", Setting(name), " sets it"
            )


def selection_note(kept: int, left_out: Sequence[ReadRow], settings: AuditSettings) -> Message:
    """Raises BadInput if nothing is left."""
    given, others = [], []
    for name in "q", "degree":
        wanted = getattr(settings, name)
        found = {getattr(row.problem, name) or math.inf for row in left_out}
        if wanted is not None:
            given.append(Setting(name, wanted))
            others += [f"{name} " + ", ".join(map(str, sorted(found)))] * (found != {wanted})
    if not kept:
        raise BadInput(*given, f" selects no row: the file has {' and '.join(others)}")
    said = f" selects {kept} of {kept + len(left_out)} rows, and leaves out {' and '.join(others)}"
    return Message(*given, said)
