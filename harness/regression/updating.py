"""Making a new baseline, and saying how it differs from the old one."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from random import Random

from harness.checks.recorded import Record, ordinary_records, records
from harness.checks.sampling import deepened
from harness.checks.tolerances import HARD_ANGLES, REFERENCE_MARGIN, ROUNDING
from harness.compute.methods import Method
from harness.kernels.answers import Broke, Declined
from harness.kernels.kernel import Kernel
from harness.regression import speed
from harness.regression.baseline import Baseline, Entry, Timing
from harness.support.provenance import provenance

_PLAIN_DEGREES = (None, 2, 3, 100, 10**9)
_DEEPEST_TIMED = {"infinite": 18, "finite": 11}  # a fraction of a second, for our kernel


class Refused(Exception):
    """The kernel's values are not fit to be a baseline; the argument says why."""


@dataclass(frozen=True)
class Change:
    old: Entry | None
    new: Entry | None


def standard_records() -> list[Record]:
    """A spread of the recorded values: every reference, q and depth, and each kind of hard case."""
    chosen = [record for record in records() if _is_standard(record)]
    source = next(r for r in ordinary_records(Method.ENCLOSURE) if r.case.size == (12, 2, 0))
    for p in 18, 20:
        case = deepened(Random(p), source.case, p)
        chosen.append(replace(source, case=case, origin=f"{source.origin} at p=12, layers cut"))
    return sorted(chosen, key=lambda record: record.case.size)


def _is_standard(record: Record) -> bool:
    case = record.case
    if case.p > 3:
        return True
    if record.hard:
        return case.q == 2 and case.degree in _PLAIN_DEGREES
    return record.origin != Method.MPMATH or (case.p == 2 and case.degree in _PLAIN_DEGREES)


def make_baseline(kernel: Kernel) -> Baseline:
    entries = tuple(_entries(kernel))
    if not entries:
        raise Refused("the kernel covers none of the baseline's cases")
    return Baseline(kernel.name, entries, tuple(_timings(kernel, entries)), asdict(provenance()))


def changes(old: Baseline | None, new: Baseline) -> list[Change]:
    before = {entry.case: entry for entry in (old.entries if old else ())}
    after = {entry.case: entry for entry in new.entries}
    pairs = (Change(before.get(case), after.get(case)) for case in before | after)
    return [change for change in pairs if change.old != change.new]


def _entries(kernel: Kernel) -> Iterator[Entry]:
    for record in standard_records():
        answer = kernel.ask(record.case)
        if isinstance(answer, Declined):
            continue
        if isinstance(answer, Broke):
            raise Refused(f"at {answer.case.flags} the kernel {answer.cause}")
        error, tolerance = abs(answer - record.nu), HARD_ANGLES if record.hard else ROUNDING
        if error > tolerance.value + REFERENCE_MARGIN * record.error:
            raise Refused(f"at {record.case.flags} the kernel is off by {error:.1e}")
        yield Entry(record.case, record.nu, record.origin, answer, error)


def _timings(kernel: Kernel, entries: tuple[Entry, ...]) -> Iterator[Timing]:
    for kind, deepest in _DEEPEST_TIMED.items():
        cases = [
            entry.case
            for entry in entries
            if entry.case.p <= deepest and (entry.case.degree is None) == (kind == "infinite")
        ]
        case = max(cases, key=lambda c: (c.p, -c.q, c.degree == 3), default=None)
        if case and (ratio := speed.measure(kernel, case)) is not None:
            yield Timing(case, ratio)
