"""Columns that an author might add to a table with a line for each row.

Each kind gives columns that stay side by side, as lists that begin with the header.
"""

import math
from dataclasses import replace

_ANY_NAME = (
    *("x", "delta", "h", "w", "score", "size", "misc", "col7", "tau", "rank", "weight", "index"),
    *("bond", "kappa", "load", "cutoff", "shots", "memory", "batch", "T"),
)
_TIMES = ("time", "seconds", "time (s)", "runtime", "CPU h", "t", "wall")


def times(rng, table):
    cells = [f"{rng.uniform(0.1, 0.9) * 3**row.case.p:.2f}" for row in table.rows]
    return [[rng.choice(_TIMES), *cells]]


def times_with_spread(rng, table):
    name = rng.choice(["±", "+/-", "std", "error", "err", "σ", "uncertainty"])
    return [*times(rng, table), [name, *(f"{rng.uniform(0.05, 0.9):.2f}" for _ in table.rows)]]


def seeds(rng, table):
    name = rng.choice(["seed", "run", "job", "iterations", "restarts"])
    return [[name, *(str(rng.randrange(1000)) for _ in table.rows)]]


def methods(rng, table):
    words = rng.sample(["BFGS", "COBYLA", "Nelder-Mead", "INTERP", "Fourier", "grid", "exact"], 2)
    name = rng.choice(["method", "optimizer", "init", "source"])
    return [[name, *(rng.choice(words) for _ in table.rows)]]


def under_any_name(rng, table):
    """Constant, or 0 in most rows, or counts, or numbers that look like values."""
    cell = rng.choice(
        [
            lambda: "1",
            lambda: rng.choice(["0", "0", "0", "0.5"]),
            lambda: str(rng.randrange(1, 64)),
            lambda: f"{rng.random():.4f}",
        ]
    )
    return [[rng.choice(_ANY_NAME), *(cell() for _ in table.rows)]]


def previous_best(rng, table):
    """The same as ours to some depth, and worse after it."""
    printer, caught_up, cells = table.printer, rng.randrange(4), []
    for case in (row.case for row in table.rows):
        share = 1 if case.p <= caught_up else rng.uniform(0.9, 0.995)
        worse = replace(case, nu=case.nu - abs(case.nu) * (1 - share))
        cells.append(printer.right_row(worse).value)
    return [[rng.choice(["previous best", "earlier work", "Ref. [7]", "baseline", "old"]), *cells]]


def second_values(rng, table):
    """The right values again, whatever the first column prints."""
    qualifier = rng.choice(["(random init)", "(rerun)", "(GPU)", "(method B)", "(check)", "new"])
    cells = [table.printer.right_row(row.case).value for row in table.rows]
    return [[f"{table.names.value} {qualifier}", *cells]]


KINDS = (times, times_with_spread, seeds, methods, under_any_name, previous_best, second_values)


def above_the_optimum(rng, table):
    """A second column of values in which one, also returned, is more than any angles give."""
    [column], printer = second_values(rng, table), table.printer
    index = rng.randrange(len(table.rows))
    case = table.rows[index].case
    upwards = math.copysign(1, printer.truth(replace(case, nu=case.nu + 1)) - printer.truth(case))
    miss = printer.least_miss(printer.right_row(case)) * rng.uniform(1, 5)
    column[index + 1] = printer.missing_by(case, upwards * miss).value
    return [column], column[index + 1]


def inserted(rng, grid, additions):
    """The grid with each addition at any place, but never inside another."""
    groups = [[column] for column in zip(grid.header, *grid.lines, strict=True)]
    for columns in additions:
        groups.insert(rng.randint(0, len(groups)), columns)
    header, *lines = map(list, zip(*(each for group in groups for each in group), strict=True))
    return replace(grid, header=header, lines=lines)
