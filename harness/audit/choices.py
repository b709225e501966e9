"""What the user can ask of an audit. Light enough for --help to import."""

import math
from dataclasses import dataclass
from enum import StrEnum

from harness.model.conventions import PhaseLayer

DEFAULT_TOLERANCE = 1e-6  # a miss that changes no conclusion, as from an approximate method
DEFAULT_ROW_SECONDS = 60.0
DEFAULT_ACCURACY = 1e-6


class Quantity(StrEnum):
    """What a file's value is."""

    NU = "nu"
    FRACTION = "fraction"  # ½ + ν√(q/2D)
    SCALED_NU = "scaled-nu"  # ν/√(q/2)
    ZZ = "zz"  # ⟨Z⋯Z⟩ = −ν√(2q/D)


class DegreeMeans(StrEnum):
    """What a file's degree counts."""

    VERTEX = "vertex"
    BRANCHING = "branching"  # the paper's D, one less


class AngleOrder(StrEnum):
    """How one list holds both kinds of angle."""

    GAMMA_FIRST = "gamma-first"
    BETA_FIRST = "beta-first"
    INTERLEAVED = "interleaved"


KEY_MEANINGS = ("q", "degree", "index")


@dataclass(frozen=True)
class Choices:
    """None leaves a matter to the file, or to inference."""

    q: int | None = None
    degree: float | None = None  # math.inf for an explicit infinite degree
    min_p: int | None = None
    max_p: int | None = None
    layer: PhaseLayer | None = None
    gamma_scale: float | None = None
    beta_scale: float | None = None
    quantity: Quantity | None = None
    value_scale: float | None = None
    degree_means: DegreeMeans | None = None
    angle_order: AngleOrder | None = None
    outer_keys: tuple[str, ...] | None = None
    tolerance: float = DEFAULT_TOLERANCE
    row_seconds: float = DEFAULT_ROW_SECONDS
    accuracy: float = DEFAULT_ACCURACY
    optimality: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.tolerance < math.inf:
            raise ValueError(f"--tolerance must be finite and not negative: {self.tolerance}")
        for flag, number in ("--row-seconds", self.row_seconds), ("--accuracy", self.accuracy):
            if not 0 < number < math.inf:
                raise ValueError(f"{flag} must be finite and positive, but is {number}")
        for name in "gamma", "beta", "value":
            scale = getattr(self, f"{name}_scale")
            if scale is not None and not 1e-12 < abs(scale) < 1e12:
                raise ValueError(f"--{name}-scale must be finite and not zero, but is {scale}")
        if self.min_p and self.max_p and self.min_p > self.max_p:
            raise ValueError(f"--min-p {self.min_p} is above --max-p {self.max_p}")
        if self.outer_keys and not set(self.outer_keys) <= set(KEY_MEANINGS):
            raise ValueError("--outer-keys takes q, degree or index for each level, as in q,degree")
