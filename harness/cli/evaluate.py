"""`qaoa-audit evaluate`."""

import math
import sys
from typing import Annotated, Any

from typer import Option

from harness.audit.choices import DEFAULT_ACCURACY, DEFAULT_ROW_SECONDS
from harness.cli import options
from harness.cli.console import print_json, say, working
from harness.compute.methods import Method
from harness.model.case import Case, Problem
from harness.model.conventions import Convention, PhaseLayer, satisfied_fraction
from harness.support.numerals import parse_angles, parse_degree


def evaluate(
    gamma: options.Gamma,
    beta: options.Beta,
    q: options.Q = 2,
    degree: options.Degree = None,
    convention: options.Layer = PhaseLayer.PAPER,
    gamma_scale: options.GammaScale = 1.0,
    beta_scale: options.BetaScale = 1.0,
    method: Annotated[
        Method | None, Option(help="Default: production, or boson where that is over --seconds.")
    ] = None,
    gradient: Annotated[
        bool, Option("--gradient", help="Also the derivatives of nu by the angles as given.")
    ] = False,
    accuracy: Annotated[
        float, Option(help="The error in nu that the boson method aims for.")
    ] = DEFAULT_ACCURACY,
    seconds: Annotated[
        float, Option(help="Time budget: it picks the default method, and stops the boson one.")
    ] = DEFAULT_ROW_SECONDS,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Compute nu at the given angles."""
    import iterations
    from iterations.execution_settings import current
    from iterations.problem import Problem as CheckedInput

    vertex_degree, given = parse_degree(degree), Convention(convention, gamma_scale, beta_scale)
    angles = given.to_paper(
        parse_angles(gamma, flag="--gamma"), parse_angles(beta, flag="--beta"), degree=vertex_degree
    )
    graph: dict[str, Any] = {"q": q, "degree": vertex_degree}
    p = CheckedInput.checked(*angles, **graph).p
    for flag, number in ("--accuracy", accuracy), ("--seconds", seconds):
        if not 0 < number < math.inf:
            raise ValueError(f"{flag} must be finite and positive, but is {number}")
    if gradient and method not in (None, Method.PRODUCTION):
        raise ValueError(f"--gradient comes from production alone, not from --method {method}")
    if method is None:
        must_be_exact = gradient or vertex_degree is not None or scheduler is not None
        method = Method.PRODUCTION if must_be_exact else _affordable_method(p, q, seconds)

    with working(threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume):
        slopes = iterations.nu_and_gradient(*angles, **graph)[1:] if gradient else None
        budget = {"accuracy": accuracy, "seconds": seconds} if method is Method.BOSON else {}
        value = method.evaluate(Case.of(*angles, q=q, degree=vertex_degree), **budget)
        store = current().store
    result = {
        **graph,
        "p": p,
        "nu": value.nu,
        "fraction": vertex_degree and satisfied_fraction(value.nu, **graph),
        "method": str(method),
        "error": value.error,
        "reused": bool(store and store.reuses),
    }
    if slopes:
        result["d_gamma"] = (slopes[0] * given.gamma_factor(vertex_degree)).tolist()
        result["d_beta"] = (slopes[1] * given.beta_scale).tolist()
    if method is Method.BOSON and value.error > accuracy:
        say(f"the error is over --accuracy {accuracy:g}; a larger --seconds may lower it")
    if json:
        print_json(result)
    else:
        sys.stdout.write(_as_text(result))


def _affordable_method(p: int, q: int, seconds: float) -> Method:
    if Method.PRODUCTION.seconds(p, Problem(q, None)) <= seconds:
        return Method.PRODUCTION
    say(
        f"the exact sum at p={p} is over --seconds {seconds:g}, so the approximate boson method "
        "is used; --method production insists on the exact sum"
    )
    return Method.BOSON


def _as_text(result: dict[str, Any]) -> str:
    lines = {"nu": f"{result['nu']:.15g}"}
    if result["fraction"] is not None:
        lines["fraction"] = f"{result['fraction']:.15g}"
    lines["error"] = f"{result['error']:.1e}"
    lines["method"] = result["method"] + (", reusing saved work" if result["reused"] else "")
    for name in "d_gamma", "d_beta":
        if name in result:
            lines[name] = ",".join(f"{slope:.10g}" for slope in result[name])
    return "".join(f"{name:<9}{text}\n" for name, text in lines.items())
