"""The commands of `qaoa-audit`. Their modules import heavy libraries only when they run."""

from typing import Annotated

import typer

from harness import __version__
from harness.cli.angles import angles
from harness.cli.atlas import atlas
from harness.cli.audit import audit
from harness.cli.certify import certify
from harness.cli.console import show
from harness.cli.evaluate import evaluate
from harness.cli.optimize import optimize
from harness.cli.regress import regress
from harness.cli.reproduce import reproduce
from harness.cli.verify import verify
from harness.model.status import ExitStatus

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        show(f"qaoa-audit {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Recompute and judge QAOA performance numbers.

    Exit status: 0 everything holds, 1 something is refuted or failed, 2 the call or a file is
    unusable, 3 something is undecided.
    """


for _command in audit, evaluate, verify, regress, angles, optimize, certify, reproduce, atlas:
    app.command()(_command)


def run() -> int:
    """The status that a command chose, or that of a wrong call or a signal. All else is raised."""
    try:
        app(prog_name="qaoa-audit")
    except SystemExit as stop:
        # Typer also exits with 1 on a broken pipe, an Abort or an EOFError, and a library might.
        chosen = isinstance(stop.__context__, typer.Exit)
        if isinstance(stop.code, int) and (chosen or stop.code > ExitStatus.FAILED):
            return stop.code
        raise (stop.__context__ or stop) from None
    raise AssertionError("Typer always exits")
