"""The angles in a file that `evaluate` is asked for."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from harness.atlas.extent import spans
from harness.calls.ranges import whole_number
from harness.formats.given_angles import GivenAngles, read_angles
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.support.numerals import parse_degree


def chosen_angles(
    path: Path, *, p: int | None, q: int | None, degree: str | None, tell: Callable[[Message], None]
) -> GivenAngles:
    """`q` and `degree` choose where the file has several. Else they transfer its angles."""
    sets = read_angles(path)
    q = None if q is None else whole_number(q, name="q", least=2)
    if len(sizes := {each.problem.q for each in sets}) > 1:
        if q not in sizes:
            raise BadInput(f"{path} holds q={spans(sorted(sizes))}; choose one with ", Setting("q"))
        sets = [each for each in sets if each.problem.q == q]
    if len(degrees := list(dict.fromkeys(each.problem.degree for each in sets))) > 1:
        if degree is None or parse_degree(degree) not in degrees:
            raise BadInput(
                f"{path} holds degree {spans(degrees)}; choose one with ", Setting("degree")
            )
        sets = [each for each in sets if each.problem.degree == parse_degree(degree)]
    by_depth = {len(each.gamma): each for each in sets}
    p = max(by_depth) if p is None else whole_number(p, name="p", least=1)
    if p not in by_depth:
        raise BadInput(f"{path} lacks p={p}: it holds p={spans(sorted(by_depth))}")
    given = by_depth[p]
    own = given.problem
    wanted = Problem(q or own.q, own.degree if degree is None else parse_degree(degree))
    if wanted.degree == own.degree or given.convention.layer is PhaseLayer.PAPER:
        return replace(given, problem=wanted)
    tell(
        Message(
            f"the angles are transferred from degree {own.degree or 'inf'}: the paper's gamma "
            f"is kept, so that of the '{given.convention.layer}' convention changes"
        )
    )
    # As a scale, so that derivatives are still by the angles in the file.
    factor = given.convention.gamma_factor(own.degree)
    kept = Convention(PhaseLayer.PAPER, factor, given.convention.beta_scale)
    return replace(given, problem=wanted, convention=kept)
