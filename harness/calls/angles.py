"""Good angles, from settings as people give them."""

from collections.abc import Sequence
from contextlib import AbstractContextManager

from harness.atlas.libraries import Library
from harness.atlas.lookup import Answer, look_up
from harness.calls.choices import one_of
from harness.calls.ranges import whole_number
from harness.compute.atlas_file import shipped_atlas
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting


def angles(
    depths: Sequence[int],
    *,
    q: int,
    degrees: Sequence[int | None],
    convention: str | None,
    gamma_scale: float,
    beta_scale: float,
    for_: str | None,
    refine: bool,
    needs_values: bool = False,
    computing: AbstractContextManager[object],
) -> list[Answer]:
    """An answer for each depth, one degree after another.

    `needs_values` computes the value of transferred angles even where that takes long.
    `computing` is entered only if there is work: what it loads would slow a look-up.
    """
    depths = [whole_number(p, name="p", least=1) for p in depths]
    problems = [Problem(whole_number(q, name="q", least=2), degree) for degree in degrees]
    layer = one_of(PhaseLayer, convention, name="convention")
    library = one_of(Library, for_, name="for_")
    wanted = Convention(layer or PhaseLayer.PAPER, gamma_scale, beta_scale)
    if library:
        if layer or wanted != Convention():
            raise BadInput(
                Setting("for_", library),
                " sets the convention and the scales itself; leave those out",
            )
        if None in degrees:
            raise BadInput(
                Setting("for_", library),
                " needs the degree of your graph: give ",
                Setting("degree"),
            )
        wanted = library.convention
    for degree in degrees:
        wanted.gamma_factor(degree)  # refuses now what it would refuse after the work
    atlas, cases = shipped_atlas(), [(p, problem) for problem in problems for p in depths]
    if set(problems) <= set(atlas.problems) and not refine:
        return [Answer(look_up(atlas, *case), wanted, library) for case in cases]
    with computing:
        from harness.atlas.refining import refined
        from harness.atlas.valuing import with_value

        find = refined if refine else look_up
        found = [find(atlas, *case) for case in cases]
        return [
            Answer(with_value(each) if needs_values else each, wanted, library) for each in found
        ]
