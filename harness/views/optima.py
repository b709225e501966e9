"""Optimised angles as plain text."""

from harness.compute.optima import Optima
from harness.model.conventions import Convention
from harness.views.aligned import aligned


def optima_text(optima: Optima, convention: Convention) -> str:
    """The value at each depth, then the deepest angles in `convention`."""
    values = [["p", "nu", "gradient"]]
    for row in optima.rows:
        remark = "" if row.converged else "not converged"
        values.append([str(row.p), f"{row.nu:.12f}", f"{row.gradient_norm:.0e}", remark])
    best = optima.deepest
    outcome = "converged to a local optimum" if best.converged else "did not converge"
    gamma, beta = convention.from_paper(best.gamma, best.beta, degree=optima.problem.degree)
    details = [
        [name, ",".join(f"{angle:.8g}" for angle in angles)]
        for name, angles in (("gamma", gamma), ("beta", beta))
    ]
    if optima.fraction is not None:
        details.append(["fraction", f"{optima.fraction:.12f}"])
    heading = f"p={best.p} {outcome}; angles in the '{convention.layer}' convention:"
    return "\n".join([*aligned(values, right=[0]), "", heading, *aligned(details)]) + "\n"
