"""Audit generated tables with known truth, and print how often the audit errs or cannot tell."""

import shlex
import sys
from collections import Counter, defaultdict

from tests.generated import figures, manual
from tests.generated.command import parse_options, scratch_folder
from tests.generated.evidence import weigh
from tests.generated.formats import FORMATS
from tests.generated.other_problems import draw_other_problems
from tests.generated.outcomes import ACCEPTED, FLAGS, audit
from tests.generated.samples import draw_samples

_TRAITS_SHOWN = 10
_FILES_SHOWN = 8
_OTHER_PROBLEMS = 0.12  # tables of other problems, for each of ours


def measure(folder, *, tables=figures.TABLES, seed=figures.SEED, formats=tuple(FORMATS)):
    """The audits of so many of our tables, and those of further tables of other problems."""
    samples = draw_samples(tables, seed=seed, formats=formats)
    documents = draw_other_problems(round(_OTHER_PROBLEMS * tables), seed=seed)
    return [audit(each, folder) for each in samples], [weigh(each, folder) for each in documents]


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
            lines += ["", *files_with(kind, seen, results)]
    return "\n".join(lines)


def files_with(kind, seen, results):
    """Lines on one kind of failure: the traits that go with it, and what was `seen` by file."""
    examples = [f"  {name}: {seen[name][:220]}" for name in list(seen)[:_FILES_SHOWN]]
    return [f"{kind}: {len(seen)} files", *_by_trait(results, seen), *examples]


def summary_of_others(others):
    """The verdicts on rows of other problems, by kind, and then the failures."""
    counts = defaultdict(Counter)
    for other in others:
        counts[", ".join(sorted(other.document.traits))].update(other.foreign_verdicts)
    lines = [f"{len(others)} tables of other problems. No row may be refuted."]
    for kind, verdicts in counts.items():
        lines.append(f"  {kind:<18}" + ", ".join(f"{n} {v}" for v, n in sorted(verdicts.items())))
    failed = [other for other in others if other.failures]
    lines += [f"right row refuted: {len(failed)} files"] if failed else []
    lines += [f"  {x.document.name}: {x.failures[0][1][:220]}" for x in failed[:_FILES_SHOWN]]
    return "\n".join(lines)


def keep(results, folder, others=()):
    """Save each file with a failure or an undecided right row, and a note on how to repeat it."""
    folder.mkdir(parents=True, exist_ok=True)
    for other in others:
        if other.failures:
            other.document.save(folder)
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
        if answers := figures.answers_of(results, usual=usual, wrong=wrong):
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
    if plain := figures.plainly_wrong(results):
        lines.append(
            f"Of {len(plain)} planted rows with angles, in tables where {figures.ROWS_THAT_VOUCH} "
            f"or more rows hold, {figures.refuted_share(plain):.1%} are refuted."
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
    options = parse_options("rates", __doc__, figures.MANUAL)
    with scratch_folder() as folder:
        results, others = measure(folder, **options.drawn)
    print(summary(results), summary_of_others(others), sep="\n\n")
    if options.keep:
        keep(results, options.keep, others)
    if options.write:
        manual.write_table(figures.MANUAL, figures.markdown_table(results, others))
    return int(any(each.failures for each in [*results, *others]))


if __name__ == "__main__":
    sys.exit(main())
