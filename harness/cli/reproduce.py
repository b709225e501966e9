"""`qaoa-audit reproduce`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from harness.cli import options
from harness.cli.console import print_json, say, working
from harness.model.conventions import Convention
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
    from harness.formats.angles import angles_document
    from harness.formats.provenance import provenance_json
    from harness.reproduction import results, views
    from harness.support.provenance import provenance
    from iterations.execution_settings import current

    check_writable(out)
    origin: results.Results = {"provenance": provenance_json(provenance())}
    depths = results.FULL_DEPTHS if full else results.PAPER_DEPTHS
    with working(threads=threads, scheduler=scheduler, resume=resume):
        optima = results.find_optima({q: min(p, max_p or p) for q, p in depths.items()})
        store = current().store
    document = results.results(optima) | origin
    document["reused"] = bool(store and store.reuses)
    for q, series in optima.items():
        angles = angles_document(series, q=q, degree=None, convention=Convention())
        replace_file(out / f"optima-q{q}.json", strict_json(angles | origin))
    views.save(document, out)
    if json:
        print_json(document)
    else:
        sys.stdout.write(views.terminal_text(document))
    say(f"wrote reproduction.html, its other views and the optima in {out}")
    raise Exit(document["status"])
