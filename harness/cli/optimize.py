"""`qaoa-audit optimize`."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from harness.cli import options
from harness.cli.console import print_json, say, working
from harness.model.conventions import Convention, PhaseLayer, satisfied_fraction
from harness.model.status import ExitStatus
from harness.support.files import check_writable, replace_file, strict_json
from harness.support.numerals import parse_degree


def optimize(
    p: Annotated[int, Option("--p", min=1, help="The depth to reach.")],
    q: options.Q = 2,
    degree: options.Degree = None,
    restarts: Annotated[
        int, Option(min=0, help="More searches at each depth, from perturbed angles.")
    ] = 0,
    seed: Annotated[int, Option(min=0, help="Seeds the restarts.")] = 0,
    convention: options.Layer = PhaseLayer.PAPER,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save each depth here, and go on from what it holds."),
    ] = None,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Find locally optimal angles, climbing from p=1 with no published angles."""
    from harness.formats.angles import angles_document, saved_optima
    from harness.formats.provenance import provenance_json
    from harness.support.provenance import provenance
    from iterations.execution_settings import current
    from iterations.optimiser import climb

    graph: dict[str, Any] = {"q": q, "degree": parse_degree(degree)}
    wanted = Convention(convention, gamma_scale, beta_scale)
    wanted.gamma_factor(graph["degree"])  # refuses now what it would refuse after the work
    known = saved_optima(out, **graph) if out else []
    if out:
        check_writable(out.parent)
    if known:
        say(f"going on from the {len(known)} depths in {out}")
    optima, origin = {optimum.p: optimum for optimum in known}, provenance_json(provenance())

    def document(deepest: float) -> dict[str, Any]:
        rows = [optima[depth] for depth in sorted(optima) if depth <= deepest]
        return angles_document(rows, **graph, convention=wanted) | {"provenance": origin}

    with working(threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume):
        for optimum in climb(p, **graph, restarts=restarts, seed=seed, known=known):
            optima[optimum.p] = optimum
            if out:
                replace_file(out, strict_json(document(max(optima))))
        store = current().store
    result = document(p)
    best = result["rows"][-1]
    fraction = graph["degree"] and satisfied_fraction(best["nu"], **graph)
    if json:
        reused = bool(known or (store and store.reuses))
        print_json(best | {"fraction": fraction, "optimum": "local", "reused": reused} | result)
    else:
        sys.stdout.write(_as_text(result, fraction))
    raise Exit(ExitStatus.HOLDS if best["converged"] else ExitStatus.UNDECIDED)


def _as_text(result: dict[str, Any], fraction: float | None) -> str:
    best = result["rows"][-1]
    lines = [f"{'p':>2}  {'nu':<14}  gradient"]
    lines += [
        f"{row['p']:>2}  {row['nu']:.12f}  {row['gradient_norm']:.0e}"
        + ("" if row["converged"] else "  not converged")
        for row in result["rows"]
    ]
    outcome = "converged to a local optimum" if best["converged"] else "did not converge"
    lines += ["", f"p={best['p']} {outcome}; angles in the '{result['convention']}' convention:"]
    lines += [f"{name:<9}" + ",".join(f"{x:.8g}" for x in best[name]) for name in ("gamma", "beta")]
    if fraction is not None:
        lines.append(f"fraction {fraction:.12f}")
    return "\n".join(lines) + "\n"
