"""`qaoa-audit reproduce`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from harness.cli import options
from harness.cli.console import finish, say, working
from harness.support.files import check_writable, replace_file, strict_json


def reproduce(
    full: Annotated[
        bool, Option("--full", help="Go on to p=20 at q=2 and p=18 at q=3..6, past the paper.")
    ] = False,
    max_p: Annotated[int | None, Option(min=1, help="Stop at this depth.")] = None,
    out: Annotated[Path, Option(metavar="DIR", help="Write the report here.")] = Path(
        "reproduction"
    ),
    json: options.Json = False,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Make the paper's tables and figures again, with no published angles."""
    from harness.formats.reproduction import reproduction_json, stored_files
    from harness.reproduction.results import reproduce_paper
    from harness.views.reproduction import report_files, reproduction_text

    check_writable(out)
    with working(threads=threads, scheduler=scheduler, resume=resume):
        made = reproduce_paper(full=full, max_p=max_p)

    def save() -> None:
        for files in stored_files, report_files:  # the numbers are safe before any is drawn
            for name, content in files(made).items():
                replace_file(out / name, content)
        say(f"wrote reproduction.html, its other views and the optima in {out}")

    text = strict_json(reproduction_json(made)) if json else reproduction_text(made)
    finish(text, status=made.status, save=save)
