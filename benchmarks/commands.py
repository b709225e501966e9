"""Whole commands as a user meets them: the first run, which compiles, and later ones."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import HERE, add_against, python_in, run

_SMALL = "evaluate --gamma 0.4,0.7 --beta 0.5,0.3"
COMMANDS = ("--help", _SMALL, f"{_SMALL} --degree 3", "audit --no-resume", "verify", "regress")
_REPEATS = 2  # the better one counts, and the first may compile


def _cold_and_warm() -> None:
    print("| command | first run, seconds | later |\n|---|---|---|")
    for command in COMMANDS:
        with tempfile.TemporaryDirectory() as cache:
            words = [sys.executable, "-m", "harness", *command.split()]
            first, later = (run(words, {"QAOA_AUDIT_CACHE": cache}).seconds for _ in range(2))
        print(f"| `{command}` | {first:.2g} | {later:.2g} |")


def _beside(other: Path) -> None:
    print("| command | warm, seconds | the other checkout | ratio |\n|---|---|---|---|")
    for command in COMMANDS[-3:]:
        turns = [
            [python_in(where, "-m", "harness", *command.split()).seconds for where in (HERE, other)]
            for _ in range(_REPEATS)
        ]
        ours, theirs = map(min, zip(*turns, strict=True))
        print(f"| `{command}` | {ours:.3g} | {theirs:.3g} | {ours / theirs:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_against(parser)
    if other := parser.parse_args().against:
        _beside(other)
    else:
        _cold_and_warm()


if __name__ == "__main__":
    main()
