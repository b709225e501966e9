"""`--for`, bound in each real library just as its `circuit` says."""

import networkx as nx
import numpy as np
import pytest

from reference.hypergraphs import cage, light_cone

HEAWOOD_CUT = 0.75590646  # at p=2; arXiv:2503.12789 prints 0.7559, and its data 0.7559064585
SIMULATION = 1e-9


def qiskit_parities(parameters, p, clauses, qubits):
    from qiskit.circuit.library import qaoa_ansatz
    from qiskit.quantum_info import SparsePauliOp, Statevector

    terms = [("Z" * len(clause), clause, 1) for clause in clauses]
    cost = SparsePauliOp.from_sparse_list(terms, qubits)
    state = Statevector(qaoa_ansatz(cost, reps=p).assign_parameters(parameters))
    return [state.expectation_value(term).real for term in cost]


def pennylane_parities(parameters, p, clauses, qubits):
    import pennylane as qml

    products = [qml.prod(*map(qml.Z, clause)) for clause in clauses]
    if len(clauses[0]) == 2:
        cost, mixer = qml.qaoa.maxcut(nx.Graph(clauses))
    else:
        terms = products + [qml.Identity(0)] * len(clauses)
        cost = qml.Hamiltonian([0.5] * len(clauses) + [-0.5] * len(clauses), terms)
        mixer = qml.qaoa.x_mixer(range(qubits))

    @qml.qnode(qml.device("default.qubit", wires=qubits))
    def circuit():
        for wire in range(qubits):
            qml.Hadamard(wire)
        for i in range(p):
            qml.qaoa.cost_layer(parameters[0][i], cost)
            qml.qaoa.mixer_layer(parameters[1][i], mixer)
        return [qml.expval(product) for product in products]

    return circuit()


def cirq_parities(parameters, p, clauses, qubits):
    import cirq
    import sympy

    line = cirq.LineQubit.range(qubits)
    products = [cirq.PauliString({line[bit]: cirq.Z for bit in clause}) for clause in clauses]
    circuit = cirq.Circuit(cirq.H.on_each(line))
    for i in range(p):
        gamma, beta = sympy.symbols(f"gamma_{i} beta_{i}")
        if len(clauses[0]) == 2:
            circuit.append(cirq.ZZ(line[u], line[v]) ** gamma for u, v in clauses)
        else:
            circuit.append(cirq.PauliStringPhasor(each, exponent_neg=gamma) for each in products)
        circuit.append(cirq.X(qubit) ** beta for qubit in line)
    bound = cirq.resolve_parameters(circuit, parameters)
    return np.real(cirq.Simulator(dtype=np.complex128).simulate_expectation_values(bound, products))


libraries = pytest.mark.parametrize(
    ("library", "parities"),
    [
        ("qiskit", qiskit_parities),
        pytest.param("pennylane", pennylane_parities, marks=pytest.mark.libraries),
        pytest.param("cirq", cirq_parities, marks=pytest.mark.libraries),
    ],
)


@libraries
def test_the_heawood_graph_is_cut_as_promised(cli, library, parities):
    answer = cli("angles", "--p", 2, "--degree", 3, "--for", library, "--json").json
    cut = (1 - np.mean(parities(answer["parameters"], 2, list(cage("heawood").edges), 14))) / 2
    assert round(cut, 8) == HEAWOOD_CUT
    assert cut == pytest.approx(answer["fraction"], abs=SIMULATION)


@libraries
def test_an_odd_q_has_the_right_sign(cli, library, parities):
    """A clause is satisfied where its product is −1, as an edge is cut."""
    answer = cli("angles", "--p", 1, "--q", 3, "--degree", 2, "--for", library, "--json").json
    central, *_ = parities(answer["parameters"], 1, light_cone(1, q=3, degree=2), 9)
    assert (1 - central) / 2 == pytest.approx(answer["fraction"], abs=SIMULATION)
