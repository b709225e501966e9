"""A checked entry of a claims file to claims. The document gives the numbers, and nothing more."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from harness.model.audit_settings import AuditSettings
from harness.model.claims import ClaimSet, Fact, Stated, Unreadable
from harness.model.entries import ClaimEntry, Entry
from harness.model.errors import BadInput
from harness.model.messages import Message
from harness.model.problem import Problem
from harness.model.quantities import AngleOrder, DegreeMeans
from harness.model.table_name import TableName
from harness.problems.registry import defaults_of, families_for, family_meant, family_named
from harness.reading import selection
from harness.reading.claim_sets import claim_set
from harness.reading.inference.backing import without_angles
from harness.reading.inference.candidates import fact_names, others_named, said_parameters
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


def as_stated(table: PrintedTable, entry: Entry) -> PrintedTable:
    """With the entry's facts in place of those that the document's words suggest."""
    given, said = entry.facts, table.facts
    if given.get("value_scale") == _PERCENT and any(
        row.value and row.value.text.endswith("%") for row in table.readable
    ):
        raise BadInput("a value with % is read as hundredths already: leave out value_scale")
    means = given.get("degree_means") or (said.degree_means and said.degree_means.value)
    means = means or DegreeMeans.VERTEX
    if (others := others_named(table)) and not given.keys() & {"problem", "q", "graph"}:
        raise BadInput(f"needs the key 'problem', as its table speaks of {others[0].title}")
    parameters = AuditSettings().with_facts(given).parameters
    (family,) = families_for(family_meant(given.get("problem"), parameters).kind, parameters)
    own = {name: given[key] for name, key in fact_names(family).items() if key in given}
    if "degree" in own:  # as the table would print it
        own["degree"] = (own["degree"] or math.inf) - (means is DegreeMeans.BRANCHING)
    own |= {"stance": entry.stance} if entry.stance else {}
    facts: dict[str, Any] = {name: Fact(x, _SOURCE, entry.location) for name, x in own.items()}
    defaults = {
        "problem": family.kind,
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
            lender = replace(lender, facts=replace(lender.facts, q=None, field=None, degree=None))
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
    cells[Role.FIELD_ANGLES] = entry.field_angles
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
    """For a table that `as_stated` has made. Also what the entry's parameters leave out."""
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
    settings = replace(settings, table=None).with_facts(entry.facts)
    table, other_graphs = selection.of_the_graph(table, settings)
    values = RoughValues({}, row_seconds=settings.row_seconds)
    # An entry may leave a parameter to a caption, which we may have misread.
    family = family_named(table.stated["problem"])
    said = said_parameters(family, table.facts, DegreeMeans.VERTEX)
    bare = replace(table, facts=Facts())
    guessed = any(
        said[key] != defaults_of(family)[key] and bare.said(name, row) is None
        for name, key in fact_names(family).items()
        if key in said and key not in entry.facts
        for row in rows
    )
    found = infer(table, settings, values, Stated.CONVENTION if guessed else Stated.ALL, ())
    if found.obstacle:
        raise BadInput(found.obstacle)
    if found.settled:
        found = replace(found, evidence=Message(f"stated by {_SOURCE}"))
    claims, left_out = claim_set(
        table, found, settings, (), is_problem_named="problem" in entry.facts
    )
    selection.check_some_kept(len(claims.rows), left_out, settings)
    claims = replace(claims, rivals=(), is_stance_stated=entry.stance is not None)
    return claims, [*left_out, *other_graphs]
