"""The antiferromagnetic Ising model with a uniform field, as in arXiv:2406.14618."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import ClassVar

from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.problem import Problem
from harness.model.quantities import Quantity, Units
from harness.problems.fields import WithField

_STRONGEST_FIELD = 1e6


@dataclass(frozen=True)
class Ising(WithField):
    """Its value is the energy per vertex, which good angles make low."""

    field: float
    degree: int
    tied: bool = True

    kind = "ising"
    title = "the Ising model with a field"
    quantities = (Quantity.ENERGY_PER_VERTEX, Quantity.SCALED_ENERGY)
    named_by = r"\bising\b|\b(?:local|longitudinal|external|uniform|magnetic)[-_ ]fields?\b"
    column_names: ClassVar[Mapping[str, str]] = {"field": r"h ?z?|(?:\w+ )?field(?: h| strength)?"}
    elsewhere: ClassVar[Mapping[str, float]] = {"field": 0}

    def __post_init__(self) -> None:
        super().__post_init__()
        given: object = self.field
        if not (isinstance(given, Real) and abs(self.field) <= _STRONGEST_FIELD):
            said = f" must be a number of at most {_STRONGEST_FIELD:g} in size, but is {given!r}"
            raise BadInput(Setting("field"), said)
        object.__setattr__(self, "field", float(self.field) + 0.0)

    @classmethod
    def searched(cls) -> Mapping[Problem, int]:
        return {cls(field, degree): 8 for field in (0.5, 1.0, 2.0) for degree in range(3, 7)}

    @property
    def strength(self) -> float:
        return self.field

    def _units(self) -> Mapping[Quantity, Units]:
        units = dict(super()._units())
        if not self.field:
            slope = units[Quantity.ENERGY_PER_VERTEX].slope
            units[Quantity.ZZ] = Units(0.0, 2 * slope / self.degree)
        return units
