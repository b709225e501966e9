"""What the names of a table's columns state."""

import math
import re
from dataclasses import replace
from typing import Any

from harness.model.claims import Fact, Stance
from harness.model.location import Location
from harness.model.problem import USUAL_KIND
from harness.model.quantities import DegreeMeans, Quantity
from harness.problems.registry import FAMILIES
from harness.reading.tables.facts import Facts, angle_unit, degree_means, field_in
from harness.reading.tables.names import Column, Role, has_only_usual_words, words_of
from harness.reading.tables.printed import tidy
from harness.reading.tables.problem_words import kinds_named, kinds_taking, tied_in
from harness.reading.tables.records import Field, RecordTable

HEADER = "the header"
_HEDGE = re.compile(
    r"(?i)(?:\bnot|n.t|non|sub|near\w*|local\w*)\W+(?:\w+ ){0,2}opti|subopt|known|found"
)
_SILENT_NAMES = ("", "value", "val", "result", "claimed")  # these leave the quantity to the caption


class Converted(Fact[float]):
    """The unit of angles that were turned into radians as they were read."""


def table_facts(table: RecordTable, values: list[Field]) -> Facts:
    """The header's facts, over those of the caption and the headings."""
    around, where = table.facts, table.location
    column = values[0].column if values else Column("", Role.VALUE)
    name = tidy(column.name)
    if column.usual not in _SILENT_NAMES:
        around = replace(around, quantity=None)
    in_percent = re.search("%|percent", name, re.I) and not any("%" in f.text for f in values)
    scale = (0.01 if in_percent else 1.0) * (-1 if re.match(r"-|minus\b|neg", name, re.I) else 1)
    error = re.search(r"±\s*(\d*\.\d+(?:e-\d+)?|\de-\d+)(?!\s*%|\d)", name)
    own = {
        "quantity": _quantity(name, column.usual),
        "value_scale": None if scale == 1 else scale,
        "value_error": float(error[1]) if error else None,
        "stance": _stance(column, table),
    }
    said: dict[str, Any] = {key: Fact(fact, HEADER, where) for key, fact in own.items() if fact}
    said.update(gamma_unit=_unit(table, Role.GAMMA), beta_unit=_unit(table, Role.BETA))
    if (field := field_in(name)) is not None:
        said["field"] = Fact(field, HEADER, where)
    if (tied := tied_in(name)) is not None:
        said["tied"] = Fact(tied, HEADER, where)
    names = "; ".join({tidy(field.column.name) for field in values})
    kinds = kinds_named(names)
    if kinds and around.quantity and not any(_has(kind, around.quantity.value) for kind in kinds):
        around = replace(around, quantity=None)  # the caption speaks of another column
    if kinds and not set(kinds) & set(kinds_taking("field")):
        around = replace(around, field=None)
    facts = _with_kinds(Facts(**said).over(around), table, names)
    degrees = [cell for record in table.records if (cell := record.setting(Role.DEGREE))]
    return replace(facts, degree_means=_means(degrees, around, where)) if degrees else facts


def _has(kind: str, quantity: Quantity) -> bool:
    return kind == USUAL_KIND or quantity in FAMILIES[kind].quantities


def _with_kinds(facts: Facts, table: RecordTable, name: str) -> Facts:
    """The value's header names the problem, or a column does; a field or colours only hint."""
    cells = (f for r in table.records for f in r.fields if f.column.name.lower() == "problem")
    if kinds := kinds_named(name) or kinds_named("; ".join({cell.text[:80] for cell in cells})):
        return replace(facts, problem=Fact(kinds, HEADER, table.location))
    hints = {parameter for record in table.records for parameter, _ in record.parameters()}
    hints |= {"field"} if facts.field else set()
    hints |= {"tied" for record in table.records if record.having(Role.FIELD_ANGLES)}
    hinted = [kind for parameter in sorted(hints) for kind in kinds_taking(parameter)]
    named = facts.problem.value if facts.problem else (USUAL_KIND,)
    if not hinted or set(hinted) & set(named):
        return facts
    kinds = tuple(dict.fromkeys([*named, *hinted]))
    return replace(facts, problem=Fact(kinds, HEADER, table.location))


def _stance(column: Column, table: RecordTable) -> Stance | None:
    """Only a header with no other words makes its values optima or bounds."""
    words = words_of(column.name)
    if not has_only_usual_words(column):
        return None
    if "lower bound" in " ".join(words):
        return Stance.LOWER_BOUND
    is_hedged = any(_HEDGE.search(remark.value) for remark in table.remarks)
    return Stance.OPTIMUM if {"optimal", "optimum"} & set(words) and not is_hedged else None


def is_named_as_problem(column: Column) -> bool:
    """Whether its whole name is a field, or one of our problems that has no famous rivals."""
    name = tidy(column.name)
    is_field = field_in(name) is not None and len(re.findall(r"[^\W\d]+", name)) == 1
    others = (one for kind, one in FAMILIES.items() if kind != USUAL_KIND)
    return is_field or any(re.fullmatch(one.named_by, name, re.I) for one in others)


def is_named_for(column: Column, quantity: Quantity) -> bool:
    is_spelled = words_of(column.name) == words_of(quantity)
    return is_spelled or _quantity(tidy(column.name), column.usual) is quantity


def _quantity(name: str, usual: str) -> Quantity | None:
    """The quantity that a name gives outright. "energy" could be any, and "ν/√2" is none."""
    bare = re.sub(r"\([^()]*=[^()]*\)|\(\s*%\s*\)", "", name).lstrip("- ")
    if re.search(r"[/√×]|sqrt|\*\s*\w|^\d|[-+]\s*(?:\d|½)|scaled|normali|per vertex", bare, re.I):
        return None
    if re.search(r"(?i)independen(?:ce|t.set).(?:ratio|frac|dens)", name):
        return Quantity.INDEPENDENCE_RATIO
    if re.search(r"(?i)un-?(?:cut|sat)|violat|frustrat", name):
        return Quantity.UNSATISFIED if "frac" in usual else None
    if "frac" in usual or usual == "ctilde":
        return Quantity.FRACTION
    is_zz = usual == "zz" and words_of(bare)[0] != "sum"
    return Quantity.NU if usual == "nu" else Quantity.ZZ if is_zz else None


def _unit(table: RecordTable, role: Role) -> Fact[float] | None:
    fields = (field for record in table.records for field in record.having(role, Role.ANGLES))
    if not (field := next(fields, None)):
        return None
    unit = angle_unit(field.column.name, prose=False)
    if unit == math.pi or re.search("π|pi|°", field.text):
        return Converted(1.0, HEADER, table.location)
    return None if unit is None else Fact(unit, HEADER, table.location)


def _means(degrees: list[Field], around: Facts, where: Location) -> Fact[DegreeMeans] | None:
    """A caption may explain a capital D: "D-regular", or "3-regular" over a column of 3."""
    if means := degree_means(degrees[0].column.name):
        return Fact(means, HEADER, where)
    if not around.degree:
        return around.degree_means
    if around.degree_means and around.degree_means.value is DegreeMeans.VERTEX:
        texts = {tidy(field.text) for field in degrees}
        for means, less in (DegreeMeans.VERTEX, 0), (DegreeMeans.BRANCHING, 1):
            if texts == {f"{around.degree.value - less:g}"}:
                return replace(around.degree_means, value=means)
    return None
