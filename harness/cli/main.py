"""The `qaoa-audit` command. Command modules import heavy libraries only when they run."""

import io
import sys
from typing import Annotated

import typer

from harness import __version__
from harness.cli.audit import audit
from harness.cli.certify import certify
from harness.cli.console import say
from harness.cli.evaluate import evaluate
from harness.cli.optimize import optimize
from harness.cli.regress import regress
from harness.cli.reproduce import reproduce
from harness.cli.verify import verify
from harness.model.errors import Refusal
from harness.model.status import ExitStatus

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"qaoa-audit {__version__}")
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


for _command in audit, evaluate, verify, regress, optimize, certify, reproduce:
    app.command()(_command)


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # ν on a legacy code page
    try:
        app(prog_name="qaoa-audit")
    except Refusal as refusal:
        say(f"qaoa-audit: {refusal.message.with_flags()}")
        sys.exit(ExitStatus.UNUSABLE)
    except (ValueError, NotImplementedError, OSError, MemoryError) as error:
        say(f"qaoa-audit: {str(error) or 'out of memory'}")
        sys.exit(ExitStatus.UNUSABLE)
    except Exception:
        # Python would exit with 1, which here means "refuted".
        sys.excepthook(*sys.exc_info())
        say("qaoa-audit: this is a fault in qaoa-audit itself; nothing was judged")
        sys.exit(ExitStatus.UNUSABLE)
