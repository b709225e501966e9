"""Unusual shapes of table, brought to a row for each depth with continuation lines."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from harness.tables.columns import ANGLE_ROLES, Columns
from harness.tables.printed import is_whole, tidy

_LABEL = re.compile(r"(γ|β|gamma|beta)s?\s*\*?\s*(?:[:=]|$)(.*)", re.IGNORECASE | re.DOTALL)
_LAYER_NAMES = {"layer", "layer_index", "step", "index", "i", "j", "l", "r", "t"}


@dataclass
class Line:
    number: int
    cells: list[str]
    fault: str | None = None

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if tidy(cell)]


Section = tuple[Line, list[Line]]  # a header and its body


def reshaped(header: Line, body: list[Line], columns: Columns) -> Section:
    for reshape in _from_sideways, _from_labelled_lines, _from_line_per_layer:
        header, body = reshape(header, body, columns)
    return header, body


def roles_of(header: Line, columns: Columns) -> list[str | None]:
    return [column.role if (column := columns(name)) else None for name in header.cells]


def _from_sideways(header: Line, body: list[Line], columns: Columns) -> Section:
    """p along the top: the depths head the columns, and each line begins with a label."""
    first, *rest = header.filled
    if (
        columns.roles([first]) != {"p"}
        or not all(map(is_whole, rest))
        or any(line.cells and is_whole(line.cells[0]) for line in body)
    ):
        return header, body
    lines = [header, *(line for line in body if not line.fault)]
    number = lines[:2][-1].number
    turned = zip_longest(*(line.cells for line in lines), fillvalue="")
    top, *rows = (Line(number, list(cells)) for cells in turned)
    return top, [line for line in rows if line.filled] + [line for line in body if line.fault]


def _from_labelled_lines(header: Line, body: list[Line], columns: Columns) -> Section:
    """Each depth has a line that says γ and one that says β, with the angles after the label."""
    roles = roles_of(header, columns)
    labels = [
        next(((i, m) for i, cell in enumerate(line.cells) if (m := _LABEL.match(tidy(cell)))), None)
        for line in body
    ]
    if {"gamma", "beta"} & set(roles) or not any(labels):
        return header, body
    labelled = {label[0] for label in labels if label}
    kept = [
        index
        for index, name in enumerate(header.cells)
        if index not in labelled and roles[index] != "angles" and re.search(r"[^\W\d]", name)
    ]
    lines, is_gamma, start = [], True, len(roles)
    for line, label in zip(body, labels, strict=True):
        cells = line.cells + [""] * len(roles)
        if label:
            start, match = label
            is_gamma, cells[start] = match[1].lower() in ("γ", "gamma"), match[2]
        end = min((index for index in kept if index > start), default=len(cells))
        angles = " ".join(cells[start:end])
        pair = [angles, ""] if is_gamma else ["", angles]
        lines.append(Line(line.number, [cells[index] for index in kept] + pair, line.fault))
    return Line(header.number, [header.cells[index] for index in kept] + ["gamma", "beta"]), lines


def _from_line_per_layer(header: Line, body: list[Line], columns: Columns) -> Section:
    """A line for each layer, which repeats its row's depth and value."""
    roles = roles_of(header, columns)
    counters = [i for i, name in enumerate(header.cells) if tidy(name).lower() in _LAYER_NAMES]
    if not counters or not {"p", "gamma", "beta"} <= set(roles) or roles[counters[-1]]:
        return header, body
    lines, expected = [], None
    for line in body:
        pairs = list(zip(roles, line.cells + [""] * len(roles), strict=False))
        layer = tidy(pairs[counters[-1]][1])
        row = [tidy(cell) for role, cell in pairs if role and role not in ANGLE_ROLES]
        single = all(len(re.split(r"[\s;]+|,(?=.*\.)", tidy(c))) == 1 for r, c in pairs if r)
        if single and (row, layer) == expected:
            line = Line(line.number, [cell if role in ANGLE_ROLES else "" for role, cell in pairs])
        expected = (row, str(int(layer) + 1)) if re.fullmatch(r"[0-9]{1,4}", layer) else None
        lines.append(line)
    return header, lines
