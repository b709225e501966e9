"""The rows of the atlas, from our own optimiser, which climbs from p=1 with no published angles."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from harness.compute.atlas import Atlas, AtlasRow
from harness.compute.atlas_file import MALFORMED, read_document, row_from_json
from harness.compute.methods import Method
from harness.model.case import Case, Problem
from harness.model.errors import BadInput, OutOfReach
from harness.model.format_names import ANGLES_FORMAT, ANGLES_VERSION
from iterations import optimiser

# The depth to which each problem is searched.
PLAN = {
    **{Problem(q, degree): 12 for q in range(2, 8) for degree in range(2, 9)},
    **{Problem(2, degree): 14 for degree in (*range(3, 13), 20, 50, 100)},
    Problem(2): 20,
    **{Problem(q): 18 for q in range(3, 8)},
    **{Problem(q): 14 for q in range(8, 21)},
}
_DECIMALS = 10  # of an angle: near a maximum, the next would move ν by under 1e-15


def missing_rows(atlas: Atlas, *, max_p: int | None = None) -> Iterator[AtlasRow]:
    """Each row of the plan that `atlas` lacks, as it is found. The cheapest problem comes first."""
    depths = {problem: min(p, max_p or p) for problem, p in PLAN.items()}

    def cost(problem: Problem) -> float:
        return optimiser.seconds(depths[problem], q=problem.q, degree=problem.degree)

    for problem in sorted(depths, key=cost):
        known = atlas.optima(problem)
        lacking = set(range(1, depths[problem] + 1)) - {optimum.p for optimum in known}
        if not lacking:
            continue
        for best in optimiser.climb(max(lacking), q=problem.q, degree=problem.degree, known=known):
            if best.p not in lacking:
                continue
            if not best.converged:
                raise OutOfReach(f"the search at {problem}, p={best.p} does not converge")
            case = _rounded(Case(tuple(best.gamma), tuple(best.beta), problem))
            yield AtlasRow(case, Method.PRODUCTION.evaluate(case))


def with_estimates(atlas: Atlas, path: Path) -> Atlas:
    """The estimates in an angle file replace those of its problem, and never an optimum."""
    document = read_document(path, ANGLES_FORMAT, ANGLES_VERSION)
    scales = document.get("gamma_scale", 1), document.get("beta_scale", 1)
    if document.get("convention") != "paper" or scales != (1, 1):
        raise BadInput(f"{path} must give its angles in the paper's convention")
    try:
        rows = [row_from_json(document | row) for row in document["rows"]]
    except MALFORMED as error:
        raise BadInput(
            f"each row of {path} needs p, gamma, beta, nu, error and method ({error!r})"
        ) from None
    estimates = [replace(row, case=_rounded(row.case)) for row in rows if row.is_estimate]
    if not estimates:
        raise BadInput(f"{path} holds no estimates")
    renewed = {row.case.problem for row in estimates}
    kept = [row for row in atlas if not (row.is_estimate and row.case.problem in renewed)]
    return Atlas([*estimates, *kept])


def _rounded(case: Case) -> Case:
    gamma, beta = ([round(angle, _DECIMALS) for angle in half] for half in (case.gamma, case.beta))
    return case.with_angles(gamma, beta)
