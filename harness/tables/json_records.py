"""Finding the rows in JSON, however they are nested."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from harness.tables.claims import Cell, Record, Unreadable
from harness.tables.columns import ANGLE_ROLES, Columns, settings_in
from harness.tables.json_syntax import Node
from harness.tables.printed import is_whole

_SETTING_ROLES = ("p", "q", "degree")
_SEVERAL_KEYS = re.compile(r"\(?[0-9]{1,9}(?:(?:, ?|_)[0-9]{1,9})+\)?")  # "(3, 4)", "3_4"
_Children = list[tuple[str | None, Node]]


@dataclass(frozen=True)
class _Surroundings:
    settings: dict[str, str] = field(default_factory=dict)
    keys: tuple[str, ...] = ()
    key_role: str | None = None  # {"degree": {"3": ...}} names the keys below it


def json_records(
    documents: list[Node | Unreadable], columns: Columns
) -> Iterator[Record | Unreadable]:
    around = _Surroundings()
    for document in documents:
        if isinstance(document, Unreadable):
            yield document
            continue
        found = list(_walk(document, around, columns))
        if not found and len(documents) > 1:
            settings = _settings(_flattened(document, columns)[0], columns)
            if "p" in settings:
                yield Unreadable(document.line, "has neither a value nor angles")
            else:  # a line of settings, for the lines below it
                around = _Surroundings(around.settings | settings)
        yield from found


def _walk(node: Node, around: _Surroundings, columns: Columns) -> Iterator[Record | Unreadable]:
    node = _by_rows(_named_rows(node, columns), columns)
    cells, branches = _flattened(node, columns)
    roles = columns.roles(name for name, _ in cells)
    found: list[Record | Unreadable] = []
    if not roles & {*ANGLE_ROLES}:
        around = replace(around, settings=around.settings | _settings(cells, columns))
        for key, child in branches:
            found += _branch(key, child, around, columns)
    if any(isinstance(record, Record) for record in found):
        yield from found
    elif roles & {"value", *ANGLE_ROLES}:
        nameless = [(name, _null_as_infinite(name, cell, columns)) for name, cell in cells]
        yield Record(node.line, nameless, around.settings, around.keys)


def _branch(
    key: str | None, child: Node, around: _Surroundings, columns: Columns
) -> list[Record | Unreadable]:
    inner = replace(around, key_role=None)
    if key is not None and _SEVERAL_KEYS.fullmatch(key):
        inner = replace(inner, keys=(*around.keys, *re.findall(r"[0-9]+", key)))
    elif key is not None and is_whole(key):
        if around.key_role:
            inner = replace(inner, settings=around.settings | {around.key_role: key})
        else:
            inner = replace(inner, keys=(*around.keys, key))
    elif key is not None:
        column = columns(key.removeprefix("by_").removesuffix("s")) or columns(key)
        role = column.role if column and column.role in _SETTING_ROLES else None
        inner = _Surroundings(around.settings | settings_in(key), around.keys, role)
    is_row = key is None or _is_index(key)
    if child.text is not None and key is not None and "." in child.text:
        return [Record(child.line, [], inner.settings, inner.keys, child.text)]
    found = list(_walk(child, inner, columns))
    if is_row and not found and (child.children or child.text is not None):
        return [Unreadable(child.line, "has neither a value nor angles")]
    return found


def _is_index(key: str) -> bool:
    return (
        is_whole(key)
        or bool(_SEVERAL_KEYS.fullmatch(key))
        or (len(key) < 40 and bool(settings_in(key)))
    )


def _cell(node: Node) -> Cell | None:
    if node.text is not None:
        return node.text
    texts = [child.text for _, child in node.children if child.text is not None]
    return texts if node.is_array and len(texts) == len(node.children) else None


def _flattened(node: Node, columns: Columns) -> tuple[list[tuple[str, Cell]], _Children]:
    """An object's cells, with those of groups such as "settings"; and what may hold rows."""
    cells: list[tuple[str, Cell]] = []
    branches: _Children = []
    groups = []
    for key, child in node.children:
        cell = _cell(child)
        column = columns(key) if key is not None else None
        if key is None or (column is None and _is_index(key)):
            branches.append((key, child))
        elif cell is not None:
            if isinstance(cell, str) or not column or column.role in ANGLE_ROLES:
                cells.append((key, cell))
        elif column and column.role in ANGLE_ROLES and (halves := _halves(child)):
            cells.append((key, halves))
        else:
            inner_cells, inner_branches = _flattened(child, columns)
            if inner_branches:
                branches.append((key, child))
            else:
                groups.append((key, child, inner_cells))
    own = columns.roles(name for name, _ in cells)
    held = [columns.roles(name for name, _ in inner) - own for _, _, inner in groups]
    for (key, child, inner_cells), roles in zip(groups, held, strict=True):
        if any(sum(role in other for other in held) > 1 for role in roles - {*_SETTING_ROLES}):
            branches.append((key, child))  # rows under labels of their own
        else:
            cells += [cell for cell in inner_cells if columns.roles([cell[0]]) & roles]
            own |= roles
            held = [other - ({*_SETTING_ROLES} & own) for other in held]
    return cells, branches


def _halves(node: Node) -> list[str] | None:
    """[[γ...], [β...]] as one list; and {"1": γ1, "2": γ2} too."""
    numbered = {k: c.text for k, c in node.children if k and k.isdecimal() and c.text is not None}
    if len(numbered) == len(node.children):
        return [numbered[key] for key in sorted(numbered, key=int)]
    parts = [_cell(child) for _, child in node.children]
    if node.is_array and all(isinstance(part, list) for part in parts):
        return [text for part in parts for text in part or []]
    return None


def _settings(cells: list[tuple[str, Cell]], columns: Columns) -> dict[str, str]:
    ranked = [(column, name, cell) for name, cell in cells if (column := columns(name))]
    return {
        column.role: str(_null_as_infinite(name, cell, columns))
        for column, name, cell in sorted(ranked, key=lambda entry: entry[0].rank, reverse=True)
        if column.role in _SETTING_ROLES
    }


def _null_as_infinite(name: str, cell: Cell, columns: Columns) -> Cell:
    return "inf" if cell in ("null", "None") and columns.roles([name]) == {"degree"} else cell


def _by_rows(node: Node, columns: Columns) -> Node:
    """Turn {"p": [1, 2], "nu": [...]}, and pandas' {"p": {"0": 1}, ...}, into a list of rows."""
    depths = [child for key, child in node.children if key and columns.roles([key]) == {"p"}]
    if not depths or not depths[0].children or any(d.text is None for _, d in depths[0].children):
        return node
    count = len(depths[0].children)
    series = [(key, child) for key, child in node.children if len(child.children) == count]
    if not columns.roles(key or "" for key, _ in series) & {"value", *ANGLE_ROLES}:
        return node
    rows: _Children = [
        (None, Node(depth.line, None, [(key, child.children[index][1]) for key, child in series]))
        for index, (_, depth) in enumerate(depths[0].children)
    ]
    scalars = [(key, child) for key, child in node.children if child.text is not None]
    return Node(node.line, None, scalars + rows)


def _named_rows(node: Node, columns: Columns) -> Node:
    """Turn [header, row, ...], and pandas' {"columns": header, "data": rows}, into objects."""
    named = dict(node.children)
    if "columns" in named and "data" in named:
        header, rows = named["columns"], named["data"].children
    elif node.is_array and node.children:
        header, rows = node.children[0][1], node.children[1:]
    else:
        return node
    names = _cell(header)
    if not isinstance(names, list) or len(columns.roles(names)) < 2:
        return node
    objects: _Children = [
        (
            None,
            Node(row.line, None, [(n, c) for n, (_, c) in zip(names, row.children, strict=False)]),
        )
        for _, row in rows
    ]
    scalars = [(key, child) for key, child in node.children if key and child.text is not None]
    return Node(node.line, None, scalars + objects)
