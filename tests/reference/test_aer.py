import networkx as nx
import pytest
import qiskit_aer

from reference import aer, hypergraphs, precise, resources
from tests.reference.samples import angles


@pytest.mark.parametrize(("p", "q", "degree"), [(1, 2, 2), (3, 2, 3), (2, 3, 4), (2, 5, 2)])
def test_the_light_cone_is_a_regular_hypertree(p, q, degree):
    clauses = hypergraphs.light_cone(p, q=q, degree=degree)
    incidence = nx.Graph((clause, bit) for clause in clauses for bit in clause)
    distance = nx.shortest_path_length(incidence, clauses[0])
    bits = range(hypergraphs.light_cone_qubits(p, q=q, degree=degree))
    assert nx.is_tree(incidence)
    assert set(incidence) == {*clauses, *bits}
    assert {len(clause) for clause in clauses} == {q}
    for bit in bits:
        assert incidence.degree(bit) == (1 if distance[bit] == 2 * p + 1 else degree)


@pytest.mark.parametrize(
    ("name", "vertices", "girth"), [("petersen", 10, 5), ("heawood", 14, 6), ("mcgee", 24, 7)]
)
def test_the_cages(name, vertices, girth):
    graph = hypergraphs.cage(name)
    assert (len(graph), nx.girth(graph)) == (vertices, girth)
    assert {degree for _, degree in graph.degree} == {3}


@pytest.mark.parametrize(
    ("name", "p"),
    [("petersen", 1), ("heawood", 2), pytest.param("mcgee", 2, marks=pytest.mark.slow)],
)
def test_a_cage_gives_the_value_of_the_tree(name, p):
    gamma, beta = angles(p)
    value, error = aer.whole_graph(gamma, beta, clauses=hypergraphs.cage(name).edges)
    assert abs(value - precise.nu(gamma, beta, degree=3)) <= error < 1e-11


@pytest.mark.parametrize(
    ("clauses", "signs", "cause"),
    [
        ([], None, "same size"),
        ([(0, 1), (1, 2)], None, "same degree"),
        ([(0, 1, 2), (0, 1), (2,)], None, "same size"),
        ([(0, 0), (1, 1)], None, "twice"),
        ([(0, 1)], None, "degree must be"),
        ([(0, 1), (1, 2), (2, 0)], [1, 1], "each of the 3 clauses"),
        ([(0, 1), (1, 2), (2, 0)], [1, 0, 1], "signs must be"),
    ],
)
def test_a_malformed_instance_is_refused(clauses, signs, cause):
    with pytest.raises(ValueError, match=cause):
        aer.whole_graph([0.1], [0.2], clauses=clauses, signs=signs)


@pytest.mark.parametrize("vertices", [60, 5000])
def test_a_graph_too_large_is_refused(vertices):
    with pytest.raises(NotImplementedError, match=f"{vertices} qubits"):
        aer.whole_graph([0.1], [0.2], clauses=nx.cycle_graph(vertices).edges)


@pytest.fixture
def simulator_options(monkeypatch):
    """Records the options given to Aer, and overrides them with any put in the second dict."""
    real, seen, forced = qiskit_aer.AerSimulator, {}, {}

    def simulator(**options):
        seen.update(options)
        return real(**options | forced)

    monkeypatch.setattr(qiskit_aer, "AerSimulator", simulator)
    return seen, forced


def test_the_thread_bound_reaches_aer(simulator_options):
    seen, _ = simulator_options
    with resources.limits(threads=1):
        aer.nu([0.1], [0.2], degree=3)
    assert seen["max_parallel_threads"] == 1


def test_aer_keeps_to_a_cpu_quota(simulator_options, monkeypatch):
    seen, _ = simulator_options
    monkeypatch.setattr("reference.machine.cores", lambda: 1)
    aer.nu([0.1], [0.2], degree=3)
    assert seen["max_parallel_threads"] == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"fusion_enable": True, "fusion_threshold": 1}, "fused"), ({"precision": "single"}, "norm")],
)
def test_a_simulator_that_ignores_its_options_is_caught(simulator_options, options, cause):
    _, forced = simulator_options
    forced.update(options)
    with pytest.raises(RuntimeError, match=cause):
        aer.nu(*angles(2), degree=3)
