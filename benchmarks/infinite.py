"""The exact sum at infinite degree: growth, memory, the gradient, and the authors' C++."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.measuring import ours, ramp, run

PEER_DEPTH = 14


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="`evaluate` of large-girth-maxcut-qaoa")
    parser.add_argument("--max-p", type=int, default=23)
    arguments = parser.parse_args()

    print("| p | seconds | growth | peak MB | with gradient, over value |\n|---|---|---|---|---|")
    before = None
    for p in range(18, arguments.max_p + 1):
        value = ours(p, repeats=5 if p <= 20 else 3 if p == 21 else 1)
        growth = f"{value.seconds / before.seconds:.2f}" if before else ""
        ratio = f"{ours(p, gradient=True).seconds / value.seconds:.1f}" if p <= 20 else ""
        print(f"| {p} | {value.seconds:.3g} | {growth} | {value.megabytes:.0f} | {ratio} |")
        before = value
    if arguments.peer:
        value, (gamma, beta) = ours(PEER_DEPTH, repeats=21), ramp(PEER_DEPTH)
        with tempfile.TemporaryDirectory() as folder:
            answer = Path(folder) / "answer"
            peer = run([arguments.peer, answer, 2, PEER_DEPTH, *gamma, *beta])
            their_nu = answer.read_text().splitlines()[4]
        print(
            f"\np={PEER_DEPTH}: ours {value.seconds:.2g} s, ν = {value.output}; the peer "
            f"{peer.seconds:.0f} s, ν = {their_nu}; ratio {peer.seconds / value.seconds:,.0f}"
        )


if __name__ == "__main__":
    main()
