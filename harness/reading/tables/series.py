"""Trees that hold a table by columns, turned into a node for each row."""

import re
from dataclasses import replace

from harness.reading.sources.document import Node
from harness.reading.tables.names import ANGLE_ROLES, CLAIM_ROLES, Names, Role, only_settings
from harness.reading.tables.printed import has_decimals, is_blank, is_whole, whole_numbers

Children = list[tuple[str | None, Node]]


def is_index(key: str) -> bool:
    return is_whole(key) or bool(whole_numbers(key)) or only_settings(key)


def numbers_in(node: Node) -> list[str] | None:
    """A scalar or a list; also [[γ...], [β...]] and {"1": γ1, "2": γ2}, as one list."""
    if node.text is not None:
        return [node.text]
    children = list(node.children)
    if not node.is_array:
        if not all(key and key.isdecimal() and child.text is not None for key, child in children):
            return None
        children.sort(key=lambda entry: int(entry[0] or 0))
    parts = [
        numbers_in(child) if child.is_array or child.text is not None else None
        for _, child in children
    ]
    return None if None in parts else [text for part in parts for text in part or []]


def by_rows(node: Node, names: Names) -> Node:
    if node.is_array or node.text is not None:
        return node
    node = _with_layers_joined(_with_parts_named(node), names)
    return _from_parallel(_from_suffixed(node, names), names)


def _with_parts_named(node: Node) -> Node:
    """Under the key 2 or "p2", four numbers are angles. So are two lists of two, beside a value."""
    rows, kept = [], []
    for key, child in node.children:
        if depth := re.fullmatch(r"(?:p[ _=]*)?(\d{1,4})", key or ""):
            rows.append((int(depth[1]), _named_parts(child, int(depth[1]))))
        else:
            kept.append((key, child))
    named = [parts for _, parts in sorted(rows, key=lambda row: row[0])]
    if len(named) < 2 or not all(parts and parts.keys() == named[0].keys() for parts in named):
        return node
    columns = [
        (name, Node(node.location, None, tuple((None, row[name]) for row in named), is_array=True))
        for name in named[0]
    ]
    return replace(node, children=(*kept, *columns))


def _named_parts(row: Node, p: int) -> dict[str, Node]:
    lists = tuple((None, part) for _, part in row.children if part.is_array)
    numbers = [part for _, part in row.children if part.text is not None]
    if not row.is_array or len(lists) + len(numbers) < len(row.children):
        return {}
    depth = {"p": Node(row.location, str(p))}
    if not lists and len(numbers) == 2 * p:
        return depth | {"angles": row}
    if [len(part.children) for _, part in lists] != [p, p] or len(numbers) > 1:
        return {}
    value = {"value": numbers[0]} if numbers else {}
    return depth | value | {"angles": replace(row, children=lists)}


def _with_layers_joined(node: Node, names: Names) -> Node:
    """{"layers": [{"gamma": γ1, "beta": β1}, ...]} gives its parent a list of each."""
    children: Children = []
    for key, child in node.children:
        layers = [layer for _, layer in child.children]
        roles = [
            {names(k or "").role for k, part in layer.children if part.text} for layer in layers
        ]
        is_layers = all(r - {Role.UNKNOWN} == {Role.GAMMA, Role.BETA} for r in roles)
        if not (child.is_array and layers and is_layers):
            children.append((key, child))
            continue
        for role in Role.GAMMA, Role.BETA:
            parts = [
                (None, p)
                for layer in layers
                for k, p in layer.children
                if names(k or "").role is role
            ]
            children.append((str(role), Node(child.location, None, tuple(parts), is_array=True)))
    return replace(node, children=tuple(children))


def _from_suffixed(node: Node, names: Names) -> Node:
    """The lists gamma_2 and beta_2, or gamma_p2 and beta_p2, are the row of depth 2."""
    matches = {
        key: match
        for key, _ in node.children
        if key and (match := re.fullmatch(r"(.*?[^\W\d_])[_ ]?((?:[_ ]?[pqkdD]?=?\d+)+)", key))
        if names(match[1]).role in CLAIM_ROLES
    }
    if not any(
        key in matches and names(matches[key][1]).role in ANGLE_ROLES and len(child.children) > 1
        for key, child in node.children
    ):
        return node
    rows: dict[str, Children] = {}
    for key, child in node.children:
        if key in matches:
            rows.setdefault(matches[key][2], []).append((matches[key][1], child))
    kept = [(key, child) for key, child in node.children if key not in matches]
    made = [(key, Node(parts[0][1].location, None, tuple(parts))) for key, parts in rows.items()]
    return replace(node, children=(*kept, *made))


def _from_parallel(node: Node, names: Names) -> Node:
    """{"p": [1, 2], "nu": [...], "gamma": [[...], [...]]}, also with objects in place of lists."""
    lists = {
        key: child
        for key, child in node.children
        if key
        and child.children
        and (child.is_array or all(k and is_index(k) for k, _ in child.children))
        if not _holds_records(child)
    }
    claims = [child for key, child in lists.items() if names(key).role in CLAIM_ROLES]
    if claims:  # a place in a list is no key, so lists go with lists alone
        lists = {key: child for key, child in lists.items() if child.is_array is claims[0].is_array}
    roles = {key: names(key).role for key in lists}
    leading = [key for key in lists if roles[key] is Role.P and numbers_in(lists[key])]
    nested = [key for key in lists if any(part.children for _, part in lists[key].children)]
    has_angles = any(names(key or "").role in ANGLE_ROLES for key, _ in node.children)
    leading += [
        key for key in lists if roles[key] is Role.VALUE and (lists[key].is_array or has_angles)
    ]
    leading += [key for key in nested if roles[key] in (Role.GAMMA, Role.BETA)]
    leading += [
        key for key in nested if roles[key] is Role.ANGLES and not _is_two_halves(lists[key])
    ]
    is_one_row = any(
        roles[k] in ANGLE_ROLES and k not in nested and len(lists[k].children) > 1 for k in lists
    )
    is_one_row |= (
        any(names(k or "").role is Role.P and child.text for k, child in node.children)
        and has_angles
    )
    if not leading or (is_one_row and roles[leading[0]] is not Role.P):
        return node
    count = len(lists[leading[0]].children)
    columns = {
        key: dict(_entries(_with_rows_down(child, count) if roles[key] in ANGLE_ROLES else child))
        for key, child in lists.items()
        if len(child.children) == count or roles[key] in CLAIM_ROLES
    }
    is_keyed = not lists[leading[0]].is_array and roles[leading[0]] is not Role.P
    counts_depth = not has_angles and not any(
        names(k or "").role is Role.P for k, _ in node.children
    )
    depths = dict(_entries(lists[leading[0]])) if roles[leading[0]] is Role.P else {}
    asides = {
        key: {re.sub(r"^p[ _=]*", "", k or ""): part for k, part in child.children}
        for key, child in node.children
        if key and key not in columns and child.children and names(key).role not in CLAIM_ROLES
        if all(re.fullmatch(r"(?:p[ _=]*)?\d+", k or "") for k, _ in child.children)
    }
    placed: set[tuple[str, str]] = set()
    rows: Children = []
    for index in dict.fromkeys(index for column in columns.values() for index in column):
        cells = [(key, column[index]) for key, column in columns.items() if index in column]
        place = dict(cells).get(leading[0], cells[0][1]).location
        position = str(int(index) + 1) if counts_depth and index.isdecimal() else None
        depth = index if is_keyed or not index.isdecimal() else str(int(index) + 1)
        depth = (depths[index].text or "") if index in depths else depth
        for number, (key, entries) in enumerate(asides.items(), 1):
            if depth in entries:  # as words, so that it sets the row apart and is not tried
                name = key if names(key).role is Role.UNKNOWN else f"entry {number}"
                cells.append((name, Node(place, "listed " + " ".join(_leaves(entries[depth])))))
                placed.add((key, depth))
        rows.append((index if is_keyed else position, Node(place, None, tuple(cells))))
    spent = {  # decimals may be claims of their own
        key
        for key, entries in asides.items()
        if all(
            (key, d) in placed and not any(map(has_decimals, _leaves(e)))
            for d, e in entries.items()
        )
    }
    kept = [(key, child) for key, child in node.children if key not in columns and key not in spent]
    return replace(
        node, children=(*_from_parallel(replace(node, children=tuple(kept)), names).children, *rows)
    )


def _leaves(node: Node) -> list[str]:
    return [node.text] if node.text else [t for _, part in node.children for t in _leaves(part)]


def _holds_records(node: Node) -> bool:
    return any(
        (key is not None and not is_index(key)) or _holds_records(part)
        for _, child in node.children[:3]
        for key, part in child.children[:3]
    )


def _entries(node: Node) -> list[tuple[str, Node]]:
    return [(key or str(index), child) for index, (key, child) in enumerate(node.children)]


def _is_two_halves(node: Node) -> bool:
    lengths = [len(child.children) for _, child in node.children]
    return node.is_array and len(lengths) == 2 and lengths[0] == lengths[1]


def _with_rows_down(matrix: Node, count: int) -> Node:
    """A padded matrix may have the depths across: then its lines begin with the padding."""
    lines = [[part for _, part in line.children] for _, line in matrix.children]
    if not matrix.is_array or {len(line) for line in lines} != {count}:
        return matrix
    last = (lines[-1][0].text or "x", lines[-1][-1].text or "x")
    starts_padded, ends_padded = (is_blank(t) or bool(re.fullmatch(r"0\.?0*", t)) for t in last)
    if len(lines) == count and not (starts_padded and not ends_padded):
        return matrix
    turned = [
        (
            None,
            Node(column[0].location, None, tuple((None, part) for part in column), is_array=True),
        )
        for column in zip(*lines, strict=True)
    ]
    return replace(matrix, children=tuple(turned))
