"""Mutation testing: `tox -e mutants`. Each mutant is compiled and run in a copy of the project."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.support.files import replace_file
from harness.support.provenance import provenance
from tests.mutants import probes
from tests.mutants.sites import ROOT, mutants

REPORT = ROOT / "reports" / "planted-faults.md"
HEADING = "## Mutants"
LEAST_BY_REGRESS = 0.98
OUTCOMES = SAME, CRASHES, REGRESS, VERIFY, SURVIVES = (
    "changes no number", "raises or hangs", "caught by `regress`", "by `verify` alone", "survives",
)  # fmt: skip
_COPIED = ("iterations", "reference", "harness", "qaoa_audit", "tests/mutants")
_SECONDS = {"probe": 90, "regress": 180, "verify": 600}


class Copy:
    """The project in a folder of its own, with its own compiled code."""

    def __init__(self, folder):
        self.folder = folder
        for name in _COPIED:
            shutil.copytree(
                ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "reports" / "baseline.json", folder)

    def run(self, kind, *arguments):
        """None if it hangs."""
        own = {"QAOA_AUDIT_CACHE": str(self.folder / "cache"), "PYTHONPATH": str(self.folder)}
        try:
            return subprocess.run(
                [sys.executable, "-B", *arguments],
                cwd=self.folder,
                env=os.environ | own,
                capture_output=True,
                timeout=_SECONDS[kind],
                check=False,
            )
        except subprocess.TimeoutExpired:
            return None

    def numbers(self, package):
        done = self.run("probe", "tests/mutants/probes.py", package)
        return json.loads(done.stdout) if done and done.returncode == 0 else None

    def fails(self, command, *flags):
        """Only status 1 counts: a hang or a crash of the command names no fault."""
        done = self.run(command, "-m", "qaoa_audit", command, "--threads", "1", *flags)
        return bool(done and done.returncode == 1)

    def outcome(self, mutant, right):
        path = self.folder / mutant.path
        path.write_text(mutant.source(), encoding="utf-8")
        try:
            if (mutated := self.numbers(mutant.package)) is None:
                return CRASHES
            if not probes.differ(right, mutated):
                return SAME
            if self.fails("regress", "--baseline", "baseline.json"):
                return REGRESS
            return VERIFY if self.fails("verify", "--fail-fast") else SURVIVES
        finally:
            shutil.copy(ROOT / mutant.path, path)


def settled_in(log):
    """What an earlier run printed, but for the mutants that `regress` missed."""
    lines = log.read_text(encoding="utf-8").splitlines() if log and log.exists() else []
    fields = (line.split("\t") for line in lines)
    return {f[0]: f[1] for f in fields if f[1:] and f[1] in (SAME, CRASHES, REGRESS)}


def trials(package, settled, *, wanted, seed):
    """Each mutant with its outcome, until `wanted` of them have changed a number."""
    found = []
    with tempfile.TemporaryDirectory() as folder:
        copy = Copy(Path(folder))
        right = copy.numbers(package)
        if right is None or copy.fails("regress", "--baseline", "baseline.json"):
            sys.exit("the source fails before any mutation")
        for mutant in mutants(package, seed):
            if sum(outcome not in (SAME, CRASHES) for _, outcome in found) == wanted:
                break
            name = f"{mutant.path}:{mutant.line} {mutant.operator} {mutant.occurrence}"
            found.append((mutant, outcome := settled.get(name) or copy.outcome(mutant, right)))
            print(name, outcome, mutant.change(), sep="\t", flush=True)
    return found


def section(by_package, *, wanted, seed):
    counts = {name: Counter(outcome for _, outcome in its) for name, its in by_package.items()}
    counts["all"] = sum(counts.values(), Counter())
    rows = [["package", *OUTCOMES], ["---"] * (1 + len(OUTCOMES))]
    rows += [[name, *(str(its[outcome]) for outcome in OUTCOMES)] for name, its in counts.items()]
    missed = [
        f"- {mutant.path}:{mutant.line}, {outcome}: {mutant.change()}\n"
        for its in by_package.values()
        for mutant, outcome in its
        if outcome in (VERIFY, SURVIVES)
    ]
    return (
        f"{HEADING}\n\n"
        "Each mutant is one small change to `iterations/`, by a Cosmic Ray operator. Those of a "
        f"package are drawn until\n{wanted} change a number on inputs that no check uses: an exact "
        f"one by {probes.EXACT:g}, an approximate value or its\nestimate by "
        f"{probes.APPROXIMATE:.0%} of that estimate. The optimiser and the runtime are not mutated."
        f"\n\nMade by `tox -e mutants -- --each {wanted} --seed {seed} --write` on "
        f"{provenance().date}.\n\n"
        + "".join(f"| {' | '.join(row)} |\n" for row in rows)
        + "\n" * bool(missed)
        + "".join(missed)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs="*", default=[*probes.PROBES])
    parser.add_argument("--each", type=int, default=25, help="mutants that change a number")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--write", action="store_true", help=f"put the counts in {REPORT.name}")
    parser.add_argument("--after", type=Path, help="an earlier output: try only what it missed")
    given = parser.parse_args()
    settled = settled_in(given.after)
    draw = {"wanted": given.each, "seed": given.seed}
    with ThreadPoolExecutor(given.jobs) as pool:
        found = list(pool.map(lambda package: trials(package, settled, **draw), given.packages))
    text = section(dict(zip(given.packages, found, strict=True)), **draw)
    print(text)
    if given.write:
        before = REPORT.read_text(encoding="utf-8").partition(HEADING)[0].rstrip()
        replace_file(REPORT, f"{before}\n\n{text}")
    counts = Counter(outcome for its in found for _, outcome in its)
    return counts[SURVIVES] > 0 or counts[REGRESS] < LEAST_BY_REGRESS * (
        counts[REGRESS] + counts[VERIFY]
    )


if __name__ == "__main__":
    sys.exit(main())
