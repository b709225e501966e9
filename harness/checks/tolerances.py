"""Every tolerance of `verify`: absolute, in ν, and named once with its reason."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tolerance:
    name: str
    value: float
    reason: str


# A reference's error is an estimate and no bound, so this many times it is added to a tolerance.
REFERENCE_MARGIN = 10

ROUNDING = Tolerance(
    "rounding",
    5e-11,
    "half a unit in the tenth decimal, the last that an audit confirms; "
    "a stable float64 kernel stays far below it",
)
TWO_VALUES = Tolerance(
    "two values", 2 * ROUNDING.value, "each side of the law may be off by the rounding tolerance"
)
HARD_ANGLES = Tolerance(
    "hard angles",
    10 * ROUNDING.value,
    "angles up to 20 magnify the rounding of every phase, in any kernel",
)
EXTRAPOLATION = Tolerance(
    "extrapolation",
    3 * ROUNDING.value,
    "the weights of the values add up to 2.3, and the 1/D³ term that is left is under 1e-13",
)
SLOPE = Tolerance(
    "slope", 10 * ROUNDING.value, "a derivative is up to 2q times as large as the value"
)
TRUNCATION = Tolerance(
    "truncation",
    1e-5,
    "the accuracy asked of the boson method; ten times its own error estimate is added",
)
