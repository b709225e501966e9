"""Timing a command, or one of our evaluations, in a process of its own."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parents[1]  # this checkout


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the whole process
    output: str


def ramp(p: int) -> tuple[list[float], list[float]]:
    """Angles of the size of optimal ones, in the paper's convention."""
    shares = [layer / p for layer in range(p)]
    return [0.2 + 0.4 * share for share in shares], [0.6 - 0.55 * share for share in shares]


def run(command: Sequence[object], environment: Mapping[str, str] | None = None) -> Run:
    words, start = [str(word) for word in command], time.perf_counter()
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, text=True, env={**os.environ, **(environment or {})}
    ) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), words)
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(time.perf_counter() - start, usage.ru_maxrss * unit / 1e6, output)


def add_against(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--against", type=_checkout, metavar="FOLDER", help="another checkout, to time as well"
    )


def _checkout(text: str) -> Path:
    """Python would fall back on the installed package, and so compare it with itself."""
    folder = Path(text).resolve()
    if not all(
        (folder / package / "__init__.py").is_file() for package in ("iterations", "harness")
    ):
        raise argparse.ArgumentTypeError(f"{text} is no checkout of qaoa-audit")
    return folder


def python_in(checkout: Path, *arguments: object) -> Run:
    """Run Python with the packages of that checkout, whatever the working directory holds."""
    return run([sys.executable, "-P", *arguments], {"PYTHONPATH": str(checkout)})


def ours(
    p: int, *, q: int = 2, degree: int | None = None, gradient: bool = False, repeats: int = 5
) -> Run:
    """The median time of a call once the kernels are loaded. `output` is ν."""
    request = json.dumps([p, q, degree, gradient, repeats])
    whole = run([sys.executable, "-m", __name__, request])
    seconds, nu = whole.output.split()
    return Run(float(seconds), whole.megabytes, nu)


def _time_calls(p: int, q: int, degree: int | None, gradient: bool, repeats: int) -> None:
    import statistics

    import iterations

    def call(depth: int) -> float:
        if gradient:
            return iterations.nu_and_gradient(*ramp(depth), q=q, degree=degree)[0]
        return iterations.nu(*ramp(depth), q=q, degree=degree)

    call(9)
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        nu = call(p)
        times.append(time.perf_counter() - start)
    print(statistics.median(times), nu)


if __name__ == "__main__":
    _time_calls(*json.loads(sys.argv[1]))
