"""Files that we wrote ourselves, which state their convention."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from harness.model.claims import Stance, Unreadable
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.format_names import ANGLES_FORMAT, ATLAS_FORMAT, REPORT_FORMAT, check_version
from harness.model.graph import Graph
from harness.model.messages import Message
from harness.model.problem import USUAL_KIND
from harness.model.quantities import Quantity
from harness.model.verdicts import Verdict
from harness.problems.one_graph import OneGraph
from harness.problems.registry import defaults_of, family_named
from harness.reading.sources.document import Node
from harness.reading.tables.facts import Facts
from harness.reading.tables.names import Names, Role
from harness.reading.tables.printed import parse_printed
from harness.reading.tables.records import Field, Record, RecordTable, garbled
from harness.reading.tables.trees import tree_tables
from harness.support.numerals import parse_denominators, parse_tied

_STANCE_NAMES: dict[str, str] = {
    Stance.OPTIMUM: "optimal value",
    Stance.LOWER_BOUND: "value lower bound",
}
_NO_ALLOWANCE = 1e-11  # less is our own error


def own_tables(root: Node, names: Names) -> list[RecordTable] | None:
    """None for anybody else's file. In ours, one column holds the claims."""
    name, version = root.get("format"), root.get("version")
    if name not in (ANGLES_FORMAT, ATLAS_FORMAT, REPORT_FORMAT):
        return None
    check_version(name, version)
    family = family_named(root.get("problem"))
    try:
        convention = Convention(
            PhaseLayer(root.get("convention") or "paper"),
            float(root.get("gamma_scale") or 1),
            float(root.get("beta_scale") or 1),
        )
    except ValueError as error:
        raise BadInput(f"states a convention that cannot be used: {error}") from None
    chosen = {column for role, column in names.chosen if role is Role.VALUE}
    if name == REPORT_FORMAT and chosen <= {"claimed", "printed"}:
        return _reported_claims(root)
    names = Names(
        (
            *names.chosen,
            *[(Role.VALUE, "nu" if family.kind == USUAL_KIND else "value")] * (not chosen),
        )
    )
    known = {key for row in _entries(root, "rows") for key, _ in row.children}
    if missing := chosen - known:
        raise BadInput(f"has no column {min(missing)!r}")
    kept = tuple(
        entry for entry in root.children if entry[0] in {*defaults_of(family), "rows"} - {"graph"}
    )
    stated = {"convention": convention.layer, **vars(convention)}
    quantity = next((one for one in family.quantities if one == root.get("quantity")), None)
    stated |= {"problem": family.kind, "quantity": quantity or family.quantities[0]}
    del stated["layer"]
    graph = _graph(root)
    return [
        replace(
            table,
            rows=tuple(replace(r, graph=graph) if isinstance(r, Record) else r for r in table.rows),
            stated=stated,
            citation=root.get("citation"),
        )
        for table in tree_tables((replace(root, children=kept),), Facts(), names)
        if isinstance(table, RecordTable)
    ]


def _reported_claims(report: Node) -> list[RecordTable]:
    """A report holds angles in their problem's convention, and values in their table's quantity."""
    sources = _entries(report, "tables") or _entries(report, "files")
    by_table: dict[str | None, list[Node]] = {}
    for row in _entries(report, "rows"):
        by_table.setdefault(row.get("table") or row.get("file"), []).append(row)
    tables = []
    for index, rows in by_table.items():
        try:
            source = sources[int(index or "")]
            reading = dict(source.children)["convention"]
            flags = dict(re.findall(r"--([\w-]+) (\S+)", reading.get("flags") or ""))
            family = family_named(next(filter(None, map(_kind, rows)), None))
            stated: dict[str, Any] = {
                "problem": family.kind,
                "convention": family.own_layer(),
                "quantity": Quantity(flags.get("quantity", "nu")),
                "value_scale": float(flags.get("value-scale", 1)),
            }
            if "field-angles" in flags:
                stated["tied"] = parse_tied(flags["field-angles"])
            if "denominator" in flags:
                stated["denominator"] = parse_denominators(flags["denominator"])
        except (ValueError, LookupError):
            raise BadInput(
                f"{rows[0].location.part} names no table that says how it was read"
            ) from None
        said = dict(dict(source.children).get("stated", source).children).get("value_error")
        is_sound = not said or said.get("source") == "the header"
        is_settled = reading.get("settled") != "false"
        is_lost = reading.get("has_angles") == "true" and not is_settled
        records = tuple(
            _reported_row(
                row, is_sound=is_sound, is_lost=_is_unplaced(row) if is_settled else is_lost
            )
            for row in rows
        )
        stated = stated if "quantity" in flags or is_lost else {}
        tables.append(RecordTable(rows[0].location, records, Facts(), stated=stated))
    return tables


def _is_unplaced(row: Node) -> bool:
    """Its table's reading did not cover it, so its keys may name another problem than its own."""
    return row.get("verdict") == Verdict.INCONCLUSIVE and row.get("computed") in (None, "null")


def _reported_row(row: Node, *, is_sound: bool, is_lost: bool) -> Record | Unreadable:
    """The rounding of the angles is lost, so a row that held keeps what it was allowed.

    `is_lost`: the report does not hold its problem, or its angles, as no reading covered them.
    """
    cells = {key: node.text for key, node in row.children if node.text not in (None, "null")}
    verdict, value = cells.get("verdict"), cells.get("claimed") or ""
    if verdict == Verdict.UNREADABLE or "q" not in cells or is_lost:
        depth = cells.get("p") or ""
        said = Message(cells.get("reason") or "has no q")
        return Unreadable(row.location, said, int(depth) if depth.isdecimal() else None)
    held, error = is_sound and verdict in (Verdict.CONFIRMED, Verdict.APPROXIMATE), 0.0
    with suppress(ValueError):
        printed = parse_printed(cells.get("printed") or "")
        value = printed.text if printed.value == float(value) else value
        error = max(0.0, float(cells.get("allowed") or 0) - printed.unit(printed.places) / 2)
    name = _STANCE_NAMES.get(f"{cells.get('claim')}" * (value[:1] not in "≥>"), "value")
    own = {"p": cells.get("p")} | ({} if (graph := _graph(row)) else {"degree": "inf"})
    own |= {key: cells[key] for key in defaults_of(family_named(_kind(row))) if key in cells}
    own |= {"problem": _kind(row), name: value}
    own["error"] = f"{error:.17f}" if held and error > _NO_ALLOWANCE else ""
    for kind in ("gamma", "beta", "field_angles") if "search" not in cells else ():
        own[kind] = " ".join(f"{angle.text}" for angle in _entries(row, kind))
    fields = tuple(Field(Names()(name), (text or "",)) for name, text in own.items())
    is_decided = held or verdict == Verdict.REFUTED
    return Record(
        row.location,
        fields,
        doubts=garbled("the report left it open" * (not is_decided)),
        graph=graph,
    )


def _graph(node: Node) -> Graph | None:
    def plain(part: Node) -> Any:
        if part.text is not None:
            return part.text
        children = [(key, plain(child)) for key, child in part.children]
        return [child for _, child in children] if part.is_array else dict(children)

    if not (graph := dict(node.children).get("graph")):
        return None
    try:
        return OneGraph.from_stored({"graph": plain(graph), "of_energy": False}).graph
    except (ValueError, KeyError, TypeError) as error:
        raise BadInput(f"{graph.location.part} is damaged ({error})") from None


def _kind(row: Node) -> str | None:
    return None if (kind := row.get("problem")) == "null" else kind


def _entries(node: Node, key: str) -> list[Node]:
    return [entry for name, child in node.children if name == key for _, entry in child.children]
