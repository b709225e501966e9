"""Max-k-Cut, with one site of k states for each vertex, as in arXiv:2602.05956."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, ClassVar

from harness.model.case import Case
from harness.model.conventions import PhaseLayer
from harness.model.methods import Method, Observables, Solver
from harness.model.problem import Bounds, Operators, Problem
from harness.model.quantities import Quantity, Units
from harness.problems.solvers import PRODUCTION

if TYPE_CHECKING:
    from iterations.landscape import Landscape

_MOST_COLOURS, _LARGEST_DEGREE = 1000, 1e6


@dataclass(frozen=True)
class _Reference:
    """A module of `reference.colours`."""

    module: str

    def seconds(self, p: int, problem: Problem, **budget: float) -> float:
        return float(import_module(self.module).seconds(p, **problem.parameters))

    def estimate(self, case: Case, **budget: float) -> tuple[float, float, Observables]:
        cut_fraction, units = import_module(self.module).cut_fraction, case.problem.units()
        fraction, error = cut_fraction(case.gamma, case.beta, **case.problem.parameters)
        return units.nu(fraction), error / units.slope, ()


@dataclass(frozen=True)
class KCut(Problem):
    """Its value is the cut fraction, 1 − 1/k + ν/√D."""

    colours: int
    degree: int

    kind = "k-cut"
    title = "Max-k-Cut"
    quantities = (Quantity.FRACTION, Quantity.UNSATISFIED, Quantity.CUT_PER_VERTEX)
    phase_words: ClassVar[Mapping[PhaseLayer, str]] = {
        PhaseLayer.CUT: "exp(−i{gamma} Σ[the ends differ])",
        PhaseLayer.PAULI: "exp(+2i{gamma} Σ[the ends differ])",
        PhaseLayer.PAPER: "exp(−2i{gamma} Σ[the ends differ]/√D)",
        PhaseLayer.SQRT_DEGREE: "exp(−2i{gamma} Σ[the ends differ]/√degree)",
    }
    mixer_words = "exp(−i{beta} Σ|+⟩⟨+|)"
    solvers: ClassVar[Mapping[Method, Solver]] = {
        **PRODUCTION,
        Method.CLOSED_FORM: _Reference("reference.colours.closed_form"),
        Method.MPMATH: _Reference("reference.colours.precise"),
        Method.AER: _Reference("reference.colours.aer"),
        Method.STATE_VECTOR: _Reference("reference.colours.state_vector"),
    }
    named_by = r"(?<![a-z])(?:max(?:imum)?[-_ ]?(?:k|q|[3-9]|\d\d)[-_ ]?|k[-_])cut"
    hinted_by = r"colou?r\w+"
    column_names: ClassVar[Mapping[str, str]] = {
        "colours": r"(?:n ?|num |number of )?colou?rs(?: k)?"
    }
    elsewhere: ClassVar[Mapping[str, float]] = {"colours": 2}
    k_means = "colours"

    def __post_init__(self) -> None:
        self._check_whole("colours", _MOST_COLOURS)
        self._check_whole("degree", _LARGEST_DEGREE)

    @classmethod
    def searched(cls) -> Mapping[Problem, int]:
        return {
            **{cls(3, degree): 7 for degree in range(3, 11)},
            **{cls(colours, degree): 4 for colours in range(4, 9) for degree in range(3, 11)},
            cls(3, 4): 9,
        }

    def landscape(self) -> "Landscape":
        from iterations.colours import ColourLandscape

        return ColourLandscape(self.colours, self.degree)

    def _units(self) -> Mapping[Quantity, Units]:
        chance, gain = 1 - 1 / self.colours, 1 / math.sqrt(self.degree - 1)
        return {
            Quantity.FRACTION: Units(chance, gain),
            Quantity.UNSATISFIED: Units(1 / self.colours, -gain),
            Quantity.CUT_PER_VERTEX: Units(chance * self.degree / 2, gain * self.degree / 2),
        }

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.units().nu(0), self.units().nu(1), "a fraction of 0 to 1")

    @property
    def operators(self) -> Operators | None:
        if self.colours.bit_count() > 1:
            return None
        qubits = f"{self.colours.bit_length() - 1} qubit{'s' * (self.colours > 2)}"
        return Operators(
            f"the sum over the edges of 2P - 1, where each vertex has {qubits} and P is the "
            "product of (1 + ZZ)/2 over the pairs of like qubits at the two ends",
            "the sum over the vertices of the product of (1 + X)/2 over their qubits",
        )
