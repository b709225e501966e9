"""Optimised angles as plain text, and as tables."""

from collections.abc import Sequence

from harness.compute.optima import Optima
from harness.model.case import Case
from harness.model.conventions import Convention
from harness.views.aligned import aligned
from harness.views.angle_table import AngleRow, angle_table, angle_table_for_notebook
from harness.views.notebook import html_lines
from harness.views.table_format import TableFormat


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


def optima_table(series: Sequence[Optima], convention: Convention, form: TableFormat | None) -> str:
    """Every depth of each problem, with its angles."""
    return angle_table([row for optima in series for row in _rows(optima)], convention, form)


def optima_for_notebook(optima: Optima, convention: Convention) -> str:
    notes = unconverged(optima)
    return angle_table_for_notebook(_rows(optima), convention) + html_lines(notes) * bool(notes)


def unconverged(optima: Optima) -> list[str]:
    """What a table does not say."""
    return [
        f"degree {optima.problem.degree or 'inf'}, p={row.p}: the search did not converge"
        for row in optima.rows
        if not row.converged
    ]


def _rows(optima: Optima) -> list[AngleRow]:
    return [
        AngleRow(Case(tuple(row.gamma), tuple(row.beta), optima.problem), row.nu)
        for row in optima.rows
    ]
