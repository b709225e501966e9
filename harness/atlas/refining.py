"""A search that starts from the nearest angles in the atlas."""

from harness.atlas.lookup import GoodAngles, Origin
from harness.compute.atlas import Atlas
from harness.compute.methods import Method
from harness.model.case import Case, Problem
from harness.model.messages import Message
from iterations import exact, optimiser


def refined(atlas: Atlas, p: int, problem: Problem) -> GoodAngles:
    """From the nearest degree's angles at this depth; without those, depth by depth."""
    q, degree = problem.q, problem.degree
    exact.check_fits(p, degree=degree, gradient=True)
    source = next((atlas.row(p, other) for other in atlas.nearest(problem)[:1]), None)
    if source:
        angles = source.case.gamma, source.case.beta
        is_optimum = source.case.problem == problem and not source.is_estimate
        # At infinite degree the Hessian is much alike and far cheaper. It saves 3 steps in 4.
        hessian = None if is_optimum else optimiser.hessian(*angles, q=q)
        best = optimiser.refine(*angles, q=q, degree=degree, hessian=hessian)
    else:
        known = atlas.optima(problem)
        *_, best = optimiser.climb(p, q=q, degree=degree, known=known)
        source = atlas.row(known[-1].p, problem) if known else None
    outcome = "a local optimum" if best.converged else "not converged"
    start = f"the atlas's angles for {source.case.label}" if source else "p=1"
    note = Message(f"{outcome}, by a search from {start}; the gradient is {best.gradient_norm:.0e}")
    case = Case.of(best.gamma, best.beta, q=q, degree=degree)
    value = Method.PRODUCTION.evaluate(case)
    return GoodAngles(case, value, Origin.REFINED, source, note, best.converged)
