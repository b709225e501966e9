"""How many digits each number was rounded to, which is not always how many it shows."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from harness.tables.claims import Claim
from harness.tables.printed import Printed

MOST_PLACES = 10  # later digits depend on the order of a float64 sum
COARSE_PLACES = 2  # such angles may be exact, or rounded too hard to fix the value
_LIKELY = 0.01  # chance that stripping explains the short values: above this it does,
_POSSIBLE = 0.001  # and under this they were printed short
_SHORT_COLUMN = 4  # decimals; nobody quotes a value to two places fewer than this


@dataclass(frozen=True)
class Precision:
    places: int  # of the value
    unit: float  # a step in that place
    shown_unit: float  # larger where it is unclear whether zeros were stripped
    angle_rounding: tuple[float, ...]  # half a step of each angle, in the file's order and units
    coarse_angles: bool


def precisions(claims: Sequence[Claim]) -> list[Precision]:
    values = [claim.value for claim in claims if claim.value and claim.value.places is not None]
    column, chances = _stripping(values)
    finest = [
        _finest([angle for claim in claims for angle in getattr(claim, kind)])
        for kind in ("gamma", "beta")
    ]
    result = []
    for claim in claims:
        value = claim.value or Printed("", 0.0, None)
        places = shown = MOST_PLACES if value.places is None else value.places
        chance = chances.get(column - shown, 0.0)
        if shown == 0:  # a placeholder such as 0 or 1 is no rounding of anything
            places = shown = column
        elif chance >= _POSSIBLE or shown == 1 < column:
            places = column
            if chance >= _LIKELY and (column - shown == 1 or column <= _SHORT_COLUMN):
                shown = column
        places, shown = min(places, MOST_PLACES), min(shown, MOST_PLACES)
        angles = list(zip(claim.gamma + claim.beta, _angle_places(claim, finest), strict=True))
        result.append(
            Precision(
                places=places,
                unit=value.unit(places),
                shown_unit=value.unit(shown),
                angle_rounding=tuple(angle.unit(kept) / 2 for angle, kept in angles),
                coarse_angles=any(kept is not None and kept <= COARSE_PLACES for _, kept in angles),
            )
        )
    return result


def _stripping(values: Sequence[Printed]) -> tuple[int, dict[int, float]]:
    """The column's usual decimals, and for each shortfall the chance that zeros explain it."""
    counts = Counter(value.places or 0 for value in values)
    column = max(counts, key=lambda places: (counts[places], places), default=0)
    if any(re.search(r"[.,]\d*0$", value.text) and value.places == column for value in values):
        return column, {}  # this writer keeps zeros
    chances = {}
    for shortfall in 1, 2, 3:
        short = sum(counts[column - gap] for gap in range(shortfall, 4))
        chances[shortfall] = _at_least(short, among=len(values), chance=10.0**-shortfall)
    return column, chances


def _at_least(count: int, *, among: int, chance: float) -> float:
    """The upper tail of the binomial distribution. SciPy's would cost half a second to import."""
    return 1 - sum(
        math.exp(
            math.lgamma(among + 1)
            - math.lgamma(k + 1)
            - math.lgamma(among - k + 1)
            + k * math.log(chance)
            + (among - k) * math.log1p(-chance)
        )
        for k in range(count)
    )


def _finest(angles: Sequence[Printed]) -> tuple[float, float]:
    """The most decimals and the most significant digits that any of these shows."""
    rounded = [angle for angle in angles if angle.places is not None]
    return (
        max((angle.places or 0 for angle in rounded), default=0),
        max((angle.digits for angle in rounded), default=0),
    )


def _angle_places(claim: Claim, finest: list[tuple[float, float]]) -> list[int | None]:
    """0.55 beside 0.3675 has four decimals. Its row and its column must both vouch for them."""
    angles = claim.gamma + claim.beta
    has_exact = any(angle.places is None for angle in angles)
    row = (math.inf, math.inf) if has_exact else _finest(angles)
    result: list[int | None] = []
    for index, angle in enumerate(angles):
        decimals, digits = map(min, row, finest[index // claim.p])
        if angle.places is None:
            result.append(None)
            continue
        by_digits = angle.places + digits - angle.digits if angle.value else decimals
        result.append(max(angle.places, int(min(decimals, by_digits))))
    return result
