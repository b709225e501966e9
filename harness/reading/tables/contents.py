"""Roles that the contents tell, where the names do not."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from harness.model.claims import Unreadable
from harness.model.messages import Message
from harness.reading.tables.facts import settings_in
from harness.reading.tables.names import (
    ANGLE_ROLES,
    CLAIM_ROLES,
    SETTING_ROLES,
    Column,
    Names,
    Place,
    Role,
    only_settings,
    says_ours,
    words_of,
)
from harness.reading.tables.printed import has_decimals, is_blank, is_whole, split_list, tidy
from harness.reading.tables.problem_words import kinds_named, kinds_taking
from harness.reading.tables.records import Field, Record, RecordTable, setting_fields
from harness.reading.tables.rows import depth_if_any

_LONGEST_LABEL = 60
_FIELD_ANGLES = re.compile(
    r"(?i)(?:(?P<sure>field[ _]?angles?|(?:γ|gamma)s?[ _^]*(?:['′’]|prime))|δ|deltas?)"
    r"[ _*]*(?P<number>\d+)?['′’]?(?:\s*[/(\[].*)?|(?P<primed>γ|gamma)[ _]*(?P<layer>\d+)\^?['′’]"
)


def with_roles_from_contents(table: RecordTable) -> RecordTable:
    rows = (each for row in table.rows for each in _by_place(row))
    table = replace(table, rows=tuple(rows))
    table = _with_labels_read(_without_misnamed(_changed(table, _with_settings_unpacked)))
    table = _with_field_angles(_with_angles_by_length(table))
    for step in _with_layers_gathered, _with_depth_by_counting:
        table = step(table)
    return table


def _changed(table: RecordTable, change: Callable[[Record], Record]) -> RecordTable:
    rows = tuple(change(row) if isinstance(row, Record) else row for row in table.rows)
    return replace(table, rows=rows)


def _with_roles(table: RecordTable, roles: dict[str, Role]) -> RecordTable:
    def change(record: Record) -> Record:
        fields = [f.with_role(r) if (r := roles.get(f.column.name)) else f for f in record.fields]
        return replace(record, fields=tuple(fields))

    return _changed(table, change)


def columns_of(records: list[Record], *roles: Role) -> dict[str, list[str]]:
    """The texts of each column of these roles, by its name; empty where a row lacks it."""
    texts: dict[str, list[str]] = defaultdict(lambda: [""] * len(records))
    for index, record in enumerate(records):
        for field in record.fields:
            if field.role in roles:
                texts[field.column.name][index] = tidy(field.text)
    return dict(texts)


def _by_place(record: Record | Unreadable) -> Iterator[Record | Unreadable]:
    """A record for each problem that heads columns, such as "D=3", with the shared cells."""
    fields = record.fields if isinstance(record, Record) else ()
    claims = [f for f in fields if f.role in CLAIM_ROLES or says_ours(f.column.name)]
    claims = [field for field in claims if field.role not in SETTING_ROLES]
    places: list[Place | None] = [*dict.fromkeys(f.column.place for f in claims if f.column.place)]
    if isinstance(record, Unreadable) or not places:
        yield record
        return
    if places[1:] and any(field.role is Role.VALUE and not field.column.place for field in claims):
        places.append(None)
    for place in places:
        if places[1:] and all(is_blank(f.text) for f in claims if f.column.place == place):
            continue
        elsewhere = set(places) - {place, None}
        shared = [
            field
            for field in fields
            if field.role in SETTING_ROLES or field.column.place not in elsewhere
            if not (
                place and None in places and field.role is Role.VALUE and not field.column.place
            )
        ]
        settings, keys = place or ((), ())
        inherited = setting_fields(settings) + record.inherited
        yield replace(record, fields=tuple(shared), inherited=inherited, keys=record.keys + keys)


def _with_settings_unpacked(record: Record) -> Record:
    """A cell such as "(3, 4)" under "(k, D)", or "k=3, D=4" under any name, is several cells."""
    fields: list[Field] = []
    for field in record.fields:
        if field.role is Role.SEVERAL:
            numbers = re.findall(r"\d+(?:\.\d+)?|∞|inf", tidy(field.text))
            if len(numbers) != len(field.column.parts):
                numbers = [field.text] * len(field.column.parts)  # the error will quote it
            fields += setting_fields(tuple(zip(field.column.parts, numbers, strict=True)))
        elif (
            field.role is Role.UNKNOWN
            and not (has_decimals(field.text) or field.parameters)
            and only_settings(field.text)
        ):
            said = setting_fields(tuple(settings_in(field.text).values()))
            record = replace(record, inherited=said + record.inherited)
        else:
            fields.append(field)
    return record if tuple(fields) == record.fields else replace(record, fields=tuple(fields))


def _with_labels_read(table: RecordTable) -> RecordTable:
    """Where most cells of a column name a problem or a depth among other words, as labels do."""
    labels = [
        name
        for name, texts in columns_of(table.records, Role.UNKNOWN).items()
        if _mostly([len(text) < _LONGEST_LABEL and bool(settings_in(text)) for text in texts])
    ]

    def read(record: Record) -> Record:
        texts = [field.text for field in record.fields if field.column.name in labels]
        said = tuple(setting for text in texts for setting in settings_in(text).values())
        return replace(record, inherited=record.inherited + setting_fields(said))

    return _changed(table, read) if labels else table


def _without_misnamed(table: RecordTable) -> RecordTable:
    """A "level" that is never whole is no depth, and "params" that are whole are a count."""
    settings = columns_of(table.records, Role.P, Role.Q, Role.DEGREE)
    wordy = [
        name
        for name, texts in settings.items()
        if all(re.fullmatch(r"[^\d∞]{3,}", text) and not is_whole(text) for text in texts)
        or _mostly([text.startswith("0.") and has_decimals(text) for text in texts])
    ]
    angles = columns_of(table.records, Role.ANGLES)
    counts = [name for name, texts in angles.items() if all(map(is_whole, texts))]
    roles = dict.fromkeys(wordy + counts, Role.UNKNOWN)
    return _with_roles(table, roles) if roles else table


def _with_angles_by_length(table: RecordTable) -> RecordTable:
    """Two unknown lists of one length are γ and β. One list of twice the depth is both."""
    records = table.records
    if columns_of(records, *ANGLE_ROLES):
        return table
    unknown = columns_of(records, Role.UNKNOWN)
    letters = {" ".join(words_of(name)): name for name in unknown}
    if {"g", "b"} <= set(letters):
        return _with_roles(table, {letters["g"]: Role.GAMMA, letters["b"]: Role.BETA})
    if numbered := _numbered_angles(records, list(unknown)):
        return _changed(table, lambda row: replace(_with_columns(row, numbered), unordered=True))
    lengths = {name: list(map(_length, texts)) for name, texts in unknown.items()}
    lists = [name for name, counts in lengths.items() if max(counts) > 1]
    depths = [depth_if_any(record) for record in records]
    for first, second in pairwise(lists):
        counts = zip(lengths[first], lengths[second], depths, strict=True)
        if _mostly([a == b == (p or a) for a, b, p in counts]):
            table = _with_roles(table, {first: Role.GAMMA, second: Role.BETA})
            return _changed(table, lambda record: replace(record, unordered=True))
    for name in lists:
        if _mostly(
            [0 < n == 2 * (p or n // 2) for n, p in zip(lengths[name], depths, strict=True)]
        ):
            return _with_roles(table, {name: Role.ANGLES})
    return table


def _with_field_angles(table: RecordTable) -> RecordTable:
    """A δ may also be a difference. It holds angles if it has several, or the problem has them."""
    if not columns_of(table.records, Role.GAMMA) or columns_of(table.records, Role.FIELD_ANGLES):
        return table
    named = table.facts.problem.value if table.facts.problem else ()
    named += kinds_named("; ".join(columns_of(table.records, Role.VALUE)))
    is_expected, columns = bool(set(named) & set(kinds_taking("tied"))), {}
    for name, texts in columns_of(table.records, Role.UNKNOWN, Role.GAMMA).items():
        if match := _FIELD_ANGLES.fullmatch(tidy(name)):
            number = match["number"] or match["layer"]
            has_layers = number or max(map(_length, texts)) > 1
            if match["sure"] or has_layers or (is_expected and _is_as_long_as_gamma(table, texts)):
                columns[name] = Column(
                    name, Role.FIELD_ANGLES, number=int(number) if number else None
                )
    return _changed(table, partial(_with_columns, columns=columns)) if columns else table


def _is_as_long_as_gamma(table: RecordTable, texts: list[str]) -> bool:
    gammas = columns_of(table.records, Role.GAMMA).values()
    return sum(map(_length, texts)) == sum(_length(text) for column in gammas for text in column)


def _length(cell: str) -> int:
    """Of the list of decimals in it. A number with its error is none."""
    if "±" in cell or not re.search(r"[\s,;|]", cell):
        return int(has_decimals(cell))
    return sum(map(has_decimals, split_list(cell)))


def _numbered_angles(records: list[Record], names: list[str]) -> dict[str, Column]:
    """Columns such as x1, x2, y1, y2, of which each row fills two for each layer."""
    parts = {name: match for name in names if (match := re.fullmatch(r"(\D+?)[ _]?(\d+)", name))}
    stems = list(dict.fromkeys(match[1] for match in parts.values()))
    filled = [
        sum(field.column.name in parts and has_decimals(field.text) for field in record.fields)
        for record in records
    ]
    depths = [2 * (depth_if_any(record) or 0) for record in records]
    if len(stems) > 2 or not _mostly([a == b > 0 for a, b in zip(filled, depths, strict=True)]):
        return {}
    roles = dict(zip(stems, [Role.GAMMA, Role.BETA] if stems[1:] else [Role.ANGLES], strict=True))
    return {name: Column(name, roles[m[1]], number=int(m[2])) for name, m in parts.items()}


def _with_columns(record: Record, columns: dict[str, Column]) -> Record:
    fields = (replace(f, column=columns.get(f.column.name, f.column)) for f in record.fields)
    return replace(record, fields=tuple(fields))


def _mostly(outcomes: list[bool]) -> bool:
    return 2 * sum(outcomes) > len(outcomes)


def _with_layers_gathered(table: RecordTable) -> RecordTable:
    """Lines of single angles, which some column counts 1, 2, 3, are the layers of a row."""
    records = table.records
    angles = [record.having(Role.GAMMA, Role.BETA) for record in records]
    single = [
        0 < len(fields) <= 2 and all(len(split_list(field.text)) == 1 for field in fields)
        for fields in angles
    ]
    if not records or not all(single):
        return table
    counters = columns_of(records, Role.UNKNOWN, Role.P)
    if numbered := [rows for name in counters if (rows := _by_layer_numbers(table, name))]:
        return replace(table, rows=min(numbered, key=len))
    depths = [name for name, texts in columns_of(records, Role.P).items()]
    best: list[Record | Unreadable] = list(table.rows)
    for name in sorted(counters, key=depths.__contains__):
        if all(map(is_whole, counters[name])):
            gathered = list(_gathered(table, name))
            best = gathered if len(gathered) < len(best) else best
    if len(best) == len(table.rows) and (runs := list(_gathered(table, None))):
        best = runs
    return replace(table, rows=tuple(best))


def _by_layer_numbers(table: RecordTable, counter: str) -> tuple[Record | Unreadable, ...]:
    """The rows, if this column numbers the layers within each depth, in whatever order."""
    groups: dict[tuple[str, ...], list[Record]] = defaultdict(list)
    for record in table.records:
        groups[_settings(record, counter)].append(record)
    pairs = [(_whole(record, counter), _depth(record, counter)) for record in table.records]
    if any(math.isnan(n + p) for n, p in pairs) or not _mostly([n <= p for n, p in pairs]):
        return ()
    first = int(min(n for n, _ in pairs) > 0)
    is_named = Names()(counter.removesuffix("s") + "s").role is Role.P  # "layer", "step"
    is_counter = is_named and any(n < p for n, p in pairs)
    rows: list[Record | Unreadable] = [row for row in table.rows if isinstance(row, Unreadable)]
    for lines in groups.values():
        p = int(_depth(lines[0], counter)) or 1
        if len(lines) == p:  # the layers of several runs cannot be told apart, unless in order
            lines.sort(key=lambda line: _whole(line, counter))
        layers = [_whole(line, counter) - first for line in lines]
        if len(lines) % p or any(layer != index % p for index, layer in enumerate(layers)):
            said = Message(f"its layers in column {counter[:40]!r} are missing or repeated")
            rows.append(Unreadable(lines[0].location, said, p))
        else:
            is_counter = is_counter or p > 1
            rows += _gathered(replace(table, rows=tuple(lines)), counter)
    order = {row.location: index for index, row in enumerate(table.rows)}
    return tuple(sorted(rows, key=lambda row: order[row.location])) if is_counter else ()


def _gathered(table: RecordTable, counter: str | None) -> Iterator[Record | Unreadable]:
    """With no counter, the depth says how many lines make a row."""
    run: list[Record] = []
    for row in table.rows:
        if run and not (isinstance(row, Record) and _is_next_layer(run, row, counter)):
            yield from _as_one_row(run, counter)
            run = []
        if isinstance(row, Record):
            run.append(row)
        else:
            yield row
    yield from _as_one_row(run, counter)


def _whole(record: Record, name: str | None) -> float:
    texts = [tidy(field.text) for field in record.fields if field.column.name == name]
    return (
        float(texts[0])
        if texts and re.fullmatch(r"[\d.e+]+", texts[0]) and is_whole(texts[0])
        else math.nan
    )


def _depth(record: Record, counter: str | None) -> float:
    names = [f.column.name for f in record.having(Role.P) if f.column.name != counter]
    return _whole(record, names[0]) if names else math.nan


def _settings(line: Record, counter: str | None) -> tuple[str, ...]:
    fields = (*line.having(Role.P, Role.Q, Role.DEGREE), *line.inherited)
    return *line.keys, *(tidy(f.text) for f in fields if f.column.name != counter)


def _is_next_layer(run: list[Record], record: Record, counter: str | None) -> bool:
    values = [
        {f.text for f in line.having(Role.VALUE) if not is_blank(f.text)}
        for line in (*run[-1:], record)
    ]
    is_same_problem = _settings(record, counter) == _settings(run[0], counter)
    if not is_same_problem or (all(values) and values[0] != values[1]):
        return False
    if counter is None:
        return len(run) < _depth(record, None)
    counts_on = _whole(record, counter) == _whole(run[-1], counter) + 1
    return (
        counts_on and _whole(run[0], counter) in (0, 1) and not len(run) >= _depth(record, counter)
    )


def _as_one_row(run: list[Record], counter: str | None) -> Iterator[Record]:
    if not run:
        return
    fields = []
    for field in run[0].fields:
        same = [f for line in run for f in line.fields if f.column == field.column]
        if field.role in ANGLE_ROLES:
            fields.append(replace(field, parts=tuple(f.text for f in same)))
        elif field.column.name != counter:
            fields.append(next((f for f in (field, *same) if not is_blank(f.text)), field))
    doubts = tuple(dict.fromkeys(doubt for line in run for doubt in line.doubts))
    marks = tuple(mark for line in run for mark in line.marks)
    yield replace(run[0], fields=tuple(fields), doubts=doubts, marks=marks)


def _with_depth_by_counting(table: RecordTable) -> RecordTable:
    """With no depth and no angles, a column that runs 1, 2, 3 may be p, and 4, 6, 8 the girth."""
    records = table.records
    if table.facts.p or any(r.setting(Role.P) or r.keys or r.having(Role.GIRTH) for r in records):
        return table
    if columns_of(records, *ANGLE_ROLES):
        return table
    for name, texts in columns_of(records, Role.UNKNOWN).items():
        first = [float(text) for text in texts[:2] if is_whole(text) and text[0].isdigit()]
        for role, start in (Role.P, [1, 2]), (Role.GIRTH, [4, 6]):
            if first == start and (role is Role.P or words_of(name) == ["g"]):
                guessed = table.guessed or role is Role.P
                return replace(_with_roles(table, {name: role}), guessed=guessed)
    return table


def made_up_header(widths: list[int], first_cells: list[str], names: Names) -> list[str]:
    """Names for lines that have none. Where their width grows by two a layer, angles end them."""
    count = max(widths)
    if all(is_whole(cell) and tidy(cell).isdigit() for cell in first_cells):
        leading = {width - 2 * int(tidy(p)) for width, p in zip(widths, first_cells, strict=True)}
        if len(leading) == 1 and len(set(widths)) > 1 and min(leading) > 0 and not names.chosen:
            return ["p", *(f"column {n}" for n in range(2, min(leading) + 1)), "angles"]
    return [f"column {number}" for number in range(1, count + 1)]
