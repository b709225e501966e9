"""Good angles, from settings as people give them."""

import numbers
from contextlib import AbstractContextManager

from harness.atlas.libraries import Library
from harness.atlas.lookup import Answer, look_up
from harness.calls.choices import one_of
from harness.compute.atlas_file import shipped_atlas
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.support.numerals import parse_degree


def angles(
    p: int,
    *,
    q: int,
    degree: float | str | None,
    convention: str | None,
    gamma_scale: float,
    beta_scale: float,
    for_: str | None,
    refine: bool,
    computing: AbstractContextManager[object],
) -> Answer:
    """`computing` is entered only if there is work: what it loads would slow a look-up."""
    p = _whole_number(p, name="p", least=1)
    problem = Problem(
        _whole_number(q, name="q", least=2), parse_degree(None if degree is None else str(degree))
    )
    layer = one_of(PhaseLayer, convention, name="convention")
    library = one_of(Library, for_, name="for_")
    wanted = Convention(layer or PhaseLayer.PAPER, gamma_scale, beta_scale)
    if library:
        if layer or wanted != Convention():
            raise BadInput(
                Setting("for_", library),
                " sets the convention and the scales itself; leave those out",
            )
        if problem.degree is None:
            raise BadInput(
                Setting("for_", library),
                " needs the degree of your graph: give ",
                Setting("degree"),
            )
        wanted = library.convention
    wanted.gamma_factor(problem.degree)  # refuses now what it would refuse after the work
    atlas = shipped_atlas()
    if problem in atlas.problems and not refine:
        return Answer(look_up(atlas, p, problem), wanted, library)
    with computing:
        from harness.atlas.refining import refined

        return Answer((refined if refine else look_up)(atlas, p, problem), wanted, library)


def _whole_number(given: object, *, name: str, least: int) -> int:
    if not (isinstance(given, numbers.Real) and given % 1 == 0 and not given < least):
        raise BadInput(Setting(name), f" must be a whole number from {least} up, but is {given!r}")
    return int(float(given))
