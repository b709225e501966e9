"""Records to a table of claims for each column of values. Other columns are accounted for."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from harness.model.errors import BadInput
from harness.model.messages import Message, Setting, joined
from harness.reading.tables.claims import Claim, ClaimTable, IfUnfit, PassedOver, Unreadable
from harness.reading.tables.contents import with_roles_from_contents
from harness.reading.tables.header_facts import table_facts
from harness.reading.tables.names import ANGLE_ROLES, Role, is_no_claim
from harness.reading.tables.parameters import possible_parameters, unread_cells
from harness.reading.tables.printed import (
    Printed,
    has_decimals,
    is_blank,
    is_whole,
    parse_printed,
    split_list,
)
from harness.reading.tables.records import Field, Record, RecordTable
from harness.reading.tables.rows import claim_of, with_depth_keys

_Series = dict[int, list[Field]]  # one column of values, by the number of the row
_SAME_NUMBER = 1e-10
_LIKE_A_RERUN = 0.05  # a column this close to the values, relatively, is more of them
_RESTATEMENTS = ((0, 1), (0, -1), (1, -2), (-1, 2), (0.5, -0.5), (0.5, 0.5), (0, 100), (-0.5, 1))
NAME_THE_COLUMNS = Message(
    "if it holds claims, add a header such as p,nu,gamma,beta, or name its columns with ",
    *(Setting("column", f"{role}=NAME") for role in ("p", "value", "gamma", "beta")),
)


def assembled(table: RecordTable) -> Iterator[ClaimTable | PassedOver]:
    table = with_depth_keys(with_roles_from_contents(table))
    has_angles = any(record.having(*ANGLE_ROLES) for record in table.records)
    has_depth = table.facts.p or any(
        r.setting(Role.P) or r.setting(Role.GIRTH) for r in table.records
    )
    named, unnamed = _series(table, Role.VALUE), _series(table, Role.UNKNOWN)
    guesses = {name: series for name, series in unnamed.items() if _are_values(series)}
    if table.convention or any(_first(series).column.chosen for series in named.values()):
        guesses = {}
    if not (has_angles or (has_depth and (named or guesses))):
        yield from _left_out(table, has_depth=bool(has_depth))
        return
    main = next(iter(named.values()), {})
    others = [series for series in (*named.values(), *guesses.values()) if series is not main]
    if main or has_angles:
        elsewhere = {row for series in named.values() for row in series} - set(main)
        is_doubtful = not has_angles and _first(main).column.is_vague and not _are_values(main)
        if_unfit = IfUnfit.PASSED_OVER_CLAIM if table.guessed else IfUnfit.UNDECIDED_ROWS
        rows = [row for row in range(len(table.rows)) if row not in elsewhere]
        yield from _claim_table(table, main, rows, IfUnfit.PASSED_OVER if is_doubtful else if_unfit)
    else:
        yield from _faults(table)
    for series in others:
        name = _first(series).column.name
        if _restates(series, main, table):
            said = f"column {name!r} says the same as {_first(main).column.name!r}"
            yield PassedOver(table.location, Message(said), may_hold_claims=False)
            continue
        is_likely = not _first(series).column.is_vague or _is_like(series, main)
        is_likely = is_likely or (not main and not has_angles and _are_values(series, places=3))
        if_unfit = IfUnfit.PASSED_OVER_CLAIM if is_likely else IfUnfit.PASSED_OVER
        yield from _claim_table(table, series, list(series), if_unfit)
    spare = dict.fromkeys(
        field.column.name
        for record in table.records
        for field in record.having(Role.SPARE, Role.UNKNOWN, Role.IGNORED)
        if field.column.name not in guesses and not table.convention
    )
    if spare:
        listing = ", ".join(repr(name[:40]) for name in list(spare)[:12])
        yield PassedOver(table.location, Message(f"not read: {listing}"), may_hold_claims=False)


def _series(table: RecordTable, role: Role) -> dict[str, _Series]:
    """The likeliest first."""
    found: dict[str, _Series] = {}
    for number, row in enumerate(table.rows):
        for field in row.having(role) if isinstance(row, Record) else ():
            found.setdefault(field.column.series, {}).setdefault(number, []).append(field)
    most = max(map(len, found.values()), default=0)

    def rank(entry: tuple[str, _Series]) -> tuple[object, ...]:
        return 2 * len(entry[1]) <= most, not _numbers(entry[1]), _first(entry[1]).column.rank

    return dict(sorted(found.items(), key=rank))


def _first(series: _Series) -> Field:
    return next(iter(series.values()))[0]


def _numbers(series: _Series) -> dict[int, Printed]:
    numbers = {}
    for row, fields in series.items():
        with suppress(BadInput):
            numbers[row] = parse_printed(fields[0].text)
    return numbers


def _could_be_value(number: Printed, *, places: int) -> bool:
    return 0.05 < abs(number.value) <= 1 and (number.places or 0) >= places


def _are_values(series: _Series, *, places: int = 2) -> bool:
    filled = sum(not is_blank(fields[0].text) for fields in series.values())
    scale = 0.01 if "%" in _first(series).column.name else 1.0
    numbers = [replace(n, value=n.value * scale) for n in _numbers(series).values()]
    return 2 * sum(_could_be_value(number, places=places) for number in numbers) > filled


def _is_like(series: _Series, main: _Series) -> bool:
    ours, theirs = _numbers(series), _numbers(main)
    close = [
        abs(n.value - theirs[row].value) <= _LIKE_A_RERUN * abs(n.value)
        for row, n in ours.items()
        if row in theirs
    ]
    return 2 * sum(close) > len(ours) or (bool(ours) and not close and bool(main))


def _restates(series: _Series, main: _Series, table: RecordTable) -> bool:
    """Whether judging the one column judges the other: it is exactly 1 − 2x, or the like."""
    ours, theirs = _numbers(series), _numbers(main)
    stated = [table_facts(table, [_first(one)]).quantity for one in (series, main) if one]
    if len(ours) < len(series) or not ours.keys() <= theirs.keys():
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


def _claim_table(
    table: RecordTable, series: _Series, numbers: list[int], if_unfit: IfUnfit
) -> Iterator[ClaimTable | PassedOver]:
    name = _first(series).column.series if series else None
    facts = table_facts(table, [fields[0] for fields in series.values()])
    parameters, other_problem = possible_parameters(table.records, value_name=name or "")
    if table.convention:
        parameters, other_problem = [], None
    rows: list[Claim | Unreadable] = []
    for number in numbers:
        record = table.rows[number]
        if isinstance(record, Unreadable):
            rows.append(record)
            continue
        row = claim_of(record, series.get(number, []), stated_p=facts.p.value if facts.p else None)
        if reason := _why_no_claim(record, row, series.get(number, [])):
            yield PassedOver(record.location, Message(reason), may_hold_claims=False)
        elif isinstance(row, Claim):
            cells = unread_cells(record, value_name=name or "")
            rows.append(replace(row, unread=tuple((n, cells.get(n, "")) for n in parameters)))
        else:
            rows.append(row)
    if rows:
        facts = replace(facts, other_problem=other_problem or facts.other_problem)
        yield ClaimTable(
            table.location, tuple(rows), facts, name, if_unfit, table.convention, table.citation
        )


def _why_no_claim(record: Record, row: Claim | Unreadable, values: list[Field]) -> str:
    if isinstance(row, Unreadable):
        label = next((field.text for field in record.having(Role.P)), "")
        if is_no_claim(label):
            return f"{label[:40]!r} is no depth"
        return (
            ""
            if any(has_decimals(field.text) for field in record.fields) or row.p
            else "holds no numbers"
        )
    if row.value or row.gamma or row.beta:
        return ""
    unread = [f for f in record.having(Role.UNKNOWN) if not values and has_decimals(f.text)]
    return "" if unread else f"p={row.p} has no value"


def _faults(table: RecordTable) -> Iterator[PassedOver]:
    for row in table.rows:
        if isinstance(row, Unreadable):
            yield PassedOver(row.location, row.reason, may_hold_claims=True)


def _left_out(table: RecordTable, *, has_depth: bool) -> Iterator[PassedOver]:
    """A table with no depth, or no values. It may hold claims in a shape that we do not know."""
    yield from _faults(table)
    if not any(has_decimals(field.text) for record in table.records for field in record.fields):
        return
    is_claim = any(map(_looks_like_a_claim, table.records))
    count = len(table.records)
    names = ", ".join(repr(field.column.name[:40]) for field in table.records[0].fields[:8])
    lacks = "no values" if has_depth else "no depth and no angles"
    why = "no header" if table.guessed else f"{lacks} among {names}"
    said = Message(f"{count} line{' has' if count == 1 else 's have'} {why}")
    yield PassedOver(table.location, joined(said, NAME_THE_COLUMNS if is_claim else ""), is_claim)


def _looks_like_a_claim(record: Record) -> bool:
    """A small whole number beside a likely value, or enough decimals for a value and angles."""
    fields = record.having(Role.UNKNOWN, Role.VALUE, Role.P, Role.Q, Role.DEGREE)
    if any(is_no_claim(field.text) for field in fields if not is_whole(field.text)):
        return False
    texts = [text for field in fields for text in split_list(field.text, expected=1)]
    decimals = 0
    for text in texts:
        with suppress(BadInput):
            decimals += _could_be_value(parse_printed(text), places=3)
    has_count = any(text.lstrip("pP=#").isdecimal() and len(text) < 5 for text in texts)
    return decimals >= 3 or (decimals > 0 and has_count)
