"""A sample's claims file, written from the generator's truth and docs/claims.md.

Only what the audit calls each table comes from outside.
"""

from dataclasses import dataclass, replace

import tomlkit

from tests.generated.record_formats import json_nested, python_nested, value_key
from tests.generated.rows import Row
from tests.generated.tables import Table

_PHASES = {"root-degree": "sqrt-degree"}
_SCALED_QUANTITIES = {"percent": ("fraction", 0.01), "minus-nu": ("nu", -1)}


class Miscounted(Exception):
    """The audit names more tables than the sample has, or fewer."""


@dataclass(frozen=True)
class _Part:
    """Rows of a generated table that stand under one name."""

    table: Table
    rows: tuple[Row, ...]
    column: str | None  # of its values; none if the depths run along the top
    angles_follow: bool = False  # under the next name
    headerless: bool = False  # so it may count as more of the part before it


def write_true_claims(sample, source, names):
    """Beside `source`, the saved sample. `names` are those of its tables, in order."""
    left, entries = iter(names), []
    for part in _fitted(_parts(sample), len(names)):
        entry = {"file": source.name, "table": next(left), **_facts(part)}
        if part.column:
            entry["columns"] = _inline(value=part.column)
        if part.angles_follow:
            entry["angles"] = _inline(table=next(left))
        entries.append(entry)
    path = source.with_name(f"{source.name}.true.toml")
    document = {"format": "qaoa-audit-claims", "version": 1, "table": entries}
    path.write_text(tomlkit.dumps(document), encoding="utf-8")
    return path


def _facts(part):
    convention, cases = part.table.convention, [row.case for row in part.rows]
    problems = {"q": {c.q for c in cases}, "degree": {c.degree or "inf" for c in cases}}
    facts = {key: each.pop() for key, each in problems.items() if len(each) == 1}
    facts["degree_means"] = "branching" if convention.branching else "vertex"
    quantity = convention.quantity
    facts["quantity"], facts["value_scale"] = _SCALED_QUANTITIES.get(quantity, (quantity, 1))
    if not part.table.has_angles:
        return facts | {"claim": "optimum"}
    return facts | {
        "convention": _PHASES.get(convention.phase, convention.phase),
        "gamma_scale": replace(convention, phase="paper").gamma_scale(None),
        "beta_scale": convention.beta_scale(),
        "angle_order": convention.order,
        "claim": "value",
    }


def _parts(sample):
    if sample.format.takes == "grids":
        pairs = zip(sample.tables, sample.layouts, strict=True)
        return [part for table, layout in pairs for part in _parts_of_grids(table, layout)]
    [table] = sample.tables
    groups = [table.rows]
    if sample.format.write in (json_nested, python_nested):
        groups = [tuple(r for r in table.rows if table.problem(r) == x) for x in table.problems]
    return [_Part(table, rows, value_key(table)) for rows in groups]


def _parts_of_grids(table, layout):
    rows, traits = table.rows, layout.traits
    column = table.names.value if layout.names_values else None
    at = (len(rows) + 1) // 2 if "side by side" in traits else layout.break_at
    if at is None:
        return [_Part(table, rows, column, angles_follow="angles apart" in traits)]
    headerless = "continued with no header" in traits
    return [_Part(table, rows[:at], column), _Part(table, rows[at:], column, headerless=headerless)]


def _fitted(parts, count):
    """The parts under so many names. Of those with no header, the shortest join up first."""
    while (expected := sum(1 + part.angles_follow for part in parts)) != count:
        loose = [index for index, part in enumerate(parts) if part.headerless]
        if expected < count or not loose:
            raise Miscounted(f"{count} tables are named, and the file has {expected}")
        at = min(loose, key=lambda index: len(parts[index].rows))
        joined = replace(parts[at - 1], rows=parts[at - 1].rows + parts[at].rows)
        parts = [*parts[: at - 1], joined, *parts[at + 1 :]]
    return parts


def _inline(**keys):
    table = tomlkit.inline_table()
    table.update(keys)
    return table
