"""The fixed family of readings that inference chooses from."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import TypeVar

from harness.audit.choices import KEY_MEANINGS, AngleOrder, Choices, DegreeMeans, Quantity
from harness.audit.readings import Reading
from harness.model.conventions import Convention, PhaseLayer
from harness.tables.claims import Claim, Table

_Option = TypeVar("_Option")
# The sign of β is not here: reversing both angles changes nothing, so that of γ covers it.
_GAMMA_SCALES = (1.0, -1.0, 2.0, -2.0, 0.5, -0.5)
_BETA_SCALES = (1.0, 2.0, 0.5)
_MOST_KEY_LEVELS = 3


def with_stated(choices: Choices, table: Table) -> Choices:
    """What a file in our own format states counts as given, unless a flag says otherwise.

    With no angles there is no convention to find, once the value's quantity has a name.
    """
    stated = table.convention
    if not _has_angles(table):
        known = choices.layer or choices.quantity or named_quantity(table)
        layer = PhaseLayer.PAPER if known else None
        return replace(choices, layer=layer, gamma_scale=1.0, beta_scale=1.0)
    if stated is None or choices.layer is not None:
        return choices
    return replace(
        choices,
        layer=stated.layer,
        gamma_scale=choices.gamma_scale or stated.gamma_scale,
        beta_scale=choices.beta_scale or stated.beta_scale,
        quantity=choices.quantity or Quantity.NU,
        value_scale=choices.value_scale or 1.0,
        degree_means=choices.degree_means or DegreeMeans.VERTEX,
    )


def _has_angles(table: Table) -> bool:
    return any(claim.gamma for claim in table.claims)


def named_quantity(table: Table) -> Quantity | None:
    """The quantity that the value's column names outright. "energy" could be any of them."""
    name = table.value_column or ""
    if "frac" in name or name == "ctilde":
        return Quantity.FRACTION
    return {"nu": Quantity.NU, "zz": Quantity.ZZ}.get(name)


def family(table: Table, choices: Choices) -> list[Reading]:
    """Every reading that the flags leave open, the plainest first."""
    claims = table.claims
    pinned = choices.layer is not None
    values = [claim.value.value for claim in claims if claim.value]
    negative = 2 * sum(value < 0 for value in values) > len(values)
    has_degree = any(claim.degree is not None or claim.keys for claim in claims)

    def options(given: _Option | None, free: Sequence[_Option], vary: bool) -> Sequence[_Option]:
        return [given] if given is not None else free if vary else free[:1]

    conventions = product(
        options(choices.layer, list(PhaseLayer), _has_angles(table)),
        options(choices.gamma_scale, _GAMMA_SCALES, not pinned),
        options(choices.beta_scale, _BETA_SCALES, not pinned),
    )
    # Flipping γ flips ν. So once the angles are pinned, a free sign would excuse wrong ones.
    pinned_sign = pinned and (choices.quantity is not None or not negative)
    readings = [
        Reading(*parts)
        for parts in product(
            [Convention(*parts) for parts in conventions],
            options(choices.quantity, list(Quantity), True),
            options(choices.value_scale, (1.0, -1.0), not pinned_sign),
            options(choices.degree_means, list(DegreeMeans), has_degree),
            options(choices.angle_order, list(AngleOrder), any(claim.joined for claim in claims)),
            _key_meanings(claims, choices),
        )
    ]
    named = named_quantity(table)
    return sorted(readings, key=lambda reading: oddness(reading, named))


def _key_meanings(claims: Sequence[Claim], choices: Choices) -> list[tuple[str, ...]]:
    levels = max((len(claim.keys) for claim in claims), default=0)
    if choices.outer_keys is not None and levels:
        if len(choices.outer_keys) != levels:
            raise ValueError(f"--outer-keys needs {levels} name(s), one for each level above p")
        return [choices.outer_keys]
    if levels > _MOST_KEY_LEVELS:
        raise ValueError(f"the rows lie under {levels} unnamed keys; name them with --outer-keys")
    named = {role for role in ("q", "degree") if all(getattr(c, role) for c in claims)}
    return [
        meanings
        for meanings in product(KEY_MEANINGS, repeat=levels)
        if all(meanings.count(role) <= (role not in named) for role in ("q", "degree"))
    ]


def oddness(reading: Reading, named: Quantity | None) -> float:
    """Ranks readings that the numbers cannot tell apart: fewer factors and signs come first."""
    convention = reading.convention
    return (
        0.2 * (convention.layer is not PhaseLayer.PAPER)
        + 1.0 * (abs(convention.gamma_scale) != 1)
        + 1.0 * (convention.gamma_scale < 0)
        + 1.2 * (convention.beta_scale != 1)
        + 0.1 * list(Quantity).index(reading.quantity) * (reading.quantity is not named)
        + 0.5 * (named is not None and reading.quantity is not named)
        + 1.0 * (reading.value_scale < 0)
        + 1.0 * (reading.degree_means is not DegreeMeans.VERTEX)
        + 1.0 * (reading.angle_order is not AngleOrder.GAMMA_FIRST)
        + 0.3 * reading.outer_keys.count("index")
    )
