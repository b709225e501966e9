"""The readings that the flags and the stated facts leave open, and how odd each would be."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import product
from statistics import median
from typing import Any, TypeVar

from harness.model.audit_settings import KEY_MEANINGS, AuditSettings
from harness.model.claims import Fact
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.problem import USUAL_KIND, Parameters, Problem
from harness.model.quantities import AngleOrder, DegreeMeans, Quantity
from harness.problems.registry import FAMILIES, defaults_of, families_for
from harness.reading.inference.foreign import GivenParameters
from harness.reading.inference.readings import AngleReading, Frame, ValueReading, vertex_degree
from harness.reading.tables.facts import Facts, nearest_first
from harness.reading.tables.header_facts import HEADER, Converted
from harness.reading.tables.printed_tables import PrintedTable

_Option = TypeVar("_Option")

# Each option has its oddness: about 1 for something that one table in ten does.
_LAYERS = {
    PhaseLayer.PAPER: 0.0,
    PhaseLayer.CUT: 0.2,
    PhaseLayer.PAULI: 0.2,
    PhaseLayer.SQRT_DEGREE: 1.0,
}
# The sign of β is not here: reversing both angles changes nothing, so that of γ covers it.
_GAMMA_FACTORS = {1.0: 0.0, -1.0: 1.05, 2.0: 1.0, -2.0: 2.05, 0.5: 1.0, -0.5: 2.05}
_BETA_FACTORS = {1.0: 0.0, 2.0: 1.2, 0.5: 1.2}
_FIELD_FACTORS = {1.0: 0.0, -1.0: 0.6, 2.0: 1.2, -2.0: 1.8, 0.5: 1.2, -0.5: 1.8}
_TURNS = {1.0: 0.0, math.pi: 1.2, 2 * math.pi: 1.3}
_DEGREES = {1.0: 0.0, math.pi / 180: 0.5}
_ORDERS = dict(zip(AngleOrder, (0.0, 0.8, 1.0, 1.3), strict=True))
# For Max-q-XORSAT. A family's own value has none.
_QUANTITIES = dict(zip(Quantity, (0, 0.1, 0.2, 0.3, 1, 1, 1, 1, 0.9, 0.9, 1, 0, 0.2), strict=True))
_TOTALS = (Quantity.CUT, Quantity.ENERGY)  # of a graph: large by nature, and never in percent
_MEANINGS = {DegreeMeans.VERTEX: 0.0, DegreeMeans.BRANCHING: 0.8}
_UNEXPLAINED = 0.3  # a key that means nothing, or a problem that only far-off words name
_MOST_PROPOSALS = 3
_MOST_KEY_LEVELS = 3
PLAIN = 1.0  # the oddness under which nobody would be surprised by a reading
USUAL = 0.5  # the oddness under which a convention is one of the three usual ones


@dataclass(frozen=True)
class Candidates:
    """Every combination of a frame, a reading of the angles and one of the value."""

    frames: dict[Frame, float]
    angles: dict[AngleReading, float]
    values: dict[ValueReading, float]

    def __len__(self) -> int:
        return len(self.frames) * len(self.angles) * len(self.values)

    def with_usual_angles(self) -> "Candidates":
        least = min(self.angles.values())
        kept = {a: odd for a, odd in self.angles.items() if odd - _ORDERS[a.order] < least + USUAL}
        return replace(self, angles=kept)


def with_stated_convention(settings: AuditSettings, table: PrintedTable) -> AuditSettings:
    """What a file in a format of ours states counts as given, unless a flag says otherwise."""
    if not table.stated:
        return settings
    stated = {"value_scale": 1.0, "degree_means": DegreeMeans.VERTEX, **table.stated}
    if settings.convention:
        stated |= {"gamma_scale": None, "beta_scale": None}
    given = {name: flag for name, flag in vars(settings).items() if flag} | {**settings.parameters}
    return settings.with_facts({name: given.get(name, fact) for name, fact in stated.items()})


def candidates_for(table: PrintedTable, settings: AuditSettings) -> Candidates:
    families = _families(table, settings)
    frames = {
        frame: oddness + more
        for family, oddness in families.items()
        for frame, more in _frames(family, table, settings).items()
    }
    angles = _angles(table, settings) or {
        AngleReading(Convention(next(iter(families)).own_layer())): 0.0
    }
    return Candidates(frames, angles, _values(families, table, settings))


def named_by_user(table: PrintedTable, settings: AuditSettings) -> Parameters:
    """The parameters in the settings, and a graph if the rows bring theirs."""
    graph = next((row.graph for row in table.readable if row.graph), None)
    return {**({"graph": graph} if graph else {}), **settings.parameters}


def others_named(table: PrintedTable) -> list[type[Problem]]:
    """The families that the table's own words name, if they do not name the usual one too."""
    said = table.facts.problem
    is_own = said and said.source in (HEADER, "the caption", "the problem")
    return (
        [FAMILIES[k] for k in said.value]
        if said and is_own and USUAL_KIND not in said.value
        else []
    )


def _families(table: PrintedTable, settings: AuditSettings) -> dict[type[Problem], float]:
    """Words or the user choose them. The usual one needs no words, since each holds MaxCut."""
    allowed, own = (
        families_for(settings.problem, named_by_user(table, settings)),
        others_named(table),
    )
    said = [facts.problem for facts in (table.facts, *table.proposals)]
    named = {USUAL_KIND, *(kind for fact in said if fact for kind in fact.value)}
    chosen = [family for family in allowed if family.kind in named] or allowed
    unusual = GivenParameters.of(table, own).unusual
    able = [family for family in chosen if unusual <= defaults_of(family).keys()]
    likeliest = [family for family in chosen if family in own] or (able or chosen)[:1]
    return {family: _UNEXPLAINED * (family not in likeliest) for family in (*likeliest, *chosen)}


def _open(
    given: _Option | None, stated: Fact[_Option] | None, free: dict[_Option, float]
) -> dict[_Option, float]:
    """A flag outranks the file, and the file outranks fitting."""
    if given is not None:
        return {given: 0.0}
    return {stated.value: 0.0} if stated else free


def _frames(
    family: type[Problem], table: PrintedTable, settings: AuditSettings
) -> dict[Frame, float]:
    frames: dict[Frame, float] = {}
    is_chosen = settings.problem or "q" in settings.parameters or family.kind != USUAL_KIND
    is_maxcut = not is_chosen and any(other.k_means for other in others_named(table))
    variants = _variants(family, table, settings)
    proposals = _with_proposals(family, table, settings)
    for facts, keys, (variant, odd) in product(proposals, _key_meanings(table, settings), variants):
        proposed = tuple(
            (parameter, fact)
            for name, parameter in fact_names(family).items()
            if (fact := getattr(facts, name)) != getattr(table.facts, name)
        )
        is_listed = facts.degree or "degree" in keys or any(row.degree for row in table.readable)
        for means, oddness in _open(settings.degree_means, facts.degree_means, _MEANINGS).items():
            if is_listed or not oddness:
                given = {**settings.parameters, **said_parameters(family, facts, means)}
                given |= variant
                frame = Frame(
                    family,
                    tuple(sorted(given.items(), key=lambda pair: pair[0])),
                    means,
                    keys,
                    (),
                    is_maxcut,
                )
                oddness += odd + _UNEXPLAINED * (keys.count("index") + bool(proposed))
                if not any(replace(other, proposed=()) == frame for other in frames):
                    frames[replace(frame, proposed=proposed)] = oddness
    return frames


def _variants(
    family: type[Problem], table: PrintedTable, settings: AuditSettings
) -> list[tuple[Parameters, float]]:
    """Choices within a family that the rows do not show, each with its oddness."""
    takes, rows = defaults_of(family), table.readable
    if "tied" in takes and "tied" not in settings.parameters and not all(r.gamma for r in rows):
        if table.facts.tied:
            return [({"tied": table.facts.tied.value}, 0.0)]
        return [({"tied": takes["tied"]}, 0.0), ({"tied": not takes["tied"]}, _UNEXPLAINED)]
    graphs = [settings.parameters.get("graph"), *(row.graph for row in rows)]
    if "of_energy" in takes and any(graph and any(graph.fields) for graph in graphs):
        return [({"of_energy": False}, 0.0), ({"of_energy": True}, 0.0)]  # the quantity decides
    return [({}, 0.0)]


def fact_names(family: type[Problem]) -> dict[str, str]:
    """The facts that give parameters of this family, each with its parameter."""
    names = {"q": family.k_means or "", "field": "field", "degree": "degree"}
    return {name: taken for name, taken in names.items() if taken in defaults_of(family)}


def said_parameters(family: type[Problem], facts: Facts, means: DegreeMeans) -> dict[str, Any]:
    return {
        parameter: vertex_degree(fact.value, means) if name == "degree" else fact.value
        for name, parameter in fact_names(family).items()
        if (fact := getattr(facts, name))
    }


def _with_proposals(
    family: type[Problem], table: PrintedTable, settings: AuditSettings
) -> list[Facts]:
    """The table's own facts; then those with the gaps filled by a file's name or a sentence."""
    choices = []
    for name, parameter in fact_names(family).items():
        is_open = parameter not in settings.parameters and any(
            table.said(name, row) is None for row in table.readable
        )
        said = {
            fact.value: Facts(
                **{name: fact}, degree_means=p.degree_means if name == "degree" else None
            )
            for p in table.proposals[::-1]
            if (fact := getattr(p, name)) and is_open
        }
        choices.append([Facts(), *list(said.values())[-_MOST_PROPOSALS:]])
    return [nearest_first([table.facts, *chosen]) for chosen in product(*choices)]


def _key_meanings(table: PrintedTable, settings: AuditSettings) -> list[tuple[str, ...]]:
    rows, flag = table.readable, Setting("outer_keys")
    levels = max((len(printed.keys) for printed in rows), default=0)
    if settings.outer_keys is not None and levels:
        if len(settings.outer_keys) != levels:
            raise BadInput(flag, f" needs {levels} name(s), one for each level above p")
        return [settings.outer_keys]
    if levels > _MOST_KEY_LEVELS:
        raise BadInput(f"the rows lie under {levels} unnamed keys; name them with ", flag)
    named = {role for role in ("q", "degree") if all(getattr(c, role) for c in rows)}
    return [
        meanings
        for meanings in product(KEY_MEANINGS, repeat=levels)
        if all(meanings.count(role) <= (role not in named) for role in ("q", "degree"))
    ]


def _angles(table: PrintedTable, settings: AuditSettings) -> dict[AngleReading, float]:
    rows, facts = table.readable, table.facts
    sizes = [abs(angle.value) for printed in rows for angle in printed.angles]
    if not sizes:
        return {}
    pinned, fixed = settings.convention is not None, {1.0: 0.0}
    units = fixed if pinned else _DEGREES if median(sizes) > 2 * math.pi else _TURNS

    def scales(
        given: float | None, stated: Fact[float] | None, unit: float, factors: dict[float, float]
    ) -> dict[float, float]:
        if given is not None:
            return {_less_its_unit(given) if isinstance(stated, Converted) else given: 0.0}
        unit = stated.value if stated else unit
        return {unit * factor: odd for factor, odd in (fixed if pinned else factors).items()}

    orders = _ORDERS if any(printed.joined for printed in rows) else {AngleOrder.GAMMA_FIRST: 0.0}
    fields = _FIELD_FACTORS if any(row.field_angles for row in rows) and not pinned else fixed
    readings: dict[AngleReading, float] = {}
    for unit, unit_oddness in units.items():
        for parts in product(
            _open(settings.convention, None, _LAYERS).items(),
            scales(settings.gamma_scale, facts.gamma_unit, unit, _GAMMA_FACTORS).items(),
            scales(settings.beta_scale, facts.beta_unit, unit, _BETA_FACTORS).items(),
            _open(settings.field_scale, None, fields).items(),
            _open(settings.angle_order, None, orders).items(),
        ):
            (layer, _), (gamma, _), (beta, _), (field, _), (order, _) = parts
            reading = AngleReading(Convention(layer, gamma, beta, field), order)
            oddness = unit_oddness + sum(odd for _, odd in parts)
            readings[reading] = min(oddness, readings.get(reading, math.inf))
    return readings


def _less_its_unit(scale: float) -> float:
    """A unit that both the document and the user state counts once.

    >>> _less_its_unit(math.pi / 2), _less_its_unit(math.pi / 180), _less_its_unit(0.5)
    (0.5, 1.0, 0.5)
    """
    for unit, factor in product((math.pi, math.pi / 180), (1.0, 2.0, 0.5)):
        if math.isclose(abs(scale), unit * factor, rel_tol=1e-4):
            return math.copysign(factor, scale)
    return scale


def _values(
    families: Collection[type[Problem]], table: PrintedTable, settings: AuditSettings
) -> dict[ValueReading, float]:
    facts = table.facts
    quantities = {one: _QUANTITIES[one] for family in families for one in family.quantities}
    quantities |= {family.quantities[0]: 0.0 for family in families}
    values = [printed.value.value for printed in table.readable if printed.value]
    # Flipping γ flips ν. So once the angles are pinned, a free sign would excuse wrong ones.
    is_negative = 2 * sum(value < 0 for value in values) > len(values)
    is_sign_pinned = settings.convention and (settings.quantity or not is_negative)
    stated = facts.value_scale.value if facts.value_scale else 1.0
    scales = {stated: 0.0}
    if abs(stated) == 1 and values and median(map(abs, values)) > 5:
        scales[0.01 * stated] = 0.5
    if not is_sign_pinned and stated > 0:
        scales |= {-scale: oddness + 1 for scale, oddness in scales.items()}
    return {
        ValueReading(quantity, scale, settings.denominator): odd_quantity + odd_scale
        for quantity, odd_quantity in _open(settings.quantity, facts.quantity, quantities).items()
        for scale, odd_scale in _open(settings.value_scale, None, scales).items()
        if quantity not in _TOTALS or abs(scale) == abs(stated) or settings.value_scale
    }
