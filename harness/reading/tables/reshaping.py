"""Unusual shapes of table, brought to a line for each row with continuation lines."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from harness.reading.tables.lines import Line
from harness.reading.tables.names import ANGLE_ROLES, SETTING_ROLES, Names, Role, says_ours
from harness.reading.tables.printed import is_whole, tidy

_LABEL = re.compile(r"(γ|β|gamma|beta)s?\s*\*?\s*(?:[:=]|$)(.*)", re.IGNORECASE | re.DOTALL)
_INNER_LABEL = re.compile(r"(?:γ|β|gamma|beta)s?\s*\*?\s*[:=]", re.IGNORECASE)

Shape = tuple[Line, list[Line]]  # a header and its body


def reshaped(header: Line, body: list[Line], names: Names) -> Iterator[Shape]:
    for part in _side_by_side(*_without_margin(header, body), names):
        part = _with_corner_spread(*part)
        for step in _with_depths_on_top, _from_sideways, _from_long, _from_labelled_lines:
            part = step(*part, names)
        yield part


def _without_margin(header: Line, body: list[Line]) -> Shape:
    lines = [header, *body]
    widest = max(len(line.cells) for line in lines)
    first = next(index for index in range(widest) if any(tidy(ln.cell(index)) for ln in lines))
    if not first:
        return header, body
    header, *body = (line.taking([*range(first, len(line.cells))]) for line in lines)
    return header, body


def _side_by_side(header: Line, body: list[Line], names: Names) -> Iterator[Shape]:
    """Cut where the columns begin again. Those before the first that repeats belong to all."""
    columns = [names(cell) for cell in header.cells]
    kinds = [(column.role, column.number, column.place) for column in columns]
    repeating = SETTING_ROLES | ANGLE_ROLES
    depths = [
        i for i, column in enumerate(columns) if column.role is Role.P and column.rank[0] == 0
    ]
    for first, column in enumerate(columns):
        starts = [i for i, other in enumerate(columns) if other.name == column.name]
        starts = depths if first in depths else starts
        if column.role in repeating and len(starts) > 1 and starts[1] - first > 1:
            break
    else:
        yield header, body
        return
    # A value that leads its group, as in "p, ν, γ, β, ν, γ, β", moves each cut to the left.
    while (
        first and columns[first - 1].role is Role.VALUE and kinds[first - 1] == kinds[starts[1] - 1]
    ):
        first, starts = first - 1, [start - 1 for start in starts]
    widest = max(len(line.cells) for line in (header, *body))
    for start, end in pairwise([*starts, widest]):
        own = [*range(start, end)]
        lines = [
            line for line in body if line.taking(own).filled or (line.fault and start == first)
        ]
        kept = [*range(first), *own]
        yield header.taking(kept), [line.taking(kept) for line in lines]


def _with_corner_spread(header: Line, body: list[Line]) -> Shape:
    r"""The corner "p \ D" names the first column, and the bare numbers beside it."""
    corner = re.fullmatch(r"(.+?)\s*[\\/]\s*(\w+)", tidy(header.cell(0)))
    if not corner or not all(map(is_whole, header.filled[1:])):
        return header, body
    rest = [cell and f"{corner[2]}={cell}" for cell in map(tidy, header.cells[1:])]
    return replace(header, cells=(corner[1], *rest)), body


def _with_depths_on_top(header: Line, body: list[Line], names: Names) -> Shape:
    """Columns headed "p=1", "p=2" are rows, where the lines are labelled as angles."""
    settings = [names(cell).settings for cell in header.cells[1 : header.width]]
    if not settings or any([name for name, _ in said] != ["p"] for said in settings):
        return header, body
    if not any(names(line.cell(0)).role in ANGLE_ROLES for line in body):
        return header, body
    return replace(header, cells=("p", *(said[0][1] for said in settings))), body


def _from_long(header: Line, body: list[Line], names: Names) -> Shape:
    """One number to a line: a column says which, such as "gamma_2", and the last holds it."""
    last = header.width - 1
    roles = [names(cell).role for cell in header.cells]
    if last < 2 or ANGLE_ROLES & set(roles) or roles[last - 1] is not Role.UNKNOWN:
        return header, body
    labels = list(dict.fromkeys(line.cell(last - 1) for line in body if not line.fault))
    kinds = {names(label).role for label in labels}
    if not {Role.GAMMA, Role.BETA, Role.VALUE} <= kinds or any(ln.width > last + 1 for ln in body):
        return header, body
    rows: dict[tuple[str, ...], dict[str, Line]] = {}
    for line in (line for line in body if not line.fault):
        row = rows.setdefault(line.cells[: last - 1], {})
        if row.setdefault(line.cell(last - 1), line) is not line:
            return header, body  # the other columns do not tell the rows apart
    lines = []
    for key, row in rows.items():
        first = next(iter(row.values()))
        own = [row.get(label) for label in labels]
        cells = (*key, *(line.cell(last) if line else "" for line in own))
        places = [first.location] * len(key) + [(ln or first).location for ln in own]
        doubt = _doubt_of(list(row.values()))
        lines.append(Line(first.location, cells, tuple(places), doubt=doubt))
    wide = replace(header, cells=(*header.cells[: last - 1], *labels), places=())
    return wide, lines + [line for line in body if line.fault]


def _doubt_of(lines: list[Line]) -> str:
    """Once lines are cut up, nothing tells which row a mark belonged to."""
    is_marked = any(line.marks for line in lines)
    return max(line.doubt for line in lines) or "it may have a footnote mark" * is_marked


def _from_sideways(header: Line, body: list[Line], names: Names) -> Shape:
    """A setting along the top: its numbers head the columns, and each line begins with a label."""
    first, *rest = header.filled
    readable = [line for line in body if not line.fault]
    if (
        names(first).role not in SETTING_ROLES
        or not all(map(is_whole, rest))
        or any(is_whole(line.cell(0)) for line in readable)
        or (
            names(first).role is not Role.P
            and not any(names(ln.cell(0)).usual or says_ours(ln.cell(0)) for ln in readable)
        )
    ):
        return header, body
    lines = [header, *readable]
    doubt = _doubt_of(lines)
    top, *rows = (
        Line(
            lines[:2][-1].location,
            tuple(line.cell(index) for line in lines),
            tuple(line.place(index) or line.location for line in lines),
            doubt=doubt,
        )
        for index in range(max(len(line.cells) for line in lines))
    )
    top = replace(top, location=header.location)
    return top, [line for line in rows if line.filled] + [line for line in body if line.fault]


def _from_labelled_lines(header: Line, body: list[Line], names: Names) -> Shape:
    """Each row has a line that says γ and one that says β, with the angles after the label."""
    roles = [names(cell).role for cell in header.cells]
    if {Role.GAMMA, Role.BETA} & set(roles):
        return header, body
    labels = [
        next(((i, m) for i, cell in enumerate(line.cells) if (m := _LABEL.match(tidy(cell)))), None)
        for line in body
    ]
    if not any(labels):
        return header, body
    labelled = {label[0] for label in labels if label}
    kept = [
        index
        for index, name in enumerate(header.cells)
        if index not in labelled and roles[index] is not Role.ANGLES and re.search(r"[^\W\d]", name)
    ]
    lines, is_gamma, start = [], True, len(roles)
    for line, label in zip(body, labels, strict=True):
        cells = list(line.cells)
        if label:
            start, match = label
            is_gamma, cells[start] = match[1].lower() in ("γ", "gamma"), match[2]
        end = min((index for index in kept if index > start), default=len(cells))
        first, *second = _INNER_LABEL.split(" ".join(cells[start:end]), maxsplit=1)
        angles = (first, "".join(second))[:: 1 if is_gamma else -1]
        own = line.taking(kept)
        lines.append(replace(own, cells=own.cells + angles))
    own = header.taking(kept)
    return replace(own, cells=(*own.cells, "gamma", "beta")), lines
