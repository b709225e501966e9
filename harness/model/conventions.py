"""The one place where other people's angles and values become the paper's, and back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from harness.model.case import Problem
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.quantities import Quantity

_SMALLEST_SCALE = 1e-300  # an angle divided by less could overflow


class PhaseLayer(StrEnum):
    """What γ multiplies. D is the degree minus one."""

    PAPER = "paper"  # exp(+iγ Σ Z⋯Z/√D)
    CUT = "cut"  # exp(−iγ Σ (1 − Z⋯Z)/2)
    PAULI = "pauli"  # exp(−iγ Σ Z⋯Z)
    SQRT_DEGREE = "sqrt-degree"  # exp(+iγ Σ Z⋯Z/√degree)


@dataclass(frozen=True)
class Convention:
    """A phase layer, and the factors that multiply the given angles first.

    >>> Convention(PhaseLayer.CUT).to_paper([1.0], [0.25], degree=5)
    ([1.0], [0.25])
    """

    layer: PhaseLayer = PhaseLayer.PAPER
    gamma_scale: float = 1.0
    beta_scale: float = 1.0

    def __post_init__(self) -> None:
        for name, scale in ("gamma_scale", self.gamma_scale), ("beta_scale", self.beta_scale):
            if not _SMALLEST_SCALE <= abs(scale) < math.inf:
                raise BadInput(
                    Setting(name), f" must be finite and not zero or nearly so, but is {scale}"
                )

    def gamma_factor(self, degree: int | None) -> float:
        """The paper's γ divided by this convention's.

        >>> [round(Convention(PhaseLayer.SQRT_DEGREE).gamma_factor(n), 4) for n in (4, None)]
        [0.866, 1.0]
        """
        if self.layer is PhaseLayer.PAPER or (
            self.layer is PhaseLayer.SQRT_DEGREE and degree is None
        ):
            return self.gamma_scale
        if degree is None:
            raise BadInput(
                f"the '{self.layer}' convention has no limit at infinite degree: give ",
                Setting("degree"),
                ", or use ",
                Setting("convention", "paper"),
                " with ",
                Setting("gamma_scale"),
            )
        if degree < 2:
            raise BadInput(f"degree must be at least 2, but is {degree}")
        if self.layer is PhaseLayer.SQRT_DEGREE:
            return self.gamma_scale * math.sqrt((degree - 1) / degree)
        factor = 0.5 if self.layer is PhaseLayer.CUT else -1.0
        return self.gamma_scale * factor * math.sqrt(degree - 1)

    def to_paper(
        self, gamma: Sequence[float], beta: Sequence[float], *, degree: int | None
    ) -> tuple[list[float], list[float]]:
        factor = self.gamma_factor(degree)
        return [factor * g for g in gamma], [self.beta_scale * b for b in beta]

    def from_paper(
        self, gamma: Sequence[float], beta: Sequence[float], *, degree: int | None
    ) -> tuple[list[float], list[float]]:
        factor = self.gamma_factor(degree)
        return [g / factor for g in gamma], [b / self.beta_scale for b in beta]


def satisfied_fraction(nu: float, *, q: int, degree: int) -> float:
    """½ + ν√(q/2D).

    >>> satisfied_fraction(0.25, q=2, degree=2)
    0.75
    """
    return Quantity.FRACTION.units(Problem(q, degree)).value(nu)
