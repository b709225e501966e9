"""Records to a table for each column of numbers. Other columns are accounted for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from harness.model.claims import Fact, PassedOver, Unreadable
from harness.model.errors import BadInput
from harness.model.location import Location
from harness.model.messages import Message, Setting, joined
from harness.model.quantities import Quantity
from harness.reading.tables.contents import with_roles_from_contents
from harness.reading.tables.doubts import (
    doubts_from_angles,
    doubts_from_cells,
    doubts_from_lists,
    doubts_from_words,
)
from harness.reading.tables.header_facts import (
    HEADER,
    is_named_as_problem,
    is_named_for,
    table_facts,
)
from harness.reading.tables.names import (
    ANGLE_ROLES,
    Names,
    Role,
    has_only_usual_words,
    leads_with_usual_name,
    names_another_thing,
    says_ours,
)
from harness.reading.tables.printed import (
    Printed,
    has_decimals,
    is_blank,
    parse_printed,
    split_list,
    tidy,
    values_in,
)
from harness.reading.tables.printed_tables import IfUnfit, PrintedRow, PrintedTable
from harness.reading.tables.records import Field, Record, RecordTable
from harness.reading.tables.rows import printed_row, with_depth_keys
from harness.reading.tables.traits import spare_fields, traits_of

_Series = dict[int, list[Field]]  # one column of values, by the number of the row
_HISTORY = re.compile(r"(?i)hist|trace|log|iter|step|curve|traj|init|(?<!re)start")
_SAME_NUMBER = 1e-10
_RESTATEMENTS = ((0, 1), (0, -1), (1, -2), (-1, 2), (0.5, -0.5), (0.5, 0.5), (0, 100), (-0.5, 1))
NAME_THE_COLUMNS = Message(
    "if it holds claims, add a header such as p,nu,gamma,beta, or name its columns with ",
    *(Setting("column", f"{role}=NAME") for role in ("p", "value", "gamma", "beta")),
)


def assembled(table: RecordTable, wanted: Quantity | None) -> Iterator[PrintedTable | PassedOver]:
    """A column that is named for the `wanted` quantity leads."""
    if table.stated and table.rows and not table.records:  # a report of ours keeps each row
        lost = tuple(row for row in table.rows if isinstance(row, Unreadable))
        yield PrintedTable(table.location, table.name, lost, table.facts, stated=table.stated)
        return
    if not table.has_numbers:
        yield from _faults(table)
        return
    table = with_depth_keys(with_roles_from_contents(table))
    table = replace(table, remarks=(*table.remarks, *_legends(table)))
    yield from _values_within_cells(table)
    if table.shortened:
        said = Message("the table was shortened with dots; print or export all of it")
        yield PassedOver(table.shortened, said, True, table.name)
    has_angles = any(record.having(*ANGLE_ROLES) for record in table.records)
    has_depth = bool(table.facts.p) or any(
        record.setting(Role.P) or record.setting(Role.GIRTH) for record in table.records
    )
    proposed = next((facts.p for facts in table.proposals if facts.p), None)
    if proposed and not (has_depth or has_angles) and any(map(_looks_like_a_claim, table.records)):
        table = replace(table, facts=replace(table.facts, p=proposed), guessed=True)
    columns = _columns(table, wanted)
    if not (has_angles or ((has_depth or table.facts.p) and columns)):
        yield from _left_out(table, has_depth=has_depth)
        return
    main = next((series for series in columns if _can_lead(series, has_angles)), {})
    others = [series for series in columns if series is not main]
    repeats = [series for series in others if _restates(series, main, table)]
    unspare = {_first(series).column.series for series in repeats}
    elsewhere: set[int] = set()  # rows whose value has another name
    if main or has_angles:
        ours = [series for series in others if _first(series).role is Role.VALUE]
        elsewhere = {row for series in ours for row in series} - set(main)
        rows = {row: main.get(row, []) for row in range(len(table.rows)) if row not in elsewhere}
        is_guess = table.guessed and not (main and _first(main).column.chosen)
        if_unfit = IfUnfit.NOT_JUDGED if is_guess else IfUnfit.UNDECIDED_ROWS
        yield from _printed_table(table, rows, if_unfit, unspare)
    else:
        yield from _faults(table)
    is_hinted = not (main or has_angles) and (table.guessed or table.facts.quantity)
    for series in others:
        if any(series is repeat for repeat in repeats):
            name, other = (_first(one).column.name for one in (series, main))
            said = Message(f"column {name!r} says the same as {other!r}")
            yield PassedOver(table.location, said, may_hold_claims=False)
            continue
        is_ours = _is_named_ours(series) or (is_hinted and _are_values(series, places=3))
        is_ours = is_ours or any(  # all that some row's angles can back
            isinstance(record := table.rows[row], Record) and record.having(*ANGLE_ROLES)
            for row in elsewhere & series.keys()
            if _first(series).role is Role.VALUE
        )
        filled = {row: cells for row, cells in series.items() if re.search(r"\d", cells[0].text)}
        if_unfit = IfUnfit.NOT_JUDGED if is_ours else IfUnfit.COMPARISON
        yield from _printed_table(table, filled, if_unfit, unspare)
    tried = {_first(series).column.series for series in columns}
    untried = [
        field
        for record in table.records
        for field in record.having(Role.UNKNOWN, Role.IGNORED)
        if not (field.column.series in tried or field.parameters or table.stated)
    ]
    is_chosen = main and _first(main).column.chosen
    garbled = {f.column.name: f for f in untried[::-1] if not is_chosen and _is_value_and_more(f)}
    for name, field in garbled.items():
        said = Message(f"column {name[:40]!r} has values that cannot be read, such as ")
        drop = Setting("column", f"ignore={name}")
        said = Message(said, f"{field.text[:40]!r}; print each alone, or drop it with ", drop)
        yield PassedOver(table.location, said, True, table.name)
    if spare := dict.fromkeys(f.column.name for f in untried if f.column.name not in garbled):
        listing = ", ".join(repr(name[:40]) for name in list(spare)[:12])
        yield PassedOver(table.location, Message(f"not read: {listing}"), may_hold_claims=False)


def _is_value_and_more(field: Field) -> bool:
    """Such as "0.7526 (31 s)". As it was never tried, nothing shows that it is a comparison."""
    first, *rest = re.split(r"(?<=\d)\s*[(\[]", tidy(field.text), maxsplit=1)
    is_value = field.role is Role.UNKNOWN and len(field.parts) == values_in(first) == 1
    return is_value and (says_ours(field.column.name) or (bool(rest) and has_decimals(first)))


def _legends(table: RecordTable) -> list[Fact[str]]:
    """Sentences that stand beside the table, under no header."""
    return [
        Fact(field.text, "a note", record.location)
        for record in table.records[:50]
        for field in record.having(Role.UNKNOWN)
        if field.column.is_nameless and len(re.findall(r"[^\W\d]{3,}", field.text)) > 1
    ]


def _values_within_cells(table: RecordTable) -> Iterator[PassedOver]:
    """A cell may hold a list of values, or named ones. An optimiser's history claims nothing."""
    for record in table.records if not table.stated else ():
        for field in record.having(Role.UNKNOWN):
            names = re.findall(r"(\w+)\W{0,2}[:=] ?-?0\.\d{3}", field.text[:2000])
            names += [field.column.name] * (len(field.parts) > 1 and values_in(field.text) > 1)
            if field.column.is_nameless and values_in(field.text):  # a box beside the table
                names += [left.text for left in record.fields[: record.fields.index(field)][-1:]]
            for column in map(Names(), names):
                is_ours = column.role is Role.VALUE and not column.is_vague
                if is_ours and leads_with_usual_name(column) and not _HISTORY.search(column.name):
                    said = f"values within {field.column.name[:40]!r} are not read: give each a row"
                    yield PassedOver(_place(field, table), Message(said), True, table.name)


def _place(field: Field, table: RecordTable) -> Location:
    """A column with no name may stand far from the table's header."""
    return (field.column.is_nameless and field.location) or table.location


def _columns(table: RecordTable, wanted: Quantity | None) -> list[_Series]:
    """Each that is named as values, or has a number that could be one. The likeliest first."""
    found: dict[str, _Series] = {}
    for number, row in enumerate(table.rows):
        for field in row.having(Role.VALUE, Role.UNKNOWN) if isinstance(row, Record) else ():
            found.setdefault(field.column.series, {}).setdefault(number, []).append(field)
    columns = [series for series in found.values() if _first(series).role is Role.VALUE]
    if not (table.stated or any(_first(series).column.chosen for series in columns)):
        columns += [
            series
            for series in found.values()
            if _first(series).role is Role.UNKNOWN and not _first(series).column.chosen
            if any(0.01 < abs(n.value) < 100 and n.places and n.digits > 1 for n in _all(series))
        ]
    most = max(map(len, columns), default=0)

    def rank(series: _Series) -> tuple[object, ...]:
        column = _first(series).column
        return (
            2 * len(series) <= most,
            not _numbers(series),
            not says_ours(column.name),
            not (wanted and is_named_for(column, wanted)),
            column.rank,
        )

    return sorted(columns, key=rank)


def _can_lead(series: _Series, has_angles: bool) -> bool:
    """Whether the name makes this the table's column of values, unless a likelier one does."""
    column = _first(series).column
    if column.role is not Role.VALUE:
        return _is_named_ours(series)
    is_sure = column.is_plain and (has_angles or not column.is_vague)
    return is_sure or _are_values(series)


def _is_named_ours(series: _Series) -> bool:
    """In "GW fraction" a word says whose it is. In "fraction (GW)" it may say anything."""
    column = _first(series).column
    is_usual = column.role is Role.VALUE and not column.is_vague
    if is_usual and has_only_usual_words(column):
        return True
    is_likely = (is_usual and leads_with_usual_name(column)) or is_named_as_problem(column)
    return (is_likely or says_ours(column.name)) and _are_values(series)


def _first(series: _Series) -> Field:
    return next(fields for fields in series.values() if fields)[0]


def _numbers(series: _Series) -> dict[int, Printed]:
    numbers = {}
    for row, fields in series.items():
        with suppress(BadInput):
            numbers[row] = parse_printed(fields[0].text)
    return numbers


def _all(series: _Series) -> list[Printed]:
    return list(_numbers(series).values())


def _are_values(series: _Series, *, places: int = 2) -> bool:
    filled = sum(not is_blank(fields[0].text) for fields in series.values())
    scale = 0.01 if "%" in _first(series).column.name else 1.0
    likely = [0.05 < abs(n.value * scale) < 10 and (n.places or 0) >= places for n in _all(series)]
    return 2 * sum(likely) > filled


def _restates(series: _Series, main: _Series, table: RecordTable) -> bool:
    """Whether judging the one column judges the other: it is exactly 1 − 2x, or the like."""
    ours, theirs = _numbers(series), _numbers(main)
    facts = [table_facts(table, [_first(one)]) for one in (series, main) if one]
    stated = [said.quantity for said in facts]
    if len(ours) < len(series) or not ours.keys() <= theirs.keys():
        return False
    if len({said.field and said.field.value for said in facts}) > 1:
        return False
    if stated[0] and stated[0].value != (stated[1] and stated[1].value):
        return False
    return any(
        all(
            abs(offset + slope * theirs[row].value - n.value) < _SAME_NUMBER
            for row, n in ours.items()
        )
        for offset, slope in (_RESTATEMENTS[:2] if stated[0] else _RESTATEMENTS)
    )


def _printed_table(
    table: RecordTable, series: _Series, if_unfit: IfUnfit, unspare: set[str]
) -> Iterator[PrintedTable | PassedOver]:
    """`series` has an entry for each row that is wanted, with its cells of the value."""
    values = [fields[0] for fields in series.values() if fields]
    facts, name = table_facts(table, values), values[0].column.series if values else None
    rows: dict[int, PrintedRow | Unreadable] = {}
    records: dict[int, tuple[Record, PrintedRow]] = {}
    for number, cells in series.items():
        if isinstance(record := table.rows[number], Unreadable):
            rows[number] = record
            continue
        row = printed_row(record, cells, stated_p=facts.p.value if facts.p else None)
        if reason := _why_no_claim(record, row, cells):
            yield PassedOver(record.location, Message(reason), may_hold_claims=False)
            continue
        rows[number] = row
        if isinstance(row, PrintedRow):
            records[number] = record, row
    unspare = unspare if name is None else {*unspare, name}
    depths = {row.p for _, row in records.values()}
    traits = traits_of([record for record, _ in records.values()], unspare)
    of_lists = dict.fromkeys(
        doubt for record, row in records.values() for doubt in doubts_from_lists(record, row)
    )
    for (number, (record, row)), own in zip(records.items(), traits, strict=True):
        headers = [Fact(tidy(f.column.name), HEADER, table.location) for f in series[number]]
        doubts = (
            *doubts_from_words([*headers, *table.remarks], row, depths),
            *doubts_from_angles(record),
            *doubts_from_cells(spare_fields(record, unspare), row),
            *of_lists,
        )
        rows[number] = replace(row, traits=own, doubts=(*row.doubts, *doubts))
    if len(rows) > 1 and not records:
        first = next(row for row in rows.values() if isinstance(row, Unreadable))
        said = Message(f"none of its {len(rows)} rows can be read; the first says ", first.reason)
        may_hold = if_unfit is not IfUnfit.COMPARISON or any(values_in(f.text) for f in values)
        yield PassedOver(first.location, said, may_hold, table.name)
    elif rows:
        yield PrintedTable(
            _place(values[0], table) if if_unfit is IfUnfit.COMPARISON else table.location,
            table.name,
            tuple(rows.values()),
            facts,
            value_column=name,
            if_unfit=if_unfit,
            proposals=table.proposals,
            stated=table.stated,
            citation=table.citation,
            angle_columns=tuple(
                dict.fromkeys(
                    f.column.name for r, _ in records.values() for f in r.having(*ANGLE_ROLES)
                )
            ),
            is_chosen=bool(values) and values[0].column.chosen,
            as_parameters=frozenset(name for cell in values for name in cell.parameters),
        )


def _why_no_claim(record: Record, row: PrintedRow | Unreadable, values: list[Field]) -> str:
    if isinstance(row, Unreadable):
        labels = record.having(Role.P) or [f for f in record.fields[:1] if f.role is Role.UNKNOWN]
        has_angles = any(has_decimals(field.text) for field in record.having(*ANGLE_ROLES))
        label = labels[0].text if labels else ""
        # It may be a depth after all: the word for one, or a macro that nobody defined.
        is_depth = Names()(label).role is Role.P or f"\\{label}" in record.marks
        if not (row.p or has_angles or is_depth) and names_another_thing(label):
            return f"{label[:40]!r} is no depth"
        return "" if record.has_numbers or row.p else "holds no numbers"
    if row.value or row.gamma or row.beta:
        return ""
    unread = [f for f in record.having(Role.UNKNOWN) if not values and has_decimals(f.text)]
    return "" if unread else f"p={row.p} has no value"


def _faults(table: RecordTable) -> Iterator[PassedOver]:
    for row in table.rows:
        if isinstance(row, Unreadable):
            yield PassedOver(row.location, row.reason, True, table.name)


def _left_out(table: RecordTable, *, has_depth: bool) -> Iterator[PassedOver]:
    """A table with no depth, or no values. It may hold claims in a shape that we do not know."""
    yield from _faults(table)
    cells = [record.fields[0].text for record in table.records if len(record.fields) == 1]
    is_series = len(cells) > 2 and all(map(values_in, cells)) and cells[0] < cells[-1]
    is_scaled = has_depth and not any(record.has_numbers for record in table.records)
    is_claim = is_series or is_scaled or any(map(_looks_like_a_claim, table.records))
    count = len(table.records)
    names = ", ".join(repr(field.column.name[:40]) for field in table.records[0].fields[:8])
    lacks = "no values" if has_depth else "no depth and no angles"
    why = "no header" if table.guessed else f"{lacks} among {names}"
    said = Message(f"{count} line{' has' if count == 1 else 's have'} {why}")
    said = joined(said, NAME_THE_COLUMNS if is_claim else "")
    yield PassedOver(table.location, said, is_claim, table.name)


def _looks_like_a_claim(record: Record) -> bool:
    """A likely value with a small whole number or our name, or enough for a value and angles."""
    fields = record.having(Role.UNKNOWN, Role.VALUE, Role.P, Role.Q, Role.DEGREE)
    texts = [text for field in fields for text in split_list(field.text, expected=1)]
    decimals = sum(map(values_in, texts))
    has_count = any(text.lstrip("pP=#").isdecimal() and len(text) < 5 for text in texts)
    is_named = any(
        says_ours(field.text)
        or (
            field.role is Role.VALUE and not field.column.is_vague and field.column.usual != "value"
        )
        for field in fields
    )
    return decimals >= 3 or (decimals > 0 and (has_count or is_named))
