"""A reproduction as text, Markdown and HTML."""

import base64
from pathlib import Path
from typing import NamedTuple

from harness.reproduction.figures import figures
from harness.reproduction.results import Results
from harness.support.files import replace_file, strict_json
from harness.support.provenance import Provenance
from harness.views.escaping import escaped, markdown_table
from harness.views.page import embedded, render_page
from harness.views.provenance import provenance_lines

_TITLE = "arXiv:2110.14206, reproduced from nothing"


class Table(NamedTuple):
    title: str
    note: str
    headings: list[str]
    rows: list[list[str]]


def summary(results: Results) -> str:
    outcomes = [row["outcome"] for row in results["paper"]]
    counts = ", ".join(f"{outcomes.count(name)} {name}" for name in dict.fromkeys(outcomes))
    sentences = [f"Of the paper's values to p={len(outcomes)}: {counts}."]
    if first := results["first_above_classical"]:
        sentences.append(f"The first depth above 2/π is p={first}.")
    sentences.append(
        "Every search converged, to a local optimum."
        if results["converged"]
        else "Some searches did not converge."
    )
    if results["reused"]:
        sentences.append("Saved work of an earlier run was reused.")
    return " ".join(sentences)


def terminal_text(results: Results) -> str:
    lines = []
    for table in _tables(results)[:-1]:
        rows = [table.headings, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += [table.title, *("  ".join(map(str.rjust, row, widths)) for row in rows), ""]
    return "\n".join([*lines, summary(results)]) + "\n"


def save(results: Results, folder: Path) -> None:
    plots = {name: embedded(*figure) for name, figure in figures(results).items()}
    tables, origin = _tables(results), provenance_lines(Provenance(**results["provenance"]))
    lines = [f"# {_TITLE}", "", summary(results), ""]
    for name, plot in plots.items():
        lines += [f"![{name}]({name}.svg)", "", escaped(plot.caption), ""]
    for table in tables:
        lines += [f"## {table.title}", "", table.note, ""]
        lines += [*markdown_table(table.headings, table.rows), ""]
    lines += ["## Provenance", "", *(f"- {label}: {escaped(text)}" for label, text in origin)]
    files: dict[str, str | bytes] = {
        "reproduction.json": strict_json(results),
        "reproduction.md": "\n".join(lines) + "\n",
        "reproduction.html": render_page(
            "reproduction.html",
            title=_TITLE,
            provenance=origin,
            status=results["status"],
            summary=summary(results),
            plots=plots.values(),
            tables=tables,
        ),
    }
    for name, plot in plots.items():
        files[f"{name}.svg"] = base64.b64decode(plot.source.partition(",")[2])
    for name, content in files.items():
        replace_file(folder / name, content)


def _tables(results: Results) -> list[Table]:
    series = results["series"]
    by_q = [f"q={one['q']}" for one in series]
    tables = [
        Table(
            "Optimal values at q=2, beside the paper's",
            "A value marked ≥ is the paper's lower bound, from angles that it did not optimise.",
            ["p", "ours", "paper", "outcome", "angles differ by"],
            [
                [
                    str(row["p"]),
                    f"{row['nu']:.10f}",
                    "≥ " * row["lower_bound"] + row["printed"],
                    row["outcome"],
                    f"{row['angles_apart']:.0e}",
                ]
                for row in results["paper"]
            ],
        ),
        Table(
            "Optimal values by q",
            "The files optima-q2.json to optima-q6.json hold the angles and the gradient norms.",
            ["p", *by_q],
            [
                [str(p + 1)]
                + [f"{one['rows'][p]['nu']:.8f}" if p < len(one["rows"]) else "" for one in series]
                for p in range(len(series[0]["rows"]))
            ],
        ),
    ]
    if all(one["extrapolations"] for one in series):
        tables.append(_limits(results, by_q))
    angles = [
        [str(row["p"]), *(", ".join(f"{x:.4f}" for x in row[name]) for name in ("gamma", "beta"))]
        for row in series[0]["rows"]
    ]
    return [
        *tables,
        Table("Optimal angles at q=2", "In the paper's convention.", list("pγβ"), angles),
    ]


def _limits(results: Results, by_q: list[str]) -> Table:
    series = results["series"]
    limits = [[fit["limit"] for fit in one["extrapolations"]] for one in series]
    rows = [
        [f"limit + {fit['form']}", *(f"{column[index]:.4f}" for column in limits)]
        for index, fit in enumerate(series[0]["extrapolations"])
    ]
    rows.append(["spread", *(f"{max(column) - min(column):.4f}" for column in limits)])
    rows.append(["Parisi value", *(f"{one['parisi']:.4f}" for one in series)])
    return Table(
        "Extrapolation to infinite depth",
        "Least-squares fits to the deeper half of each series. They are evidence on the Parisi "
        "conjecture and no more: no theory gives the form, and the spread is no error bar. "
        "The Parisi values for q ≥ 3 are approximate.",
        ["form", *by_q],
        rows,
    )
