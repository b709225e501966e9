"""The QAOA circuit of a weighted graph, as a Qiskit Aer state vector."""

import math

from harness.verification.kernels.graph_case import GraphCase
from reference.resources import require_memory, thread_bound

_BYTES_PER_AMPLITUDE = 17  # a complex double, and some room for the simulator


def cut_gain(case: GraphCase) -> tuple[float, float]:
    """The expected cut weight less half the total weight, and its absolute error."""
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Pauli
    from qiskit_aer import AerSimulator
    from qiskit_aer.library import SaveExpectationValue

    qubits = range(case.qubits)
    require_memory(_BYTES_PER_AMPLITUDE * 2**case.qubits, job=f"a state of {case.qubits} qubits")
    circuit = QuantumCircuit(case.qubits)
    circuit.h(qubits)
    for gamma, beta in zip(case.gamma, case.beta, strict=True):
        for u, v, weight in case.edges:
            circuit.rzz(-gamma * weight, u, v)
        circuit.rx(2 * beta, qubits)
    for index, (u, v, _) in enumerate(case.edges):
        circuit.append(SaveExpectationValue(Pauli("ZZ"), label=str(index)), [u, v])

    # Fusion and truncation are off for the reasons given in `reference.aer`.
    simulator = AerSimulator(
        method="statevector",
        precision="double",
        fusion_enable=False,
        enable_truncation=False,
        max_parallel_threads=thread_bound() or 0,
    )
    result = simulator.run(circuit, shots=1).result()
    if not result.success:
        raise NotImplementedError(f"Aer could not run the circuit: {result.status}")
    weights, correlations = [weight for *_, weight in case.edges], result.data(0)
    gain = -math.fsum(w * correlations[str(index)] for index, w in enumerate(weights)) / 2
    roundings = circuit.size() + 2 ** (case.qubits / 2)
    return gain, math.ulp(1.0) * roundings * math.fsum(map(abs, weights)) / 2
