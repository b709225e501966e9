"""The maximum independent set, as in arXiv:2503.12789.

With b = (1 − Z)/2, any string can be pruned to an independent set of Σb − Σ_edges bb vertices.
For each vertex that is ½ − degree/8 − E/4, where E is the energy with a field of 2 − degree.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from harness.model.problem import Problem
from harness.model.quantities import Quantity, Units
from harness.problems.fields import WithField


@dataclass(frozen=True)
class IndependentSet(WithField):
    """Its value is the independence ratio."""

    degree: int
    tied: bool = False

    kind = "independent-set"
    title = "the independent set"
    quantities = (Quantity.INDEPENDENCE_RATIO, Quantity.ENERGY_PER_VERTEX, Quantity.SCALED_ENERGY)
    named_by = r"independent[-_ ]sets?|independence[-_ ](?:ratio|number)s?|(?-i:\bMIS\b)"

    @classmethod
    def searched(cls) -> Mapping[Problem, int]:
        return {
            **{cls(degree, tied): 8 for degree in range(3, 9) for tied in (False, True)},
            cls(3): 12,
        }

    @property
    def strength(self) -> float:
        return 2.0 - self.degree

    def implies(self, parameter: str) -> tuple[float, ...]:
        return (self.strength, -self.strength) if parameter == "field" else ()

    def _units(self) -> Mapping[Quantity, Units]:
        units = super()._units()
        ratio = Units(0.5 - self.degree / 8, -units[Quantity.ENERGY_PER_VERTEX].slope / 4)
        return {Quantity.INDEPENDENCE_RATIO: ratio, **units}
