"""What the commands that measure rates share: their options, and a folder to work in."""

import argparse
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from tests.generated import figures, manual
from tests.generated.formats import FORMATS, RICH_FORMATS, TEXT_FORMATS

_GROUPS = {"all": FORMATS, "text": TEXT_FORMATS, "rich": RICH_FORMATS}


def parse_options(module, description, page):
    """`page` is the one that `--write` fills. The result's `drawn` says what to measure."""
    parser = argparse.ArgumentParser(f"python -m tests.generated.{module}", description=description)
    parser.add_argument("--tables", type=int, default=figures.TABLES, metavar="N")
    parser.add_argument("--seed", type=int, default=figures.SEED, metavar="S")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="for the files that went amiss")
    parser.add_argument("--formats", nargs="+", choices=[*FORMATS, *_GROUPS], default=["all"])
    parser.add_argument("--write", action="store_true", help=f"put the figures in docs/{page.name}")
    options = parser.parse_args()
    if options.tables < 1:
        parser.error("--tables must be at least 1")
    formats = [name for given in options.formats for name in _GROUPS.get(given, [given])]
    drawn = {"tables": options.tables, "seed": options.seed, "formats": [*dict.fromkeys(formats)]}
    if options.write:
        if drawn != {"tables": figures.TABLES, "seed": figures.SEED, "formats": [*FORMATS]}:
            parser.error("--write needs the default tables, seed and formats, which the tests use")
        try:
            manual.with_table(page.read_text(encoding="utf-8"), "")  # before the minutes of work
        except ValueError as error:
            parser.error(f"{page}: {error}")
    options.drawn = drawn
    return options


@contextmanager
def scratch_folder():
    """It holds the store too, so that the user's own is neither read nor filled."""
    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.dict(os.environ, QAOA_AUDIT_STORE=str(Path(folder, "store"))),
    ):
        yield Path(folder)
