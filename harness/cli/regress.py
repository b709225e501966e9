"""`qaoa-audit regress`."""

import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from harness.cli import kernel_options, options
from harness.cli.console import print_json, working
from harness.kernels.choice import DEFAULT_TIMEOUT, KernelChoice
from harness.model.conventions import Convention, PhaseLayer
from harness.model.status import ExitStatus
from harness.regression import baseline as baselines
from harness.support.files import replace_file
from harness.views.junit import Entry, junit_xml


@dataclass(frozen=True)
class _Outcome:
    status: ExitStatus
    text: str
    document: dict[str, Any]
    entries: list[Entry]


def regress(
    *,
    function: kernel_options.Function = None,
    command: kernel_options.Command = None,
    layer: options.Layer = PhaseLayer.PAPER,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    baseline: Annotated[
        Path | None, typer.Option(metavar="FILE", help="By default, the one for our kernel.")
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Rewrite the baseline, if the kernel passes verify.")
    ] = False,
    fail_on_slow: Annotated[
        bool, typer.Option("--fail-on-slow", help="Fail, rather than warn, if it got slower.")
    ] = False,
    max_p: kernel_options.MaxDepth = None,
    timeout: kernel_options.Timeout = DEFAULT_TIMEOUT,
    junit: kernel_options.JUnit = None,
    as_json: options.Json = False,
    threads: Annotated[
        int, typer.Option(min=1, help="Use at most this many cores; 1 keeps speeds comparable.")
    ] = 1,
) -> None:
    """Hold a kernel, by default ours, against a baseline of values, errors and speed."""
    choice = KernelChoice(
        function=function,
        command=command,
        convention=Convention(layer, gamma_scale, beta_scale),
        max_p=max_p,
        timeout=timeout,
        threads=threads,
    )
    outcome = _update(choice, baseline) if update else _compare(choice, baseline, fail_on_slow)
    if as_json:
        print_json(outcome.document)
    else:
        typer.echo(outcome.text)
    if junit:
        replace_file(junit, junit_xml("qaoa-audit.regress", outcome.entries))
    raise typer.Exit(outcome.status)


def _compare(choice: KernelChoice, path: Path | None, fail_on_slow: bool) -> _Outcome:
    from harness.regression import views
    from harness.regression.comparison import compare

    baseline = baselines.read(path or baselines.default_path())
    with working(threads=choice.threads) as progress, choice.running() as kernel:
        run = compare(kernel, baseline, fail_on_slow=fail_on_slow, progress=progress)
    chosen = [f"--baseline {shlex.quote(str(path))}"] if path else []
    command = " ".join(["qaoa-audit regress", *choice.flags, *chosen])
    return _Outcome(
        run.exit_status,
        views.as_text(run, command=command),
        views.as_json(run),
        views.as_junit(run, command=command),
    )


def _update(choice: KernelChoice, path: Path | None) -> _Outcome:
    from harness.checks import views as verify_views
    from harness.checks.verification import verify_kernel
    from harness.regression import updating, views

    if path is None:
        if not choice.is_ours or choice.max_p or baselines.IN_WHEEL.exists():
            raise ValueError("--update needs --baseline FILE here: the default one is qaoa-audit's")
        path = baselines.IN_CHECKOUT
    old = baselines.read(path) if path.exists() else None  # never overwrite some other file
    with working(threads=choice.threads) as progress, choice.running() as kernel:
        run = verify_kernel(kernel, progress=progress)
        entries = verify_views.as_junit(run, flags=choice.flags)
        try:
            if run.exit_status is not ExitStatus.HOLDS:
                raise updating.Refused("the kernel does not pass verify")
            new = updating.make_baseline(kernel)
        except updating.Refused as refusal:
            message = f"baseline not updated: {refusal}"
            checks = verify_views.as_json(run, flags=choice.flags)["checks"]
            return _Outcome(
                run.exit_status or ExitStatus.FAILED,
                f"{verify_views.as_text(run, flags=choice.flags)}\n{message}",
                views.FORMAT | {"updated": False, "cause": message, "cases": [], "checks": checks},
                [*entries, Entry(name="update", failure=message)],
            )
    baselines.write(new, path)
    changes = updating.changes(old, new)
    return _Outcome(
        ExitStatus.HOLDS,
        views.update_as_text(old, new, changes),
        views.update_as_json(new, changes),
        [*entries, Entry(name="update")],
    )
