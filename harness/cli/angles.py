"""`qaoa-audit angles`."""

from typing import Annotated

from typer import Option

from harness.atlas.libraries import Library
from harness.cli import options
from harness.cli.console import finish, working
from harness.model.conventions import PhaseLayer
from harness.support.files import strict_json


def angles(
    p: Annotated[int, Option("--p", min=1, help="The depth.")],
    q: options.Q = 2,
    degree: options.Degree = None,
    convention: Annotated[
        PhaseLayer | None, Option(help="What the phase angles multiply. Default: paper.")
    ] = None,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    for_: Annotated[
        Library | None, Option("--for", help="Give parameters that this library binds as they are.")
    ] = None,
    refine: Annotated[
        bool, Option("--refine", help="Optimise from the nearest stored angles, at any depth.")
    ] = False,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    resume: options.Resume = True,
) -> None:
    """Look up good angles, with their value, in the atlas."""
    from harness.calls.angles import angles as call
    from harness.formats.lookup import answer_json
    from harness.views.lookup import answer_text

    answer = call(
        p,
        q=q,
        degree=degree,
        convention=convention,
        gamma_scale=gamma_scale,
        beta_scale=beta_scale,
        for_=for_,
        refine=refine,
        computing=working(threads=threads, max_memory=max_memory, resume=resume),
    )
    text = strict_json(answer_json(answer)) if json else answer_text(answer)
    finish(text, status=answer.found.status)
