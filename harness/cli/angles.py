"""`qaoa-audit angles`."""

from typing import Annotated

from typer import Option

from harness.atlas.libraries import Library
from harness.cli import options
from harness.cli.console import finish, say, working
from harness.model.conventions import PhaseLayer
from harness.support.files import strict_json


def angles(
    p: Annotated[
        str, Option("--p", metavar="LIST", help="The depth; or several, as 1-5 or 1,2,8.")
    ],
    q: options.Q = 2,
    degree: options.Degrees = None,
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
    form: options.Format = None,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    resume: options.Resume = True,
) -> None:
    """Look up good angles, with their value, in the atlas."""
    from harness.calls.angles import angles as call
    from harness.calls.ranges import degrees_in, depths_in, names_several
    from harness.formats.lookup import answer_json, answers_json
    from harness.views.lookup import answer_text, answers_table, notes_on

    options.check_one_output(form, json=json)
    answers = call(
        depths_in(p),
        q=q,
        degrees=degrees_in(degree),
        convention=convention,
        gamma_scale=gamma_scale,
        beta_scale=beta_scale,
        for_=for_,
        refine=refine,
        needs_values=form is not None,
        computing=working(threads=threads, max_memory=max_memory, resume=resume),
    )
    several = names_several(p) or names_several(degree)
    if json:
        text = strict_json(answers_json(answers) if several else answer_json(answers[0]))
    elif form or several:
        text = answers_table(answers, form)
        for note in notes_on(answers):
            say(note)
    else:
        text = answer_text(answers[0])
    finish(text, status=max(answer.found.status for answer in answers))
