"""Whole commands as a user meets them: the first run, which compiles, and later ones."""

import sys
import tempfile

from benchmarks.measuring import run

_SMALL = "evaluate --gamma 0.4,0.7 --beta 0.5,0.3"
COMMANDS = ("--help", _SMALL, f"{_SMALL} --degree 3", "audit --no-resume", "verify")


def main() -> None:
    print("| command | first run, seconds | later |\n|---|---|---|")
    for command in COMMANDS:
        with tempfile.TemporaryDirectory() as cache:
            words = [sys.executable, "-m", "harness", *command.split()]
            first, later = (run(words, {"QAOA_AUDIT_CACHE": cache}).seconds for _ in range(2))
        print(f"| `{command}` | {first:.2g} | {later:.2g} |")


if __name__ == "__main__":
    main()
