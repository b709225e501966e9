"""`qaoa-audit verify`."""

from typing import Annotated

import typer

from harness.cli import kernel_options, options
from harness.cli.console import print_json, working
from harness.kernels.choice import DEFAULT_TIMEOUT, KernelChoice
from harness.model.conventions import Convention, PhaseLayer


def verify(
    *,
    function: kernel_options.Function = None,
    command: kernel_options.Command = None,
    layer: options.Layer = PhaseLayer.PAPER,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    seed: Annotated[int, typer.Option(metavar="N", help="Chooses the random inputs.")] = 0,
    check: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Run only this check; repeatable.")
    ] = None,
    max_p: kernel_options.MaxDepth = None,
    timeout: kernel_options.Timeout = DEFAULT_TIMEOUT,
    junit: kernel_options.JUnit = None,
    as_json: options.Json = False,
    threads: options.Threads = None,
) -> None:
    """Test a kernel, by default ours, against the references and the laws of nu."""
    from harness.checks import catalogue, views
    from harness.checks.verification import verify_kernel
    from harness.support.files import replace_file
    from harness.views.junit import junit_xml

    checks = catalogue.named(check or ())
    choice = KernelChoice(
        function=function,
        command=command,
        convention=Convention(layer, gamma_scale, beta_scale),
        max_p=max_p,
        timeout=timeout,
        threads=threads,
    )
    with working(threads=threads) as progress, choice.running() as kernel:
        run = verify_kernel(kernel, seed=seed, checks=checks, progress=progress)
    if as_json:
        print_json(views.as_json(run, flags=choice.flags))
    else:
        typer.echo(views.as_text(run, flags=choice.flags))
    if junit:
        replace_file(junit, junit_xml("qaoa-audit.verify", views.as_junit(run, flags=choice.flags)))
    raise typer.Exit(run.exit_status)
