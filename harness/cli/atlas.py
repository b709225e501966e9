"""`qaoa-audit atlas`."""

import time
from pathlib import Path
from typing import Annotated

from typer import Option

from harness.cli import options
from harness.cli.console import print_json, show, working
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.support.files import check_writable, replace_file

_SAVE_EVERY_SECONDS = 2.0  # most rows are found sooner than the file is written


def atlas(
    path: Annotated[
        bool, Option("--path", help="Print only where the file is, as `audit` can read it.")
    ] = False,
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help="Make an atlas here, going on from what it holds."),
    ] = None,
    max_p: Annotated[int | None, Option(min=1, help="Search only to this depth.")] = None,
    estimates: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also take in the approximate rows of this angle file."),
    ] = None,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    resume: options.Resume = True,
) -> None:
    """List what the atlas of good angles holds, or make one from nothing."""
    from harness.compute.atlas_file import SHIPPED_PATH, read_atlas
    from harness.formats.lookup import extent_json
    from harness.views.lookup import extent_text

    if out:
        with working(threads=threads, max_memory=max_memory, resume=resume):
            _make(out, max_p, estimates)
    elif max_p or estimates:
        given = Setting("max_p" if max_p else "estimates")
        raise BadInput(given, " is for making an atlas: give ", Setting("out"))
    file = out or SHIPPED_PATH
    if json:
        print_json(extent_json(read_atlas(file), file))
    else:
        show(str(file) if path else extent_text(read_atlas(file)))


def _make(out: Path, max_p: int | None, estimates: Path | None) -> None:
    from harness.atlas.making import missing_rows, with_estimates
    from harness.compute.atlas import Atlas
    from harness.compute.atlas_file import atlas_text, read_atlas

    held = read_atlas(out) if out.exists() else Atlas()
    held = with_estimates(held, estimates) if estimates else held
    check_writable(out.parent)
    rows, saved = list(held), -_SAVE_EVERY_SECONDS
    try:
        for row in missing_rows(held, max_p=max_p):
            rows.append(row)
            if time.monotonic() >= saved + _SAVE_EVERY_SECONDS:
                replace_file(out, atlas_text(Atlas(rows)))
                saved = time.monotonic()
    finally:
        replace_file(out, atlas_text(Atlas(rows)))
