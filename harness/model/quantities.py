"""What a table's numbers may stand for."""

import math
from dataclasses import dataclass
from enum import StrEnum

from harness.model.case import Problem
from harness.model.errors import BadInput
from harness.model.messages import Setting


@dataclass(frozen=True)
class Units:
    """A value is offset + slope·ν."""

    offset: float
    slope: float

    def value(self, nu: float) -> float:
        return self.offset + self.slope * nu

    def nu(self, value: float) -> float:
        return (value - self.offset) / self.slope


class Quantity(StrEnum):
    """What a table's value is. D is the degree minus one."""

    NU = "nu"
    FRACTION = "fraction"  # ½ + ν√(q/2D)
    SCALED_NU = "scaled-nu"  # ν/√(q/2)
    ZZ = "zz"  # ⟨Z⋯Z⟩ = −ν√(2q/D)
    ENERGY_PER_VERTEX = "energy-per-vertex"  # ⟨Z⋯Z⟩·degree/q
    SCALED_ENERGY = "scaled-energy"  # that, over √degree
    CUT_PER_VERTEX = "cut-per-vertex"  # the fraction·degree/q
    UNSATISFIED = "unsatisfied"  # 1 − the fraction
    EXCESS = "excess"  # the fraction − ½
    SCALED_EXCESS = "scaled-excess"  # √D times that, which is ν√(q/2)

    @property
    def words(self) -> str:
        return _WORDS[self]

    def units(self, problem: Problem) -> Units:
        """
        >>> Quantity.FRACTION.units(Problem(2, 2)).value(0.25)
        0.75
        """
        q, degree = problem.q, problem.degree
        if self is Quantity.NU:
            return Units(0.0, 1.0)
        if self is Quantity.SCALED_NU:
            return Units(0.0, math.sqrt(2 / q))
        if self is Quantity.SCALED_EXCESS:
            return Units(0.0, math.sqrt(q / 2))
        if degree is None:
            raise BadInput(f"{self.words} needs a finite degree: give ", Setting("degree"))
        gain, clauses = math.sqrt(q / (2 * (degree - 1))), degree / q
        return {
            Quantity.FRACTION: Units(0.5, gain),
            Quantity.UNSATISFIED: Units(0.5, -gain),
            Quantity.EXCESS: Units(0.0, gain),
            Quantity.ZZ: Units(0.0, -2 * gain),
            Quantity.ENERGY_PER_VERTEX: Units(0.0, -2 * gain * clauses),
            Quantity.SCALED_ENERGY: Units(0.0, -2 * gain * clauses / math.sqrt(degree)),
            Quantity.CUT_PER_VERTEX: Units(0.5 * clauses, gain * clauses),
        }[self]


_WORDS = {
    Quantity.NU: "ν",
    Quantity.FRACTION: "the satisfied fraction",
    Quantity.SCALED_NU: "ν/√(q/2)",
    Quantity.ZZ: "⟨Z⋯Z⟩",
    Quantity.ENERGY_PER_VERTEX: "the energy Σ⟨Z⋯Z⟩ per vertex",
    Quantity.SCALED_ENERGY: "the energy Σ⟨Z⋯Z⟩/√degree per vertex",
    Quantity.CUT_PER_VERTEX: "the satisfied clauses per vertex",
    Quantity.UNSATISFIED: "the unsatisfied fraction",
    Quantity.EXCESS: "the fraction − ½",
    Quantity.SCALED_EXCESS: "√D (the fraction − ½)",
}


class DegreeMeans(StrEnum):
    """What a table's degree counts."""

    VERTEX = "vertex"
    BRANCHING = "branching"  # the paper's D, one less


class AngleOrder(StrEnum):
    """How one list holds both kinds of angle."""

    GAMMA_FIRST = "gamma-first"
    BETA_FIRST = "beta-first"
    INTERLEAVED = "interleaved"
    INTERLEAVED_BETA_FIRST = "interleaved-beta-first"
