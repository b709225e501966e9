"""Angles with their values, as a table for a manuscript. `audit` reads each form back.

Its words are chosen by the rules of evidence: an error follows its value, and the caption says
nothing that a reader of tables would take for a fact about another problem.
"""

import csv
import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from harness.model.case import Case
from harness.model.conventions import Convention, PhaseLayer, satisfied_fraction
from harness.views.aligned import aligned
from harness.views.notebook import html_table
from harness.views.table_format import TableFormat

_PLACES = 10  # the most that an audit judges, and those of the atlas's angles
_PAGE_PLACES = 6  # for angles on a page: near an optimum, this rounding hardly moves ν
_LATEX_HEADINGS = {
    "q": "$q$",
    "p": "$p$",
    "nu": r"$\nu$",
    "nu error": r"$\nu$ error",
    "gamma": r"$\gamma$",
    "beta": r"$\beta$",
}
_GREEK_HEADINGS = {"nu": "ν", "nu error": "ν error", "gamma": "γ", "beta": "β"}
_PHASE_LAYERS = {  # in plain text, and in LaTeX
    PhaseLayer.PAPER: (
        "exp(+iγ Σ Z⋯Z/√(degree − 1))",
        r"e^{+i\gamma\sum Z\cdots Z/\sqrt{\mathrm{degree}-1}}",
    ),
    PhaseLayer.CUT: ("exp(−iγ Σ (1 − Z⋯Z)/2)", r"e^{-i\gamma\sum(1-Z\cdots Z)/2}"),
    PhaseLayer.PAULI: ("exp(−iγ Σ Z⋯Z)", r"e^{-i\gamma\sum Z\cdots Z}"),
    PhaseLayer.SQRT_DEGREE: (
        "exp(+iγ Σ Z⋯Z/√degree)",
        r"e^{+i\gamma\sum Z\cdots Z/\sqrt{\mathrm{degree}}}",
    ),
}


@dataclass(frozen=True)
class AngleRow:
    """Angles in the paper's convention, and their ν if known. Only an estimate has an error."""

    case: Case
    nu: float | None
    error: float | None = None


def angle_table(rows: Sequence[AngleRow], convention: Convention, form: TableFormat | None) -> str:
    """With no `form`, it is aligned for a terminal."""
    writers: dict[TableFormat | None, Callable[[Sequence[AngleRow], Convention], list[str]]] = {
        None: _text,
        TableFormat.CSV: _csv,
        TableFormat.LATEX: _latex,
        TableFormat.MARKDOWN: _markdown,
    }
    return "\n".join(writers[form](rows, convention)) + "\n"


def angle_table_for_notebook(rows: Sequence[AngleRow], convention: Convention) -> str:
    headings, *cells = _grid(rows, convention, between=", ", with_convention=True)
    return html_table(headings, cells)


def _text(rows: Sequence[AngleRow], convention: Convention) -> list[str]:
    return aligned(_grid(rows, convention, between=",", with_convention=True))


def _csv(rows: Sequence[AngleRow], convention: Convention) -> list[str]:
    page = io.StringIO()
    csv.writer(page).writerows(_grid(rows, convention, between=" ", with_convention=True))
    return page.getvalue().splitlines()


def _markdown(rows: Sequence[AngleRow], convention: Convention) -> list[str]:
    headings, *cells = _grid(rows, convention, between=", ", infinite="∞", places=_PAGE_PLACES)
    grid = [[_GREEK_HEADINGS.get(name, name) for name in headings], ["---"] * len(headings), *cells]
    caption = _caption(convention, _PHASE_LAYERS[convention.layer][0], "exp(−iβ ΣX)", "γ", "β")
    return [f"Table: {caption}", "", *("| " + " | ".join(line) + " |" for line in grid)]


def _latex(rows: Sequence[AngleRow], convention: Convention) -> list[str]:
    headings, *cells = _grid(
        rows, convention, between=", ", infinite=r"$\infty$", places=_PAGE_PLACES
    )
    phase, mixer = f"${_PHASE_LAYERS[convention.layer][1]}$", r"$e^{-i\beta\sum X}$"
    caption = _caption(convention, phase, mixer, r"$\gamma$", r"$\beta$")
    # Lists of angles wrap in their columns. In math mode a minus sign is no hyphen.
    share = 0.12 if "fraction error" in headings else 0.24
    columns = "r" * (len(headings) - 2) + rf"p{{{share}\linewidth}}" * 2
    body = [
        [*line[:-2], *(r"\raggedright $" + cell.replace(", ", "$, $") + "$" for cell in line[-2:])]
        for line in cells
    ]
    return [
        r"\begin{table}",
        r"\centering\scriptsize\setlength{\tabcolsep}{2.5pt}",
        rf"\caption{{{caption}}}",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\hline",
        " & ".join(_LATEX_HEADINGS.get(name, name) for name in headings) + r" \\",
        r"\hline",
        *(" & ".join(line) + r" \tabularnewline" for line in body),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]


def _caption(convention: Convention, phase: str, mixer: str, gamma: str, beta: str) -> str:
    scales = (gamma, convention.gamma_scale), (beta, convention.beta_scale)
    factors = " and ".join(f"{name} by {scale:.15g}" for name, scale in scales if scale != 1)
    return (
        f"QAOA angles in the {convention.layer} convention: a layer is {phase}, then {mixer}."
        + f" First multiply {factors}." * bool(factors)
    )


def _grid(
    rows: Sequence[AngleRow],
    convention: Convention,
    *,
    between: str,
    infinite: str = "inf",
    places: int = _PLACES,
    with_convention: bool = False,
) -> list[list[str]]:
    """The headings, then each row's cells. The angles come last."""
    named = {"convention": str(convention.layer)}
    if convention != Convention(convention.layer):
        named["gamma_scale"] = f"{convention.gamma_scale:.15g}"
        named["beta_scale"] = f"{convention.beta_scale:.15g}"
    records = []
    for row in rows:
        case = row.case
        gamma, beta = convention.from_paper(case.gamma, case.beta, degree=case.degree)
        records.append(
            {"q": str(case.q), "degree": str(case.degree or infinite), "p": str(case.p)}
            | _values(row)
            | (named if with_convention else {})
            | {"gamma": _angles(gamma, between, places), "beta": _angles(beta, between, places)}
        )
    headings = [name for name in records[0] if any(record[name] for record in records)]
    return [headings, *([record[name] for name in headings] for record in records)]


def _values(row: AngleRow) -> dict[str, str]:
    cells = dict.fromkeys(("nu", "nu error", "fraction", "fraction error"), "")
    if row.nu is None:
        return cells
    cells["nu"], cells["nu error"] = _with_error(row.nu, row.error)
    if degree := row.case.degree:
        fraction = satisfied_fraction(row.nu, q=row.case.q, degree=degree)
        error = row.error and satisfied_fraction(row.error, q=row.case.q, degree=degree) - 0.5
        cells["fraction"], cells["fraction error"] = _with_error(fraction, error)
    return cells


def _with_error(value: float, error: float | None) -> tuple[str, str]:
    """An error gets two digits, rounded up, and its value the same decimals.

    >>> _with_error(0.5908213, 5.61e-5), _with_error(0.25, None)
    (('0.590821', '0.000057'), ('0.2500000000', ''))
    """
    if not error:
        return f"{value:.{_PLACES}f}", ""
    places = min(max(1 - math.floor(math.log10(error)), 1), _PLACES)
    steps = math.ceil(round(error * 10**places, 6))
    return f"{value:.{places}f}", f"{max(steps, 1) / 10**places:.{places}f}"


def _angles(angles: Sequence[float], between: str, places: int) -> str:
    """Angles that a scale or a large degree has made small keep their digits."""
    largest = max(map(abs, angles)) or 1.0
    places += max(0, -1 - math.floor(math.log10(largest)))
    return between.join(f"{angle:.{places}f}" for angle in angles)
