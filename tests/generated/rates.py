"""Audit generated tables with known truth, and print how often the audit errs or cannot tell."""

import argparse
import os
import shlex
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from tests.generated.formats import FORMATS, RICH_FORMATS, TEXT_FORMATS
from tests.generated.outcomes import ACCEPTED, FLAGS, audit
from tests.generated.samples import draw_samples

_GROUPS = {"all": FORMATS, "text": TEXT_FORMATS, "rich": RICH_FORMATS}
_TRAITS_SHOWN = 10
_FILES_SHOWN = 8


def undecided_share(results, *, usual):
    """Of the right rows in usual, or in unusual, conventions."""
    answers = _answers(results, usual=usual, wrong=False)
    return sum(answer.undecided for answer in answers) / len(answers)


def summary(results):
    """The rates, then each kind of failure, then the right rows left undecided."""
    lines = _rates(results)
    failures, undecided = defaultdict(dict), {}
    for result in results:
        for kind, seen in result.failures:
            failures[kind].setdefault(result.sample.name, seen)
        for answer in _open_answers(result):
            undecided.setdefault(result.sample.name, str(answer))
    for kind, seen in [*sorted(failures.items()), ("right rows undecided", undecided)]:
        if seen:
            lines += ["", f"{kind}: {len(seen)} files", *_by_trait(results, seen)]
            lines += [f"  {name}: {seen[name][:220]}" for name in list(seen)[:_FILES_SHOWN]]
    return "\n".join(lines)


def keep(results, folder):
    """Save each file with a failure or an undecided right row, and a note on how to repeat it."""
    folder.mkdir(parents=True, exist_ok=True)
    for result in results:
        if not (result.failures or _open_answers(result)):
            continue
        path = result.sample.save(folder)
        note = [
            shlex.join(["qaoa-audit", "audit", str(path), *FLAGS]),
            f"status {result.status}; {', '.join(sorted(_traits(result)))}",
            *(f"FAILURE {kind}: {seen}" for kind, seen in result.failures),
            *(f"{'wrong' if each.row.wrong else 'right'} {each}" for each in result.answers),
        ]
        (folder / f"{result.sample.name}.txt").write_text("\n".join(note) + "\n", encoding="utf-8")


def _answers(results, *, usual, wrong):
    answers = [answer for result in results for answer in result.answers]
    return [a for a in answers if a.table.convention.usual == usual and a.row.wrong == wrong]


def _open_answers(result):
    return [answer for answer in result.answers if answer.undecided and not answer.row.wrong]


def _rates(results):
    tables = sum(len(result.sample.tables) for result in results)
    columns = "{:<22}{:>6}{:>11}{:>9}{:>11}{:>9}{:>9}".format
    lines = [
        f"{tables} tables in {len(results)} files. Undecided includes refused and missing.",
        columns("", "rows", "confirmed", "refuted", "undecided", "refused", "missing"),
    ]
    for wrong, usual in (False, True), (False, False), (True, True), (True, False):
        if answers := _answers(results, usual=usual, wrong=wrong):
            counts = Counter(answer.verdict for answer in answers)
            lines.append(
                columns(
                    f"{'wrong' if wrong else 'right'} rows, {'usual' if usual else 'unusual'}",
                    len(answers),
                    sum(counts[verdict] for verdict in ACCEPTED),
                    counts["refuted"],
                    f"{sum(answer.undecided for answer in answers) / len(answers):.1%}",
                    counts["refused"],
                    counts["missing"],
                )
            )
    return lines


def _traits(result):
    return result.sample.traits.union(*(table.traits for table in result.sample.tables))


def _by_trait(results, hit):
    """The traits with the most files in `hit` beyond their share."""
    having = defaultdict(list)
    for result in results:
        for trait in sorted(_traits(result)):
            having[trait].append(result.sample.name)
    among = {trait: [name for name in names if name in hit] for trait, names in having.items()}
    share = len(hit) / len(results)
    excess = {
        t: (len(among[t]) - share * len(names)) / len(names) ** 0.5 for t, names in having.items()
    }
    worst = [trait for trait in sorted(excess, key=excess.get, reverse=True) if excess[trait] > 0]
    return [
        f"  {len(among[trait]):>4} of {len(having[trait]):<4} {trait:<30} "
        + " ".join(among[trait][:3])
        for trait in worst[:_TRAITS_SHOWN]
    ]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.generated.rates", description=__doc__)
    parser.add_argument("--tables", type=int, default=1000, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="S")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="for the files that went amiss")
    parser.add_argument("--formats", nargs="+", choices=[*FORMATS, *_GROUPS], default=["all"])
    options = parser.parse_args()
    if options.tables < 1:
        parser.error("--tables must be at least 1")
    formats = [name for given in options.formats for name in _GROUPS.get(given, [given])]
    samples = draw_samples(options.tables, seed=options.seed, formats=list(dict.fromkeys(formats)))
    with tempfile.TemporaryDirectory() as folder:
        os.environ["QAOA_AUDIT_STORE"] = str(Path(folder, "store"))
        results = [audit(sample, Path(folder)) for sample in samples]
    print(summary(results))
    if options.keep:
        keep(results, options.keep)
    return int(any(result.failures for result in results))


if __name__ == "__main__":
    sys.exit(main())
