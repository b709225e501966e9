"""What the user can ask of an audit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from harness.model.conventions import PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.problem import Parameters
from harness.model.quantities import AngleOrder, DegreeMeans, Quantity

DEFAULT_TOLERANCE = 1e-6  # a miss that changes no conclusion, as from an approximate method
DEFAULT_ROW_SECONDS = 60.0
DEFAULT_SEARCH_SECONDS = 600.0  # for one depth of `optimize`
DEFAULT_ACCURACY = 1e-6
KEY_MEANINGS = ("q", "degree", "index")
COLUMN_ROLES = (
    *("p", "q", "degree", "field", "colours"),
    *("gamma", "beta", "field_angles", "angles", "value", "ignore"),
)

Denominators = tuple[tuple[str, str], ...]  # as written, by degree; "" stands for all


@dataclass(frozen=True, kw_only=True)
class AuditSettings:
    """Named as the flags are. None leaves a matter to the file, or to inference."""

    table: str | None = None
    problem: str | None = None
    parameters: Parameters = field(default_factory=dict)  # q, the degree and their like
    min_p: int | None = None
    max_p: int | None = None
    convention: PhaseLayer | None = None
    gamma_scale: float | None = None
    beta_scale: float | None = None
    field_scale: float | None = None
    quantity: Quantity | None = None
    value_scale: float | None = None
    denominator: Denominators = ()
    degree_means: DegreeMeans | None = None
    angle_order: AngleOrder | None = None
    outer_keys: tuple[str, ...] | None = None
    column: tuple[str, ...] = ()
    encoding: str | None = None
    tolerance: float = DEFAULT_TOLERANCE
    row_seconds: float = DEFAULT_ROW_SECONDS
    accuracy: float = DEFAULT_ACCURACY
    optimality: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.tolerance < math.inf:
            raise _must_be("tolerance", "finite and not negative", self.tolerance)
        check_positive(row_seconds=self.row_seconds, accuracy=self.accuracy)
        for name in "gamma_scale", "beta_scale", "field_scale", "value_scale":
            if (scale := getattr(self, name)) is not None and not 1e-12 < abs(scale) < 1e12:
                raise _must_be(name, "finite and not zero", scale)
        numbers = {**self.parameters, "min_p": self.min_p, "max_p": self.max_p}
        for name, least in ("q", 2), ("colours", 2), ("min_p", 1), ("max_p", 1):
            if (number := numbers.get(name)) is not None and not number == number // 1 >= least:
                raise _must_be(name, f"a whole number from {least} up", number)
        if not math.isfinite(strength := self.parameters.get("field", 0)):
            raise _must_be("field", "finite", strength)
        if self.min_p and self.max_p and self.min_p > self.max_p:
            raise BadInput(Setting("min_p", self.min_p), " is above ", Setting("max_p", self.max_p))
        if self.outer_keys and not set(self.outer_keys) <= set(KEY_MEANINGS):
            raise BadInput(
                Setting("outer_keys"), " takes q, degree or index for each level, as in q,degree"
            )

    def with_facts(self, facts: Mapping[str, Any]) -> Self:
        """A fact that is no field of ours is a parameter of the problem."""
        own = {name: fact for name, fact in facts.items() if name in vars(self)}
        parameters = {name: fact for name, fact in facts.items() if name not in own}
        return replace(self, **own, parameters={**self.parameters, **parameters})

    def selects_depth(self, p: int) -> bool:
        return (self.min_p or 0) <= p <= (self.max_p or math.inf)


def check_positive(**settings: float) -> None:
    for name, number in settings.items():
        if not 0 < number < math.inf:
            raise _must_be(name, "finite and positive", number)


def _must_be(name: str, wanted: str, given: float) -> BadInput:
    return BadInput(Setting(name), f" must be {wanted}, but is {given}")
