"""Audit generated tables by their true claims files, and print what stays unsettled."""

import shutil
import sys
from collections import Counter, defaultdict

from tests.generated import faults, figures, manual
from tests.generated.claims_outcomes import CAUSES, cause_of, settle
from tests.generated.command import parse_options, scratch_folder
from tests.generated.formats import FORMATS
from tests.generated.outcomes import ACCEPTED
from tests.generated.rates import files_with
from tests.generated.samples import draw_samples

MANUAL = manual.DOCS / "claims.md"
_GROUPS = ("right", "wrong, planted", "wrong, by a slip in every row")
_OUTCOMES = ("hold", "refuted", *(f"open: {cause}" for cause in CAUSES), "open otherwise")


def measure(folder, *, tables=figures.TABLES, seed=figures.SEED, formats=tuple(FORMATS)):
    return [settle(each, folder) for each in draw_samples(tables, seed=seed, formats=formats)]


def markdown_table(results):
    counts = {group: Counter() for group in _GROUPS}
    for result in results:
        for answer in result.answers:
            counts[_group(answer)][_outcome(answer)] += 1
    lines = [[name, n.total(), *(n[each] for each in _OUTCOMES)] for name, n in counts.items()]
    return manual.pipe_table(["rows", "count", *_OUTCOMES], lines)


def summary(results):
    """The counts, and then each kind of failure."""
    tables, failures = sum(len(result.sample.tables) for result in results), defaultdict(dict)
    lines = [f"{tables} tables in {len(results)} files", markdown_table(results)]
    for result in results:
        for kind, seen in result.failures:
            failures[kind].setdefault(result.sample.name, seen)
    for kind, seen in sorted(failures.items()):
        lines += ["", *files_with(kind, seen, results)]
    return "\n".join(lines)


def keep(results, folder):
    """Save each file with a failure, its claims file, and a note of its rows."""
    folder.mkdir(parents=True, exist_ok=True)
    for result in (result for result in results if result.failures):
        result.sample.save(folder)
        if result.path:
            shutil.copy(result.path, folder)
        note = [
            *(f"FAILURE {kind}: {seen}" for kind, seen in result.failures),
            *(f"{'wrong' if each.row.wrong else 'right'} {each}" for each in result.answers),
        ]
        (folder / f"{result.sample.name}.txt").write_text("\n".join(note) + "\n", encoding="utf-8")


def _group(answer):
    right, planted, slipped = _GROUPS
    if not answer.row.wrong:
        return right
    return slipped if answer.table.kind in faults.SLIPS else planted


def _outcome(answer):
    if not answer.undecided:
        return "hold" if answer.verdict in ACCEPTED else "refuted"
    return f"open: {cause}" if (cause := cause_of(answer)) else "open otherwise"


def main():
    options = parse_options("claims_rates", __doc__, MANUAL)
    with scratch_folder() as folder:
        results = measure(folder, **options.drawn)
        if options.keep:
            keep(results, options.keep)
    print(summary(results))
    if options.write:
        manual.write_table(MANUAL, markdown_table(results))
    return int(any(result.failures for result in results))


if __name__ == "__main__":
    sys.exit(main())
