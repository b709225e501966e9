"""MaxCut on one finite graph, with weights on its edges and fields on its vertices."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from harness.model.case import Case
from harness.model.conventions import PhaseLayer
from harness.model.errors import BadInput
from harness.model.graph import Graph
from harness.model.messages import Setting
from harness.model.methods import Method, Observables, Solver
from harness.model.problem import Bounds, Ceilings, Operators, Parameters, Problem
from harness.model.quantities import Quantity, Units
from harness.problems.solvers import ExactSum
from harness.problems.xorsat import Xorsat

if TYPE_CHECKING:
    from iterations.circuit import Reals
    from iterations.graph.landscape import GraphLandscape


class _Aer:
    """State vectors of the whole graph, or of each light cone."""

    def seconds(self, p: int, problem: Problem, **budget: float) -> float:
        from reference import graph as reference

        assert isinstance(problem, OneGraph)
        return reference.seconds(p, edges=problem.graph.edges, fields=problem.graph.fields)

    def estimate(self, case: Case, **budget: float) -> tuple[float, float, Observables]:
        assert isinstance(case.problem, OneGraph)
        return case.problem.landscape().estimate_from(*correlations(case, Method.AER))


def correlations(case: Case, method: Method) -> "tuple[Reals, Reals, float]":
    """⟨ZZ⟩ for each edge, ⟨Z⟩ for each vertex, and the error of any one."""
    import numpy as np

    problem = case.problem
    assert isinstance(problem, OneGraph)
    if method is not Method.AER:
        return problem.landscape().correlations(np.array(case.angles))
    from reference import graph as reference

    gamma, graph = [-angle / 2 for angle in case.gamma], problem.graph
    zz, z, error = reference.correlations(gamma, case.beta, edges=graph.edges, fields=graph.fields)
    return np.array(zz), np.array(z), error


@dataclass(frozen=True)
class OneGraph(Problem):
    """Its value is the cut weight, or `of_energy` the energy Σ w⟨ZZ⟩ + Σ h⟨Z⟩.

    With no field each follows from the other, and `of_energy` is always false.
    """

    graph: Graph
    of_energy: bool = False

    kind = "graph"
    title = "one graph"
    atlas_kind = Xorsat.kind
    quantities = (Quantity.CUT, Quantity.FRACTION, Quantity.ENERGY, Quantity.ENERGY_PER_VERTEX)
    phase_words: ClassVar[Mapping[PhaseLayer, str]] = {
        PhaseLayer.CUT: "exp(−i{gamma} (Σ w(1 − ZZ) − Σ hZ)/2)",
        PhaseLayer.PAULI: "exp(−i{gamma} (Σ wZZ + Σ hZ))",
        PhaseLayer.PAPER: "exp(+i{gamma} (Σ wZZ + Σ hZ)/√D)",
        PhaseLayer.SQRT_DEGREE: "exp(+i{gamma} (Σ wZZ + Σ hZ)/√degree)",
    }
    solvers: ClassVar[Mapping[Method, Solver]] = {Method.PRODUCTION: ExactSum(), Method.AER: _Aer()}
    hinted_by = (
        r"\bn\b|vertex$|vertices|nodes?|qubits?|sites|size|weight|field|graph|cage|lattice|erd"
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "of_energy", self.of_energy and any(self.graph.fields))

    def __str__(self) -> str:
        return f"the graph {self.graph}" if self.graph.label else f"a graph of {self.graph}"

    @property
    def parameters(self) -> Parameters:
        return {"graph": self.graph, "of_energy": self.of_energy}

    def implies(self, parameter: str) -> tuple[float, ...]:
        return tuple(dict.fromkeys(self.graph.fields)) if parameter == "field" else ()

    @property
    def settings(self) -> tuple[Setting, ...]:
        return (Setting("graph", str(self.graph)),)

    @property
    def order(self) -> tuple[float, ...]:
        return len(self.graph.names), len(self.graph.edges), hash(self.graph.edges)

    @property
    def quantity(self) -> Quantity:
        return Quantity.ENERGY if self.of_energy else Quantity.CUT

    def stored(self) -> dict[str, Any]:
        graph = self.graph
        parts = {
            "names": [*graph.names],
            "edges": [*map(list, graph.edges)],
            "fields": [*graph.fields],
        }
        return {"graph": {"label": graph.label, **parts}, "of_energy": self.of_energy}

    @classmethod
    def from_stored(cls, stored: Parameters) -> Self:
        """Production checks the edges again."""
        parts = stored["graph"]
        edges = tuple((int(u), int(v), float(weight)) for u, v, weight in parts["edges"])
        names, fields = tuple(map(str, parts["names"])), tuple(map(float, parts["fields"]))
        if len(names) != len(fields) or not edges:
            raise BadInput("its graph needs edges, and a field for each vertex")
        return cls(Graph(names, edges, fields, str(parts["label"])), stored["of_energy"] is True)

    @cached_property
    def _degrees(self) -> list[int]:
        """Of the vertices that have an edge which acts."""
        ends = Counter(end for u, v, weight in self.graph.edges if weight for end in (u, v))
        return list(ends.values()) or [0]

    @cached_property
    def mean_degree(self) -> float:
        """But at least 2, so that the paper's D is not 0."""
        return max(2.0, sum(self._degrees) / len(self._degrees))

    @property
    def degree(self) -> int:  # type: ignore[override]
        return round(self.mean_degree)

    @property
    def is_regular(self) -> bool:
        return set(self._degrees) == {self.degree}

    @cached_property
    def _weights(self) -> list[float]:
        return [weight for *_, weight in self.graph.edges]

    @cached_property
    def _size(self) -> float:
        """The largest that the energy in its value could be."""
        counted = [*self._weights, *self.graph.fields * self.of_energy]
        return math.fsum(map(abs, counted)) or 1.0

    @cached_property
    def _gamma_unit(self) -> float:
        """A mean vertex then feels what it does at γ=1 in the paper's convention."""
        acting = [weight for weight in self._weights if weight] or [1.0]
        field = math.hypot(*self.graph.fields) / math.sqrt(len(self.graph.fields))
        pull = math.hypot(*acting) * math.sqrt((self.mean_degree - 1) / len(acting))
        return 2 / math.hypot(pull, field)

    @cached_property
    def _landscape(self) -> "GraphLandscape":
        from iterations import graph
        from iterations.graph.landscape import GraphLandscape

        ends = [edge[:2] for edge in self.graph.edges]
        checked = graph.Graph(len(self.graph.names), ends, self._weights, self.graph.fields)
        scale = math.sqrt(self.mean_degree - 1) / (2 * self._size)
        return GraphLandscape(checked, self.of_energy, scale, self._gamma_unit)

    def landscape(self) -> "GraphLandscape":
        return self._landscape

    @cached_property
    def _all_units(self) -> Mapping[Quantity, Units]:
        gain, total = self._size / math.sqrt(self.mean_degree - 1), math.fsum(self._weights)
        units = {}
        if not self.of_energy:
            units[Quantity.CUT] = Units(total / 2, gain)
            if total > 0 <= min(self._weights):
                units[Quantity.FRACTION] = Units(0.5, gain / total)
        if self.of_energy or not any(self.graph.fields):
            units[Quantity.ENERGY] = Units(0.0, -2 * gain)
            units[Quantity.ENERGY_PER_VERTEX] = Units(0.0, -2 * gain / len(self.graph.names))
        return units

    def _units(self) -> Mapping[Quantity, Units]:
        return self._all_units

    def check_layer(self, layer: PhaseLayer) -> None:
        if layer not in (PhaseLayer.CUT, PhaseLayer.PAULI) and not self.is_regular:
            raise BadInput(
                f"the '{layer}' convention needs one degree from 2 up, and {self} has degrees "
                f"{min(self._degrees)} to {max(self._degrees)}: give ",
                *(Setting("convention", "cut"), " or pauli"),
            )

    @property
    def bounds(self) -> Bounds:
        bound = math.sqrt(self.mean_degree - 1) / 2
        return Bounds(-bound, bound, "every edge cut, or none")

    def ceilings(self, p: int) -> Ceilings:
        """As for a tree, with the whole graph for a light cone."""
        strongest = math.fsum(map(abs, [*self._weights, *self.graph.fields])) / 2
        rate = 2 * max(strongest, len(self.graph.names))
        return Ceilings(rate * self.bounds.highest, rate * rate * self.bounds.highest)

    @property
    def operators(self) -> Operators:
        fields = ", plus that of its field times Z over the vertices" * any(self.graph.fields)
        order = f"qubit 0 is vertex {self.graph.names[0]}, and the JSON's `names` go on"
        return Operators(f"the sum of its weight times ZZ over the edges{fields} ({order})")

    def distance_to(self, other: Problem) -> float | None:
        if not isinstance(other, Xorsat) or other.q != 2 or other.degree is None:
            return None
        return abs(1 / (self.mean_degree - 1) - 1 / (other.degree - 1))

    def transferred(self, case: Case) -> Case:
        return Case.of(self, (self._gamma_unit * gamma for gamma in case.gamma), case.beta)

    def on_a_tree(self, case: Case) -> Case | None:
        """The same circuit at large girth, if one degree and one weight describe it."""
        weight, *others = set(self._weights)
        if others or weight <= 0 or any(self.graph.fields) or not self.is_regular:
            return None
        factor = weight * PhaseLayer.CUT.in_paper(self.degree)
        return Case.of(Xorsat(2, self.degree), (factor * g for g in case.gamma), case.beta)
