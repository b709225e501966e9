"""The plots of one audited file. No text from the file reaches them."""

from collections.abc import Sequence
from itertools import groupby

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from harness.views.page import Plot, embedded, new_figure
from harness.views.wording import Saved

_MARKS = {
    "confirmed": ("#1a7f37", "o"),
    "approximate": ("#0969da", "s"),
    "inconclusive": ("#9a6700", "D"),
    "refuted": ("#cf222e", "X"),
}
_FLOOR = 1e-16  # where a logarithmic axis shows a difference of zero
_MOST_LABELS = 8


def audit_plots(rows: Sequence[Saved]) -> list[Plot]:
    """`rows` are sorted by q, degree and p."""
    computed = [row for row in rows if row["computed"] is not None]
    if not computed:
        return []
    series = [list(group) for _, group in groupby(computed, key=_label)]
    shown = max(series, key=lambda rows: (sum(r["verdict"] == "refuted" for r in rows), len(rows)))
    return [
        _differences(computed),
        _values(series),
        *(_angles(shown, name, symbol) for name, symbol in (("gamma", "γ"), ("beta", "β"))),
    ]


def _label(row: Saved) -> str:
    return f"q={row['q']}, degree {row['degree'] or '∞'}"


def _axes(x_label: str, y_label: str) -> Axes:
    axes = new_figure().add_subplot(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.25)
    axes.set_axisbelow(True)
    return axes


def _plot(axes: Axes, caption: str) -> Plot:
    figure = axes.get_figure(root=True)
    assert figure
    return embedded(figure, caption)


def _differences(rows: Sequence[Saved]) -> Plot:
    axes = _axes("depth p", "|claimed − computed|")
    axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    lowest = min(min(max(abs(row["difference"]), _FLOOR), row["allowed"]) for row in rows) / 3
    bands = sorted({(row["p"], float(f"{row['allowed']:.1e}")) for row in rows})
    depths, tops = [p for p, _ in bands], [top for _, top in bands]
    axes.bar(depths, tops, width=1, color="#dbe9dd", label="allowed")
    for verdict, (colour, marker) in _MARKS.items():
        if chosen := [row for row in rows if row["verdict"] == verdict]:
            misses = [max(abs(row["difference"]), _FLOOR) for row in chosen]
            axes.scatter(
                [row["p"] for row in chosen], misses, 18, colour, marker=marker, label=verdict
            )
    axes.set_ylim(bottom=lowest, top=3 * max(*tops, *(abs(row["difference"]) for row in rows)))
    axes.legend(fontsize=8, ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    return _plot(axes, "Difference against depth. The band is the most that rounding allows a row.")


def _values(series: Sequence[Sequence[Saved]]) -> Plot:
    axes = _axes("1/p", "value")
    for rows in series:
        inverse = [1 / row["p"] for row in rows]
        (line,) = axes.plot(inverse, [row["computed"] for row in rows], lw=1, label=_label(rows[0]))
        axes.plot(inverse, [row["claimed"] for row in rows], ".", color=line.get_color())
    refuted = [row for rows in series for row in rows if row["verdict"] == "refuted"]
    colour, marker = _MARKS["refuted"]
    claimed = [row["claimed"] for row in refuted]
    axes.plot([1 / row["p"] for row in refuted], claimed, marker, color=colour, markersize=5)
    axes.set_xlim(left=0)
    if len(series) <= _MOST_LABELS:
        axes.legend(fontsize=8)
    caption = "Value against 1/p, a line for each q and degree: computed (lines), claimed (dots)"
    return _plot(axes, caption + (", refuted (crosses)." if refuted else "."))


def _angles(rows: Sequence[Saved], name: str, symbol: str) -> Plot:
    axes = _axes("(layer − 1) / (p − 1)", symbol)
    deepest = max(row["p"] for row in rows)
    for row in rows:
        places = [layer / max(row["p"] - 1, 1) for layer in range(row["p"])]
        colour = colormaps["viridis"](0.9 * (1 - row["p"] / deepest))
        label = f"p={row['p']}" if row is rows[0] or row is rows[-1] else None
        axes.plot(places, row[name], ".-", color=colour, lw=0.8, markersize=3, label=label)
    axes.legend(fontsize=8)
    return _plot(
        axes, f"{symbol} in the paper's convention for {_label(rows[0])}; darker is deeper."
    )
