"""A checked entry of a claims file to claims. The document gives the numbers, and nothing more."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from harness.model.audit_settings import AuditSettings
from harness.model.case import Problem
from harness.model.claims import ClaimSet, Fact, Stated, Unreadable
from harness.model.entries import ClaimEntry, Entry
from harness.model.errors import BadInput
from harness.model.messages import Message
from harness.model.quantities import AngleOrder, DegreeMeans
from harness.model.table_name import TableName
from harness.reading import selection
from harness.reading.claim_sets import claim_set
from harness.reading.inference.backing import without_angles
from harness.reading.inference.choosing import infer
from harness.reading.inference.rough_values import RoughValues
from harness.reading.tables.facts import Facts
from harness.reading.tables.names import Column, Role
from harness.reading.tables.pairing import matches, moved, partners
from harness.reading.tables.printed_tables import IfUnfit, PrintedRow, PrintedTable
from harness.reading.tables.records import Field, Record
from harness.reading.tables.rows import printed_row

_SOURCE = "the claims file"
_PERCENT = 0.01
_DEFAULTS = {"q": 2, "degree": float("inf")}


def as_stated(table: PrintedTable, entry: Entry) -> PrintedTable:
    """With the entry's facts in place of those that the document's words suggest."""
    given, said = entry.facts, table.facts
    if given.get("value_scale") == _PERCENT and any(
        row.value and row.value.text.endswith("%") for row in table.readable
    ):
        raise BadInput("a value with % is read as hundredths already: leave out value_scale")
    means = given.get("degree_means") or (said.degree_means and said.degree_means.value)
    means = means or DegreeMeans.VERTEX
    degree = given.get("degree") and given["degree"] - (means is DegreeMeans.BRANCHING)
    own = {"q": given.get("q"), "degree": degree, "stance": entry.stance}
    facts: dict[str, Any] = {k: Fact(v, _SOURCE, entry.location) for k, v in own.items() if v}
    defaults = {
        "degree_means": means,
        "angle_order": AngleOrder.GAMMA_FIRST,
        "value_scale": said.value_scale.value if said.value_scale else 1.0,
    }
    return replace(
        table,
        facts=replace(said, **facts),
        stated=defaults | dict(given),
        proposals=(),
        if_unfit=IfUnfit.UNDECIDED_ROWS,
    )


def with_angles_of(
    table: PrintedTable, lenders: Sequence[PrintedTable]
) -> tuple[PrintedTable, set[PrintedRow]]:
    """Also the lenders' rows that were used. Their own values, if any, stay with them."""
    table, used = without_angles(table), set[PrintedRow]()
    for lender in lenders:
        if len(lenders) == 1:  # whatever its caption says
            lender = replace(lender, facts=replace(lender.facts, q=None, degree=None))
        pairs = {row: other for row, other in partners(table, lender).items() if not row.gamma}
        if not pairs:
            raise BadInput(
                f"no row has just one row of its q, degree and depth in table {lender.name.key}"
            )
        table, used = moved(table, lender, pairs)[0], used | set(pairs.values())
        # A row whose angles are malformed, or given twice, is not one that gives none.
        broken = {row.p: row.reason for row in lender.rows if isinstance(row, Unreadable)}
        for row, found in matches(table, lender).items():
            if len(found) > 1:
                broken[row.p] = Message(f"table {lender.name.key} has {len(found)} rows for it")
        table = replace(table, rows=tuple(_with_fault(row, broken) for row in table.rows))
    return table, used


def _with_fault(
    row: PrintedRow | Unreadable, broken: dict[int | None, Message]
) -> PrintedRow | Unreadable:
    if isinstance(row, Unreadable) or row.gamma or row.p not in broken:
        return row
    return Unreadable(row.location, Message("its angles: ", broken[row.p]), row.p)


def table_of(entry: ClaimEntry) -> PrintedTable:
    """A [[claim]] is a table of one row."""
    cells = {Role.VALUE: (entry.value,), Role.GAMMA: entry.gamma, Role.BETA: entry.beta}
    cells[Role.P] = (str(entry.p),) if entry.p else ()
    fields = [Field(Column(role, role), parts) for role, parts in cells.items() if parts]
    row = printed_row(Record(entry.location, tuple(fields)), fields[:1], stated_p=None)
    if isinstance(row, Unreadable) or not row.value:
        raise BadInput(getattr(row, "reason", f"value {entry.value!r} is not a number"))
    name = TableName(entry.where, caption=entry.where, is_table=False)
    return PrintedTable(entry.location, name, (row,), Facts(), "value")


def stated_claims(
    table: PrintedTable, entry: Entry, settings: AuditSettings
) -> tuple[ClaimSet, list[Problem]]:
    """For a table that `as_stated` has made. Also what the entry's q and degree leave out."""
    rows = table.readable
    for key, is_needed in (
        ("quantity", any(row.value for row in rows)),
        ("convention", any(row.gamma for row in rows)),
        ("outer_keys", any(row.keys for row in rows)),
    ):
        if is_needed and key not in entry.facts:
            raise BadInput(
                f"needs the key {key!r}, as nothing is inferred for a checked table; "
                'or write checked = false, or skip = "the reason"'
            )
    settings = replace(settings, table=None, **entry.facts)
    values = RoughValues({}, row_seconds=settings.row_seconds)
    # An entry may leave q or the degree to a caption, which we may have misread.
    guessed = [
        name
        for name, usual in _DEFAULTS.items()
        if (fact := getattr(table.facts, name)) and fact.source != _SOURCE and fact.value != usual
        if not all(getattr(row, name) for row in rows)
    ]
    found = infer(table, settings, values, Stated.CONVENTION if guessed else Stated.ALL, ())
    if found.obstacle:
        raise BadInput(found.obstacle)
    if found.settled:
        found = replace(found, evidence=Message(f"stated by {_SOURCE}"))
    claims, left_out = claim_set(table, found, settings, ())
    if left_out:
        selection.selection_note(len(claims.rows), left_out, settings)  # refuses if none is left
    return replace(claims, rivals=(), is_stance_stated=entry.stance is not None), left_out
