"""A Qiskit objective as a graph kernel.

qaoa-audit verify --kernel docs/examples/qiskit_kernel.py:energy --takes graph \\
    --convention pauli --quantity zz
"""

from qiskit.circuit.library import qaoa_ansatz
from qiskit.quantum_info import SparsePauliOp, Statevector


def energy(gamma, beta, *, edges):
    qubits = 1 + max(max(u, v) for u, v, _ in edges)
    cost = SparsePauliOp.from_sparse_list([("ZZ", [u, v], w) for u, v, w in edges], qubits)
    circuit = qaoa_ansatz(cost, reps=len(gamma)).assign_parameters([*beta, *gamma])
    return Statevector(circuit).expectation_value(cost)
