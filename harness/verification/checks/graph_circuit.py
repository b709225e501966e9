"""The QAOA circuit of a weighted graph, as a Qiskit Aer state vector."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from harness.verification.kernels.graph_case import Edge, GraphCase
from reference.resources import require_memory, thread_bound

_BYTES_PER_AMPLITUDE = 17  # a complex double, and some room for the simulator


class _Gate(NamedTuple):
    """exp(−i turn/2 · ZZ) on two qubits, or the same with X on one."""

    qubits: tuple[int, ...]
    turn: float
    angle: int  # the one of γ…, β… that it depends on
    rate: float  # ∂turn/∂angle


def cut_gain(case: GraphCase, measured: Sequence[Edge] | None = None) -> tuple[float, float]:
    """The expected cut weight less half the total weight, and its absolute error."""
    gates, edges = _gates(case), measured or case.edges
    (gain,) = _gains([gates], edges, case.qubits)
    roundings = case.qubits + len(gates) + len(edges) + 2 ** (case.qubits / 2)
    return gain, math.ulp(1.0) * roundings * math.fsum(abs(weight) for *_, weight in edges) / 2


def cut_slopes(case: GraphCase) -> list[float]:
    """∂γ…, ∂β… exactly: the gain is a sinusoid in each gate's turn, so two shifts suffice."""
    gates = _gates(case)
    circuits = [
        [*gates[:n], gate._replace(turn=gate.turn + shift), *gates[n + 1 :]]
        for n, gate in enumerate(gates)
        for shift in (math.pi / 2, -math.pi / 2)
    ]
    gains, slopes = _gains(circuits, case.edges, case.qubits), [0.0] * (2 * case.p)
    for gate, ahead, behind in zip(gates, gains[::2], gains[1::2], strict=True):
        slopes[gate.angle] += gate.rate * (ahead - behind) / 2
    return slopes


def _gates(case: GraphCase) -> list[_Gate]:
    gates = []
    for layer, (gamma, beta) in enumerate(zip(case.gamma, case.beta, strict=True)):
        gates += [_Gate((u, v), -gamma * weight, layer, -weight) for u, v, weight in case.edges]
        gates += [_Gate((qubit,), 2 * beta, case.p + layer, 2) for qubit in range(case.qubits)]
    return gates


def _gains(variants: Sequence[list[_Gate]], edges: Sequence[Edge], qubits: int) -> list[float]:
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Pauli
    from qiskit_aer import AerSimulator
    from qiskit_aer.library import SaveExpectationValue

    require_memory(_BYTES_PER_AMPLITUDE * 2**qubits, job=f"a state of {qubits} qubits")
    saves = [SaveExpectationValue(Pauli("ZZ"), label=str(index)) for index in range(len(edges))]
    circuits = [QuantumCircuit(qubits) for _ in variants]
    for circuit, gates in zip(circuits, variants, strict=True):
        circuit.h(range(qubits))
        for gate in gates:
            (circuit.rzz if gate.qubits[1:] else circuit.rx)(gate.turn, *gate.qubits)
        for save, (u, v, _) in zip(saves, edges, strict=True):
            circuit.append(save, [u, v])

    # Fusion and truncation are off for the reasons given in `reference.aer`.
    simulator = AerSimulator(
        method="statevector",
        precision="double",
        fusion_enable=False,
        enable_truncation=False,
        max_parallel_threads=thread_bound() or 0,
    )
    result = simulator.run(circuits, shots=1).result()
    if not result.success:
        raise NotImplementedError(f"Aer could not run the circuit: {result.status}")
    return [
        -math.fsum(w * correlations[str(index)] for index, (*_, w) in enumerate(edges)) / 2
        for correlations in map(result.data, range(len(circuits)))
    ]
