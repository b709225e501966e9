"""The shapes that a table takes as rows and columns, whatever the format."""

from dataclasses import dataclass, replace

from tests.generated.names import problem_in_words


@dataclass(frozen=True)
class Grid:
    """Cells under a header. A later grid with no heading goes on from the one before it."""

    header: list[str]
    lines: list[list[str]]
    caption: str = ""
    heading: str = ""
    remark: str = ""  # a comment just above the lines


def draw_grids(rng, table, *, alone=True, ragged=False, shapes=None):
    """The grids of a table, and their traits.

    A table that is not `alone` in its file states its own q and degree. `ragged` says that the
    format lets lines differ in length.
    """
    place = rng.choice(_places(table, alone=alone))
    shape = rng.choice([each for each in _shapes(table, ragged) if not shapes or each in shapes])
    grids = shape(rng, table, _Labels(table, place))
    traits = {f"problem in {place}", shape.__name__.replace("_", " ")}
    if shape in ONE_LINE_A_ROW and rng.random() < 0.25:
        grids = [_with_spare_column(rng, table, grids[0])]
        traits.add("spare column")
    needs_words = place in ("caption", "heading") or not table.has_angles or len(grids) > 1
    if alone and not needs_words and rng.random() < 0.5:
        return grids, traits | {"no title"}
    words = problem_in_words(rng, table.names, *table.problems[0])
    subject = _subject(table)
    caption = f"{subject} for {words}" if place == "caption" else subject
    heading = words if place == "heading" else "Results"
    grids = [replace(grid, caption=grid.caption + caption, heading=heading) for grid in grids]
    return grids, traits


def plain_grids(rng, table):
    """The nearest shape to records and arrays: a line for each row, which states its problem."""
    shape = list_cells if table.convention.order == "gamma-first" else one_list
    [grid] = (shape if table.has_angles else value_column)(rng, table, _Labels(table, "columns"))
    return [replace(grid, caption=_subject(table))]


def continued(grid, at, *, header, remark=""):
    """The grid in two parts, the second with or without the header again."""
    rest = Grid(grid.header if header else [], grid.lines[at:], remark=remark)
    return [replace(grid, lines=grid.lines[:at]), rest]


@dataclass(frozen=True)
class _Labels:
    """The leading cells of a line, which say what it is about. The depth is the last."""

    table: object
    place: str

    @property
    def header(self):
        names = self.table.names
        return [*self._problem(names.q, names.degree), names.depth]

    def of(self, row):
        q, degree = self.table.problem(row)
        return [*self._problem(str(q), str(degree or "inf")), str(self.table.depth(row))]

    def _problem(self, q, degree):
        cells = {"columns": [q, degree], "a pair": [f"({q},{degree})"], "a degree column": [degree]}
        return cells.get(self.place, [])


def list_cells(rng, table, labels):
    names = table.names
    opening, between, closing = rng.choice([("", " ", ""), ("", ";", ""), ("[", ", ", "]")])
    lines = [
        [
            *labels.of(row),
            table.stated_value(row),
            *(opening + between.join(angles) + closing for angles in (row.gamma, row.beta)),
        ]
        for row in table.rows
    ]
    header = [*labels.header, names.value, names.gamma + names.unit, names.beta + names.unit]
    return [Grid(header, lines)]


def one_list(rng, table, labels):
    [grid] = ragged_tail(rng, table, labels)
    at = len(grid.header) - 1
    return [replace(grid, lines=[[*line[:at], " ".join(line[at:])] for line in grid.lines])]


def ragged_tail(rng, table, labels):
    names = table.names
    lines = [
        [*labels.of(row), table.stated_value(row), *table.angle_list(row)] for row in table.rows
    ]
    return [Grid([*labels.header, names.value, names.angles + names.unit], lines)]


def numbered_columns(rng, table, labels):
    names, deepest = table.names, max(row.case.p for row in table.rows)
    header = [*labels.header, names.value]
    for name in names.gamma, names.beta:
        header += [f"{name}_{layer}{names.unit}" for layer in range(1, deepest + 1)]
    lines = []
    for row in table.rows:
        blanks = [""] * (deepest - row.case.p)
        angles = [*row.gamma, *blanks, *row.beta, *blanks]
        lines.append([*labels.of(row), table.stated_value(row), *angles])
    return [Grid(header, lines)]


def line_per_layer(rng, table, labels):
    names, repeat = table.names, rng.random() < 0.5
    header = [*labels.header, rng.choice(["layer", "j", "i"])]
    header += [names.gamma + names.unit, names.beta + names.unit, names.value]
    lines = [
        [*labels.of(row), str(layer), *angles, table.stated_value(row) * (repeat or layer == 1)]
        for row in table.rows
        for layer, angles in enumerate(zip(row.gamma, row.beta, strict=True), start=1)
    ]
    return [Grid(header, lines)]


def value_column(rng, table, labels):
    lines = [[*labels.of(row), table.stated_value(row)] for row in table.rows]
    return [Grid([*labels.header, table.names.value], lines)]


def depth_along_the_top(rng, table, labels):
    """For one problem the line is named by its quantity; for several, the caption names it."""
    names, depths = table.names, list(dict.fromkeys(str(table.depth(row)) for row in table.rows))
    if len(labels.header) == 1:
        line = [names.value, *map(table.stated_value, table.rows)]
        return [Grid([names.depth, *depths], [line])]
    lines = {}
    for row in table.rows:
        lines.setdefault(table.problem(row), labels.of(row)[:-1]).append(table.stated_value(row))
    header = [*labels.header[:-1], *(f"{names.depth}={depth}" for depth in depths)]
    return [Grid(header, list(lines.values()), caption=f"{names.value} by depth. ")]


def side_by_side(rng, table, labels):
    [grid] = (list_cells if table.has_angles else value_column)(rng, table, labels)
    half = (len(grid.lines) + 1) // 2
    right = [*grid.lines[half:], [""] * len(grid.header)]
    lines = [grid.lines[index] + right[index] for index in range(half)]
    return [Grid(grid.header * 2, lines)]


def angles_apart(rng, table, labels):
    [values] = (depth_along_the_top if rng.random() < 0.3 else value_column)(rng, table, labels)
    [both], at = list_cells(rng, table, labels), len(labels.header)
    header, *lines = [line[:at] + line[at + 1 :] for line in [both.header, *both.lines]]
    return [values, Grid(header, lines, caption="The angles. ")]


ONE_LINE_A_ROW = (list_cells, one_list, numbered_columns, value_column)


def _subject(table):
    """Only the word "optimal" makes a value with no angles wrong for being too low."""
    return "QAOA results" if table.has_angles else "Optimal values"


def _shapes(table, ragged):
    if not table.has_angles:
        return [value_column, value_column, depth_along_the_top, side_by_side]
    joined = [one_list, ragged_tail] if ragged else [one_list]
    if table.convention.order != "gamma-first":
        return joined
    return [
        *[list_cells] * 3,
        *[numbered_columns] * 2,
        line_per_layer,
        side_by_side,
        angles_apart,
        *joined,
    ]


def _places(table, *, alone):
    """Where the table can state its q and degree."""
    places = ["columns", "columns"]
    if table.names.degree in ("d", "D"):
        places.append("a pair")
    if len(table.problems) == 1:
        places += ["caption", "heading"]
    if alone and all(q == 2 for q, _ in table.problems):
        places.append("no place" if table.problems == [(2, None)] else "a degree column")
    return places


def _with_spare_column(rng, table, grid):
    values = [float(row.value) for row in table.rows]
    name, cells = rng.choice(
        [
            ("seconds", [f"{rng.uniform(0.1, 0.9) * 3**row.case.p:.2f}" for row in table.rows]),
            ("run id", [str(number) for number in rng.sample(range(100, 999), len(values))]),
            ("gain", [f"{b - a:+.4f}" for a, b in zip([values[0], *values], values, strict=False)]),
        ]
    )
    at = 0 if name == "run id" else len(grid.header)
    pairs = zip([grid.header, *grid.lines], [name, *cells], strict=True)
    header, *lines = [[*line[:at], cell, *line[at:]] for line, cell in pairs]
    return replace(grid, header=header, lines=lines)
