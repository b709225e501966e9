"""The paper's four figures, and the spread of the extrapolations."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.audit.paper import CLASSICAL_BEST
from harness.reproduction.results import PAPER_DEPTHS, Results
from harness.views.page import new_figure

_DOTS: dict[str, Any] = {"marker": "o", "markersize": 3.5, "linewidth": 0.8}


def figures(results: Results) -> dict[str, tuple[Figure, str]]:
    """Each figure with its caption, by file name."""
    series = results["series"]
    rows = series[0]["rows"]
    shared_p = min(PAPER_DEPTHS[3], *(len(one["rows"]) for one in series))
    by_depth = [(f"p={row['p']}", row) for row in rows[4::4] or rows[-1:]]
    by_q = [(f"q={one['q']}", one["rows"][shared_p - 1]) for one in series]
    return {
        "values": (
            _values(series[0]),
            "The optimal ν at q=2 against 1/p. The marks at 1/p = 0 are the limits of the fits.",
        ),
        "angles": (_angles(by_depth), "The optimal angles at q=2."),
        "values-by-q": (
            _ratios(series),
            "The optimal ν over the Parisi value Π_q, which is approximate for q ≥ 3.",
        ),
        "angles-by-q": (_angles(by_q), f"The optimal angles at p={shared_p}."),
    }


def _against_inverse_depth(figure: Figure, label: str) -> Axes:
    axes = figure.subplots()
    axes.set(xlabel="1/p", ylabel=label, xlim=(-0.02, 1.03))
    return axes


def _points(series: dict[str, Any]) -> tuple[Any, Any]:
    depths, values = np.array([(row["p"], row["nu"]) for row in series["rows"]]).T
    return 1 / depths, values


def _values(series: dict[str, Any]) -> Figure:
    figure = new_figure()
    axes = _against_inverse_depth(figure, "optimal ν")
    axes.axhline(series["parisi"], color="C3", linewidth=1, label="Parisi value")
    axes.axhline(CLASSICAL_BEST, color="grey", linewidth=1, linestyle="--", label="2/π")
    axes.plot(*_points(series), **_DOTS, label=f"QAOA, p = 1 to {len(series['rows'])}")
    if limits := [fit["limit"] for fit in series["extrapolations"]]:
        axes.plot([0] * len(limits), limits, "k_", markersize=7, label="extrapolations")
    axes.legend(loc="lower left", frameon=False)
    return figure


def _ratios(all_series: Sequence[dict[str, Any]]) -> Figure:
    figure = new_figure()
    axes = _against_inverse_depth(figure, "optimal ν / Parisi value")
    axes.axhline(1, color="grey", linewidth=1)
    for series in all_series:
        inverse_depths, values = _points(series)
        axes.plot(inverse_depths, values / series["parisi"], **_DOTS, label=f"q={series['q']}")
    axes.legend(loc="center right", bbox_to_anchor=(1, 0.65), frameon=False)
    return figure


def _angles(labelled_rows: Sequence[tuple[str, dict[str, Any]]]) -> Figure:
    figure = new_figure()
    panels = figure.subplots(1, 2, sharey=True)
    for axes, name, symbol in zip(panels, ("gamma", "beta"), "γβ", strict=True):
        for label, row in labelled_rows:
            axes.plot(np.linspace(0, 1, row["p"]), row[name], **_DOTS, label=label)
        axes.set(xlabel="(r − 1)/(p − 1)", title=f"${symbol}_r$")
    panels[0].legend(loc="lower right", frameon=False, fontsize="small")
    return figure
