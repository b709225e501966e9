"""`qaoa-audit optimize`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Option

from harness.cli import options
from harness.cli.console import finish, say, working
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.support.files import check_writable, replace_file, strict_json
from harness.support.numerals import parse_degree


def optimize(
    p: Annotated[int, Option("--p", min=1, help="The depth to reach.")],
    q: options.Q = 2,
    degree: options.Degree = None,
    restarts: Annotated[
        int, Option(min=0, help="More searches at each depth, from perturbed angles.")
    ] = 0,
    seed: Annotated[int, Option(min=0, help="Seeds the restarts.")] = 0,
    convention: options.Layer = PhaseLayer.PAPER,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save each depth here, and go on from what it holds."),
    ] = None,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Find locally optimal angles, climbing from p=1 with no published angles."""
    from harness.compute.optima import Optima, find_optima
    from harness.formats.angles import angles_json, optimum_json, saved_optima
    from harness.support.provenance import provenance
    from harness.views.optima import optima_text

    problem = Problem(q, parse_degree(degree))
    wanted = Convention(convention, gamma_scale, beta_scale)
    wanted.gamma_factor(problem.degree)  # refuses now what it would refuse after the work
    known, origin = saved_optima(out, problem) if out else [], provenance()
    if out:
        check_writable(out.parent)
    if known:
        say(f"going on from the {len(known)} depths in {out}")

    def save(optima: Optima) -> None:
        if out:
            replace_file(out, strict_json(angles_json(optima, wanted, origin)))

    def save_if_possible(optima: Optima) -> None:
        with suppress(BadInput):  # the search goes on, and the last save reports a full disk
            save(optima)

    with working(threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume):
        found = find_optima(
            p, problem, restarts=restarts, seed=seed, known=known, after_each_depth=save_if_possible
        )
    asked = found.up_to(p)
    text = strict_json(optimum_json(asked, wanted, origin)) if json else optima_text(asked, wanted)
    finish(text, status=asked.status, save=lambda: save(found))
