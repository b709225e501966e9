"""Finding the rows in a tree, however they are nested."""

import re
from dataclasses import dataclass, field, replace

from harness.model.claims import Fact, Unreadable
from harness.model.location import Location
from harness.model.messages import Message
from harness.reading.sources.document import Node
from harness.reading.tables.facts import Facts, facts_in, settings_in
from harness.reading.tables.lines import Line
from harness.reading.tables.names import (
    ANGLE_ROLES,
    CLAIM_ROLES,
    SETTING_ROLES,
    Column,
    Names,
    Role,
    has_only_usual_words,
)
from harness.reading.tables.printed import has_decimals, is_whole, values_in, whole_numbers
from harness.reading.tables.records import (
    NAMELESS_VALUE,
    Field,
    Record,
    RecordTable,
    setting_fields,
)
from harness.reading.tables.series import Children, by_rows, is_index, numbers_in

_CAPTION_KEYS = re.compile(
    r"(?i)title|caption|descr\w*|about|comment|notes?|problem|model|graph\w*|units?|name"
)
_REPEATABLE = {Role.UNKNOWN, Role.ERROR}
_STATISTICS = ("mean", "avg", "median", "min", "max", "std", "stderr", "err", "error", "var")


@dataclass(frozen=True)
class Matrix:
    """A list of lists, which is read as a grid is."""

    lines: list[Line]
    facts: Facts
    inherited: tuple[Field, ...]
    remarks: tuple[Fact[str], ...]


@dataclass(frozen=True)
class _Surroundings:
    """What the path to a node says of the rows under it."""

    collection: Location  # rows under a label of their own are a table of their own
    facts: Facts
    inherited: tuple[Field, ...] = ()
    remarks: tuple[Fact[str], ...] = ()
    keys: tuple[str, ...] = ()
    key_name: str | None = None  # {"degree": {"3": ...}} names the keys below it
    value_column: Column = field(default=NAMELESS_VALUE)  # names the bare numbers below it


_Found = tuple[_Surroundings, Record | Unreadable | Matrix]


def tree_tables(roots: tuple[Node, ...], facts: Facts, names: Names) -> list[RecordTable | Matrix]:
    around = _Surroundings(roots[0].location, facts)
    found: list[_Found] = []
    for root in roots:
        fields = _flattened(root, names)[0]
        roles = {field.role for field in fields}
        found += (here := _walk(root, around, names, is_row=len(roots) > 1 and Role.P in roles))
        if not here:  # a line of settings, for the lines below it
            around = _within(around, fields, root.location)
    tables: dict[Location, tuple[_Surroundings, list[Record | Unreadable]]] = {}
    for place, row in found:
        if not isinstance(row, Matrix):
            tables.setdefault(place.collection, (place, []))[1].append(row)
    return [
        *(
            RecordTable(at, tuple(rows), of.facts, remarks=of.remarks)
            for at, (of, rows) in tables.items()
        ),
        *(matrix for _, matrix in found if isinstance(matrix, Matrix)),
    ]


def _walk(node: Node, around: _Surroundings, names: Names, *, is_row: bool) -> list[_Found]:
    if node.fault:
        return [(around, Unreadable(node.location, Message(node.fault)))]
    node = by_rows(node, names)
    fields, branches = _flattened(node, names)
    inner = _within(around, fields, node.location)
    for key, _ in node.children:  # error bars that stand apart from their rows
        if key and re.fullmatch(r"(?i)(?:y|std_?)?err\w*|std|uncertaint\w+", key):
            inner = replace(
                inner, remarks=(*inner.remarks, Fact("±", f"the key {key!r}", node.location))
            )
    if lines := _matrix_lines(node):
        return [(around, Matrix(lines, inner.facts, inner.inherited, inner.remarks))]
    roles = {field.role for field in fields}
    below = [found for key, child in branches for found in _branch(key, child, inner, names)]
    has_rows = any(not isinstance(row, Unreadable) for _, row in below)
    has_rows = has_rows or any(child.fault for _, child in branches)
    nested = [_as_cell(key, child) for key, child in branches if key and not is_index(key)]
    record = Record(node.location, (*fields, *nested), around.inherited, around.keys)
    if roles & ANGLE_ROLES or (has_rows and {Role.P, Role.VALUE} <= roles):
        # Beside a row, only what has a value of its own is a claim: its starting angles are none.
        return [
            (around, record),
            *(f for f in below if isinstance(f[1], Record) and f[1].having(Role.VALUE)),
        ]
    if has_rows:
        return (
            below + _loose_lists(node, fields, around) + _loose_values(fields, below, node, around)
        )
    has_numbers = any(field.role is Role.UNKNOWN and has_decimals(field.text) for field in fields)
    return (
        [(around, record)]
        if Role.VALUE in roles or (is_row and (has_numbers or Role.P in roles))
        else []
    )


def _as_cell(key: str, node: Node) -> Field:
    """What is nested in a row and holds no rows may still set it apart."""

    def leaves(node: Node) -> str:
        return node.text or " ".join(leaves(child) for _, child in node.children[:20])

    return Field(Column(key, Role.UNKNOWN), (f"nested: {leaves(node)[:200]}",))


def _loose_lists(node: Node, fields: list[Field], around: _Surroundings) -> list[_Found]:
    """A list of numbers beside the rows belongs to none of them, and must not vanish."""
    children = dict(node.children)
    found: list[_Found] = []
    for loose in fields:
        name = loose.column.name
        where = children.get(name, node).location
        if re.match(r"[pP]?\W?\d", name) and values_in(loose.text):
            found.append((around, Unreadable(where, Message(f"the key {name[:40]!r} is no depth"))))
        if loose.role is not Role.UNKNOWN or len(loose.parts) < 2:
            continue
        where = where if where.part.endswith(name) else replace(where, cell=name)
        cells = (
            Field(Column(f"{name}[{index}]", Role.UNKNOWN), (part,))
            for index, part in enumerate(loose.parts)
        )
        found.append((replace(around, collection=where), Record(where, tuple(cells))))
    return found


def _loose_values(
    fields: list[Field], rows: list[_Found], node: Node, around: _Surroundings
) -> list[_Found]:
    """A value named with its depth is a claim, unless it only repeats one of the rows."""
    named = [f for f in fields if f.role is Role.VALUE and "p" in settings_in(f.column.name)]
    known = {f.text for _, row in rows if named and isinstance(row, Record) for f in row.fields}
    said = "stands beside the rows, and is not read: give it a row"
    return [
        (around, Unreadable(node.location, Message(f"{f.column.name[:40]!r} {said}")))
        for f in named
        if has_decimals(f.text) and f.text not in known
    ]


def _within(around: _Surroundings, fields: list[Field], location: Location) -> _Surroundings:
    handed_down = [
        field
        for field in sorted(fields, key=lambda field: field.column.rank)
        if (field.role in SETTING_ROLES and field.column.usual != "pmax")
        or (field.role is Role.UNKNOWN and len(field.parts) == 1)
    ]
    facts, remarks = around.facts, around.remarks
    for caption in fields:
        if _CAPTION_KEYS.fullmatch(caption.column.name):
            source = f"the {caption.column.name}"
            facts = facts_in(caption.text, source=source, location=location).over(facts)
            remarks += (Fact(caption.text, source, location),)
    return replace(
        around, inherited=(*handed_down, *around.inherited), facts=facts, remarks=remarks
    )


def _branch(key: str | None, child: Node, around: _Surroundings, names: Names) -> list[_Found]:
    inner, is_row = replace(around, key_name=None), key is None or is_index(key)
    named = names(around.key_name) if around.key_name else None
    if key is not None and named and (is_whole(key) or (named.gives and has_decimals(key))):
        inner = replace(inner, inherited=(Field(named, (key,)), *inner.inherited))
    elif key is not None and (numbers := [key] if is_whole(key) else whole_numbers(key)):
        inner = replace(inner, keys=(*around.keys, *numbers))
    elif key is not None:
        inner = _under_label(key, child, inner, names)
    if child.text is not None and key is not None and "." in child.text:
        value = Field(inner.value_column, (child.text,))
        return [(inner, Record(child.location, (value,), inner.inherited, inner.keys))]
    found = _walk(child, inner, names, is_row=is_row)
    if is_row and not found and (child.children or child.text is not None):
        return [(around, Unreadable(child.location, Message("has neither a value nor angles")))]
    if (
        len(found) == 1
        and isinstance(row := found[0][1], Record)
        and row.location == child.location
    ):
        label = () if is_row or key is None else (Field(Column("key", Role.UNKNOWN), (key,)),)
        return [
            (
                replace(found[0][0], collection=around.collection),
                replace(row, inherited=label + row.inherited),
            )
        ]
    return found


def _under_label(key: str, child: Node, around: _Surroundings, names: Names) -> _Surroundings:
    column, settings = names(key), settings_in(key)
    plural = key.removeprefix("by_").removesuffix("s")
    key_names = [name for name in (plural, key) if names(name).is_setting]
    words = Fact(key.replace("_", " "), f"the key {key[:40]!r}", child.location)
    stated = facts_in(words.value, source=words.source, location=words.location)
    is_bare = column.place or key_names or re.fullmatch(r"(?i)rows|data|results?|table", key)
    return replace(
        around,
        collection=around.collection if set(settings) == {"p"} else child.location,
        facts=stated.over(around.facts),
        remarks=around.remarks + (words,) * (set(settings) != {"p"}),
        inherited=setting_fields(tuple(settings.values())) + around.inherited,
        key_name=next(iter(key_names), None),
        value_column=around.value_column if is_bare and not column.usual else column,
    )


def _flattened(node: Node, names: Names) -> tuple[list[Field], Children]:
    """An object's cells, with those of groups such as "settings"; and what may hold rows."""
    cells: list[tuple[str, tuple[str, ...]]] = []
    lists: list[Field] = []
    branches: Children = []
    groups: list[tuple[str, Node, list[Field]]] = []
    for key, child in node.children:
        is_flat = child.is_array and all(part.text is not None for _, part in child.children)
        if key is None or is_index(key) or child.fault:
            branches.append((key, child))
        elif names(key).role is Role.DEGREE and child.text in ("null", "None"):
            cells.append((key, ("inf",)))
        elif child.text is not None or is_flat or names(key).role in ANGLE_ROLES:
            numbers = numbers_in(child)
            if numbers is None:
                _sort_group(key, child, names, groups, branches)
            elif len(numbers) == 1 or names(key).role in {Role.UNKNOWN, *ANGLE_ROLES}:
                cells.append((key, tuple(numbers)))
            elif names(key).role is Role.VALUE:
                lists.append(Field(Column(key, Role.UNKNOWN), tuple(numbers)))
        else:
            _sort_group(key, child, names, groups, branches)
    columns = names.header([key for key, _ in cells])
    fields = [Field(column, parts) for column, (_, parts) in zip(columns, cells, strict=True)]
    held = [{field.role for field in inner} & CLAIM_ROLES for _, _, inner in groups]
    is_row = any(field.role in CLAIM_ROLES for field in fields)
    plain = [has_only_usual_words(names(key)) for key, _, _ in groups]
    for is_plain, (key, child, inner), roles in sorted(
        zip(plain, groups, held, strict=True), key=lambda group: not group[0]
    ):
        own = {field.role for field in fields}
        is_taken = bool(roles & own)
        is_shared = any(sum(role in other for other in held) > 1 for role in roles)
        is_whole_row = (Role.VALUE in roles and len(roles) > 1) or any(
            field.role in SETTING_ROLES for field in inner
        )
        if not (is_taken or is_shared) or (is_plain and not is_taken and not is_whole_row):
            inner = [_within_group(key, f, names) if _is_measure(f) else f for f in inner]
            if not is_plain:  # the group's name may say what its angles are
                inner = [
                    _within_group(key, f, names) if f.column.name.lower() == "gamma" else f
                    for f in inner
                ]
            fields += [field for field in inner if field.role not in own - _REPEATABLE]
        elif is_whole_row or not (is_row or is_taken):
            branches.append((key, child))  # a row under a label of its own
        else:  # more about this row, such as the angles that it started from
            fields += [_within_group(key, field, names) for field in inner]
    return fields + lists, branches


def _is_measure(field: Field) -> bool:
    """As "mean" and "std" are, which say nothing without the name of their group."""
    return field.role in _REPEATABLE and field.column.name.lower() in _STATISTICS


def _within_group(key: str, field: Field, names: Names) -> Field:
    if _CAPTION_KEYS.fullmatch(field.column.name):
        return field
    return replace(field, column=names(f"{key} {field.column.name}"))


def _sort_group(
    key: str,
    child: Node,
    names: Names,
    groups: list[tuple[str, Node, list[Field]]],
    branches: Children,
) -> None:
    fields, inner_branches = _flattened(by_rows(child, names), names)
    if inner_branches:
        branches.append((key, child))
    else:
        groups.append((key, child, fields))


def _matrix_lines(node: Node) -> list[Line]:
    """[header, row, ...], rows alone, or pandas' {"columns": header, "data": rows}."""
    named = dict(node.children)
    if "columns" in named and "data" in named:
        rows = [named["columns"], *(row for _, row in named["data"].children)]
    else:
        rows = [row for _, row in node.children] if node.is_array else []
    lines = []
    for row in rows:
        cells = [numbers_in(cell) for _, cell in row.children]
        if not row.is_array or None in cells:
            return []
        lines.append(Line(row.location, tuple(" ".join(cell or ()) for cell in cells)))
    return lines
