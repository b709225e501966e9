"""The circuits of other libraries, and the parameters that they bind."""

import math
from collections.abc import Sequence
from enum import StrEnum

from harness.model.conventions import Convention, PhaseLayer

Parameters = list[float] | list[list[float]] | dict[str, float]


class Library(StrEnum):
    """A library, standing for its usual way to write the QAOA."""

    QISKIT = "qiskit"
    PENNYLANE = "pennylane"
    CIRQ = "cirq"

    @property
    def convention(self) -> Convention:
        return {
            Library.QISKIT: Convention(PhaseLayer.PAULI),
            # Its cost is minus the cut.
            Library.PENNYLANE: Convention(PhaseLayer.CUT, gamma_scale=-1.0),
            # A Pauli product P to the power t is exp(−iπtP/2), up to a phase.
            Library.CIRQ: Convention(PhaseLayer.PAULI, math.pi / 2, math.pi / 2),
        }[self]

    def parameters(self, gamma: Sequence[float], beta: Sequence[float]) -> Parameters:
        """Angles that are in this library's convention, in the shape that it binds.

        >>> Library.QISKIT.parameters([1, 2], [3, 4])
        [3, 4, 1, 2]
        """
        if self is Library.QISKIT:
            return [*beta, *gamma]
        if self is Library.PENNYLANE:
            return [list(gamma), list(beta)]
        return {
            f"{name}_{layer}": angle
            for name, angles in (("gamma", gamma), ("beta", beta))
            for layer, angle in enumerate(angles)
        }

    def cost_operator(self, q: int) -> str:
        product, clauses = ("ZZ", "edges") if q == 2 else ("Z...Z", "clauses")
        if self is not Library.PENNYLANE:
            return f"the sum of {product} over the {clauses}, which the circuit minimises"
        source = ", from qml.qaoa.maxcut(graph)" * (q == 2)
        return (
            f"the sum of ({product} - 1)/2 over the {clauses}{source}, which the circuit minimises"
        )

    def circuit(self, p: int, q: int) -> str:
        if self is Library.QISKIT:
            return f"qaoa_ansatz(cost, reps={p}).assign_parameters(parameters)"
        start = "Hadamard on each qubit; then in layer i, from 0, "
        if self is Library.PENNYLANE:
            return (
                f"{start}qml.qaoa.cost_layer(parameters[0][i], cost) and "
                "qml.qaoa.mixer_layer(parameters[1][i], qml.qaoa.x_mixer(wires))"
            )
        phase = (
            "cirq.ZZ(u, v)**gamma_i on each edge"
            if q == 2
            else "cirq.PauliStringPhasor(its Z's, exponent_neg=gamma_i) on each clause"
        )
        return (
            f"{start}{phase} and cirq.X(u)**beta_i on each qubit; "
            "cirq.resolve_parameters(circuit, parameters) binds the symbols"
        )
