"""`qaoa-audit evaluate`."""

from typing import Annotated

from typer import Option

from harness.cli import options
from harness.cli.console import print_json, say, show, working
from harness.compute.methods import Method
from harness.model.audit_settings import DEFAULT_ACCURACY, DEFAULT_ROW_SECONDS
from harness.model.conventions import PhaseLayer


def evaluate(
    gamma: options.Gamma,
    beta: options.Beta,
    q: options.Q = 2,
    degree: options.Degree = None,
    convention: options.Layer = PhaseLayer.PAPER,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    method: Annotated[
        Method | None,
        Option(help="Default: production, or boson or network past a budget."),
    ] = None,
    gradient: Annotated[
        bool, Option("--gradient", help="Also the derivatives of nu by the angles as given.")
    ] = False,
    accuracy: Annotated[
        float, Option(help="The error in nu that boson and network aim for.")
    ] = DEFAULT_ACCURACY,
    seconds: Annotated[
        float,
        Option(help="Time budget: picks the default method, stops an approximate one."),
    ] = DEFAULT_ROW_SECONDS,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Compute nu at the given angles."""
    from harness.calls.evaluate import evaluate as call
    from harness.formats.evaluation import evaluation_json
    from harness.views.evaluation import evaluation_text

    with working(threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume):
        result = call(
            gamma,
            beta,
            q=q,
            degree=degree,
            convention=convention,
            gamma_scale=gamma_scale,
            beta_scale=beta_scale,
            method=method,
            gradient=gradient,
            accuracy=accuracy,
            seconds=seconds,
            tell=lambda message: say(message.with_flags()),
        )
    if json:
        print_json(evaluation_json(result))
    else:
        show(evaluation_text(result))
