"""Explicit instances for the state-vector reference: light cones, and whole graphs."""

import itertools
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import networkx as nx

    Graph = nx.Graph[int]

Clause = tuple[int, ...]


def light_cone_qubits(p: int, *, q: int, degree: int) -> int:
    """
    >>> light_cone_qubits(2, q=2, degree=3)
    14
    """
    return q * sum(int(((q - 1) * (degree - 1)) ** k) for k in range(p + 1))


def light_cone(p: int, *, q: int, degree: int) -> list[Clause]:
    """The clauses of the hypertree that depth p sees, the central clause first.

    >>> light_cone(1, q=2, degree=2)
    [(0, 1), (0, 2), (1, 3)]
    """
    import networkx as nx

    # Bits count up from 0 and clauses down from −1 in one incidence graph.
    incidence: Graph = nx.Graph()
    new_bits, new_clauses = itertools.count(), itertools.count(-1, -1)

    def add_clause(parents: list[int]) -> list[int]:
        children = list(itertools.islice(new_bits, q - len(parents)))
        nx.add_star(incidence, [next(new_clauses), *parents, *children])
        return children

    leaves = add_clause([])
    for _ in range(p):
        leaves = [bit for leaf in leaves for _ in range(degree - 1) for bit in add_clause([leaf])]
    return [tuple(incidence[node]) for node in incidence if node < 0]


def cage(name: str) -> "Graph":
    """A smallest 3-regular graph of its girth: petersen (5), heawood (6) or mcgee (7)."""
    import networkx as nx

    match name:
        case "petersen":
            return nx.Graph(nx.petersen_graph().edges)
        case "heawood":
            return nx.Graph(nx.heawood_graph().edges)
        case "mcgee":
            return nx.Graph(nx.LCF_graph(24, [12, 7, -7], 8).edges)
    raise ValueError(f"{name!r} is not petersen, heawood or mcgee")
