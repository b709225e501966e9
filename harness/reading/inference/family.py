"""The readings that the flags and the stated facts leave open, and how odd each would be."""

import math
from dataclasses import dataclass, replace
from itertools import product
from statistics import median
from typing import TypeVar

from harness.model.audit_settings import KEY_MEANINGS, AuditSettings
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.quantities import AngleOrder, DegreeMeans, Quantity
from harness.reading.inference.readings import AngleReading, Frame, ValueReading
from harness.reading.tables.claims import ClaimTable
from harness.reading.tables.facts import Fact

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
_TURNS = {1.0: 0.0, math.pi: 1.2, 2 * math.pi: 1.3}
_DEGREES = {1.0: 0.0, math.pi / 180: 0.5}
_ORDERS = dict(zip(AngleOrder, (0.0, 0.8, 1.0, 1.3), strict=True))
_QUANTITIES = dict(zip(Quantity, (0.0, 0.1, 0.2, 0.3, 1.0, 1.0, 1.0), strict=True))
_MEANINGS = {DegreeMeans.VERTEX: 0.0, DegreeMeans.BRANCHING: 0.8}
_UNEXPLAINED_KEY = 0.3
_MOST_KEY_LEVELS = 3
PLAIN = 1.0  # the oddness under which nobody would be surprised by a reading
_USUAL = 0.5  # the oddness under which a convention is one of the three usual ones


@dataclass(frozen=True)
class Family:
    """Every combination of a frame, a reading of the angles and one of the value."""

    frames: dict[Frame, float]
    angles: dict[AngleReading, float]
    values: dict[ValueReading, float]

    def __len__(self) -> int:
        return len(self.frames) * len(self.angles) * len(self.values)

    def with_usual_angles(self) -> "Family":
        least = min(self.angles.values())
        kept = {a: odd for a, odd in self.angles.items() if odd - _ORDERS[a.order] < least + _USUAL}
        return replace(self, angles=kept)


def with_stated_convention(settings: AuditSettings, table: ClaimTable) -> AuditSettings:
    """What a file in a format of ours states counts as given, unless a flag says otherwise."""
    stated = table.convention
    if stated is None or settings.convention is not None:
        return settings
    return replace(
        settings,
        convention=stated.layer,
        gamma_scale=settings.gamma_scale or stated.gamma_scale,
        beta_scale=settings.beta_scale or stated.beta_scale,
        quantity=settings.quantity or Quantity.NU,
        value_scale=settings.value_scale or 1.0,
        degree_means=settings.degree_means or DegreeMeans.VERTEX,
    )


def family(table: ClaimTable, settings: AuditSettings) -> Family:
    return Family(_frames(table, settings), _angles(table, settings), _values(table, settings))


def _open(
    given: _Option | None, stated: Fact[_Option] | None, free: dict[_Option, float]
) -> dict[_Option, float]:
    """A flag outranks the file, and the file outranks fitting."""
    if given is not None:
        return {given: 0.0}
    return {stated.value: 0.0} if stated else free


def _frames(table: ClaimTable, settings: AuditSettings) -> dict[Frame, float]:
    facts = table.facts
    frames: dict[Frame, float] = {}
    meanings = _open(settings.degree_means, facts.degree_means, _MEANINGS)
    for (means, oddness), keys in product(meanings.items(), _key_meanings(table, settings)):
        degree = settings.degree or math.inf
        if facts.degree:
            degree = facts.degree.value + (means is DegreeMeans.BRANCHING)
        is_listed = facts.degree or "degree" in keys or any(c.degree for c in table.claims)
        if is_listed or not oddness:
            q = facts.q.value if facts.q else settings.q or 2
            frames[Frame(q, degree, means, keys)] = oddness + _UNEXPLAINED_KEY * keys.count("index")
    return frames


def _key_meanings(table: ClaimTable, settings: AuditSettings) -> list[tuple[str, ...]]:
    claims, flag = table.claims, Setting("outer_keys")
    levels = max((len(claim.keys) for claim in claims), default=0)
    if settings.outer_keys is not None and levels:
        if len(settings.outer_keys) != levels:
            raise BadInput(flag, f" needs {levels} name(s), one for each level above p")
        return [settings.outer_keys]
    if levels > _MOST_KEY_LEVELS:
        raise BadInput(f"the rows lie under {levels} unnamed keys; name them with ", flag)
    named = {role for role in ("q", "degree") if all(getattr(c, role) for c in claims)}
    return [
        meanings
        for meanings in product(KEY_MEANINGS, repeat=levels)
        if all(meanings.count(role) <= (role not in named) for role in ("q", "degree"))
    ]


def _angles(table: ClaimTable, settings: AuditSettings) -> dict[AngleReading, float]:
    claims, facts = table.claims, table.facts
    sizes = [abs(angle.value) for claim in claims for angle in claim.gamma + claim.beta]
    if not sizes:
        return {AngleReading(Convention()): 0.0}
    pinned, fixed = settings.convention is not None, {1.0: 0.0}
    units = fixed if pinned else _DEGREES if median(sizes) > 2 * math.pi else _TURNS

    def scales(
        given: float | None, stated: Fact[float] | None, unit: float, factors: dict[float, float]
    ) -> dict[float, float]:
        if given is not None:
            return {given: 0.0}
        unit = stated.value if stated else unit
        return {unit * factor: odd for factor, odd in (fixed if pinned else factors).items()}

    orders = _ORDERS if any(claim.joined for claim in claims) else {AngleOrder.GAMMA_FIRST: 0.0}
    readings: dict[AngleReading, float] = {}
    for unit, unit_oddness in units.items():
        for parts in product(
            _open(settings.convention, None, _LAYERS).items(),
            scales(settings.gamma_scale, facts.gamma_unit, unit, _GAMMA_FACTORS).items(),
            scales(settings.beta_scale, facts.beta_unit, unit, _BETA_FACTORS).items(),
            _open(settings.angle_order, None, orders).items(),
        ):
            (layer, _), (gamma, _), (beta, _), (order, _) = parts
            reading = AngleReading(Convention(layer, gamma, beta), order)
            oddness = unit_oddness + sum(odd for _, odd in parts)
            readings[reading] = min(oddness, readings.get(reading, math.inf))
    return readings


def _values(table: ClaimTable, settings: AuditSettings) -> dict[ValueReading, float]:
    facts = table.facts
    values = [claim.value.value for claim in table.claims if claim.value]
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
        ValueReading(quantity, scale): odd_quantity + odd_scale
        for quantity, odd_quantity in _open(settings.quantity, facts.quantity, _QUANTITIES).items()
        for scale, odd_scale in _open(settings.value_scale, None, scales).items()
    }
