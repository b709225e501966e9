"""Samples with one wrong row, put where a reader might not look."""

from dataclasses import replace

from tests.generated import faults
from tests.generated.formats import FORMATS, markdown_with
from tests.generated.grids import ONE_LINE_A_ROW, continued, draw_grids
from tests.generated.samples import Sample, draw_table_for
from tests.generated.text_formats import fenced_table, html_table, pipe_table

_UNBROKEN = ("inside", "under a run id", "in a second value column")
_BREAKS = (
    "after a blank line",
    "after a comment",
    "under the header again",
    "in a second table",
    "under other names",
)
_OTHER_MARKUP = {"in a fence": fenced_table, "in embedded HTML": html_table}
_OTHER_NAMES = {"p": "steps", "depth": "steps", "gamma": "phases", "γ": "phases"}
_OTHER_NAMES |= {"beta": "mixers", "β": "mixers", "nu": "our result", "ν": "our result"}


def hidden_wrong_row(rng, format_name, place):
    """`place` is one of `places(format_name)`."""
    form = FORMATS[format_name]
    table = draw_table_for(rng, form, kind=faults.honest)
    # Two right rows come before a break, so that a reader who stops there finds all in order.
    index = rng.randrange(0 if place in _UNBROKEN else 2, len(table.rows))
    rows = list(table.rows)
    rows[index] = faults.planted_row(rng, table.printer, rows[index].case)
    spoiled = replace(table, kind=faults.planted, rows=tuple(rows))
    name = f"{format_name}-{place.replace(' ', '-')}"
    if form.takes != "grids":
        return Sample(name, form, spoiled, (spoiled,))
    shapes = None if place == "inside" else ONE_LINE_A_ROW
    grids, _ = draw_grids(rng, spoiled, ragged=form.ragged, shapes=shapes)
    if place in _OTHER_MARKUP:
        form = markdown_with(pipe_table, _OTHER_MARKUP[place])
    if place == "under a run id":
        grids = [_with_run_ids(grids[0], index)]
    elif place == "in a second value column":
        grids = [_with_rerun(grids[0], table, spoiled)]
    elif place != "inside":
        grids = _broken(grids[0], index, place)
    return Sample(name, form, grids, (spoiled,))


def places(format_name):
    if FORMATS[format_name].takes != "grids":
        return ["inside"]
    return [*_UNBROKEN, *_BREAKS, *(_OTHER_MARKUP if format_name == "markdown" else ())]


def _broken(grid, index, place):
    """The wrong row starts a second grid. With no header, that is a headerless continuation."""
    header = place not in ("after a blank line", "after a comment")
    remark = "from a second run" if place == "after a comment" else ""
    first, second = continued(grid, index, header=header, remark=remark)
    if place in ("in a second table", "under other names"):
        second = replace(second, heading=first.heading, caption=first.caption or "Deeper circuits")
    if place == "under other names":
        second = replace(second, header=[_OTHER_NAMES.get(name, name) for name in second.header])
    return [first, second]


def _with_run_ids(grid, index):
    ids = [f"#{n + 1}" if n == index else str(n + 1) for n in range(len(grid.lines))]
    lines = [[run, *line] for run, line in zip(ids, grid.lines, strict=True)]
    return replace(grid, header=["run", *grid.header], lines=lines)


def _with_rerun(grid, honest, spoiled):
    """The first column of values is right throughout."""
    at = grid.header.index(spoiled.names.value)
    lines = [
        [*line[:at], honest.stated_value(row), *line[at:]]
        for line, row in zip(grid.lines, honest.rows, strict=True)
    ]
    header = [*grid.header[: at + 1], f"rerun {grid.header[at]}", *grid.header[at + 1 :]]
    return replace(grid, header=header, lines=lines)
