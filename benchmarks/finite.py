"""Finite degree at q=3 and degree 4: growth, memory, the gradient, and QOKit's C++."""

import argparse
import json
import math
from pathlib import Path

from benchmarks.measuring import Run, ours, ramp, run

Q, DEGREE = 3, 4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="QOKit's `qaoa_contract`")
    parser.add_argument("--max-p", type=int, default=15)
    arguments = parser.parse_args()

    print("| p | seconds | growth | peak MB | with gradient, over value | its peak MB |")
    print("|---|---|---|---|---|---|")
    runs: dict[tuple[int, bool], Run] = {}
    for p in range(12, max(13, arguments.max_p) + 1):
        for gradient in False, True:
            repeats = 9 if p <= 13 else 1 if gradient else 3
            runs[p, gradient] = ours(p, q=Q, degree=DEGREE, gradient=gradient, repeats=repeats)
        value, both = runs[p, False], runs[p, True]
        growth = f"{value.seconds / runs[p - 1, False].seconds:.2f}" if p > 12 else ""
        print(
            f"| {p} | {value.seconds:.3g} | {growth} | {value.megabytes:.0f} "
            f"| {both.seconds / value.seconds:.1f} | {both.megabytes:.0f} |"
        )
    if arguments.peer:
        print("\n| job | QOKit seconds | over ours | QOKit MB | over ours | ν differs by |")
        print("|---|---|---|---|---|---|")
        for p, gradient in (12, False), (13, False), (12, True):
            peer, own = _peer(arguments.peer, p, gradient=gradient), runs[p, gradient]
            print(
                f"| p={p}{' with gradient' * gradient} | {peer.seconds:.3g} "
                f"| {peer.seconds / own.seconds:.0f} | {peer.megabytes:.0f} "
                f"| {peer.megabytes / own.megabytes:.1f} "
                f"| {abs(float(peer.output) - float(own.output)):.0e} |"
            )


def _peer(program: Path, p: int, *, gradient: bool) -> Run:
    gamma, beta = ramp(p)
    gammas = ",".join(str(-angle / math.sqrt(DEGREE - 1)) for angle in gamma)
    flags = ["--k", Q, "--D", DEGREE, "--p", p, "--gammas", gammas]
    peer = run([program, *flags, "--betas", ",".join(map(str, beta)), *["--grad"] * gradient])
    nu = -math.sqrt((DEGREE - 1) / (2 * Q)) * json.loads(peer.output)["expectation"]
    return peer._replace(output=repr(nu))


if __name__ == "__main__":
    main()
