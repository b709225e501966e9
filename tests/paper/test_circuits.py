"""The statements that tie the iterations to circuits: light cones, signs J, and MaxCut at q=2."""

import functools
import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from reference import aer, hypergraphs, precise
from tests.paper.cases import (
    FLOAT,
    SK,
    VISIBLE,
    Family,
    assert_same,
    cases,
    edge_cases,
    for_all,
    generic,
    profiled,
    run,
)

# (p, q, degree) with at most 15 qubits
LIGHT_CONES = [(2, 2, 3), (1, 3, 3), (1, 3, 2), (1, 2, 5), (4, 2, 2), (1, 2, 2)]
ON_LIGHT_CONES = Family(
    "light cones",
    st.one_of(cases([(p, q)], st.just(degree)) for p, q, degree in LIGHT_CONES),
    [*(generic(*shape) for shape in LIGHT_CONES), *edge_cases(degree=2)],
)
SMALL_DEGREES = Family(
    "small degrees", cases([(2, 2)], st.integers(2, 6)), [generic(3, 2, 4), *edge_cases(degree=2)]
)


def dual(graph):
    """Edges as bits and vertices as clauses: degree 2, with the girth of the graph."""
    bit = {frozenset(edge): n for n, edge in enumerate(graph.edges)}
    return [[bit[frozenset(edge)] for edge in graph.edges(vertex)] for vertex in graph]


WHOLE = {  # clauses, then the p, q and degree at which their girth is over 2p + 1
    "petersen": (list(hypergraphs.cage("petersen").edges), 1, 2, 3),
    "heawood": (list(hypergraphs.cage("heawood").edges), 2, 2, 3),
    "dual of K33": (dual(nx.complete_bipartite_graph(3, 3)), 1, 3, 2),
    "ring of 8": (list(nx.cycle_graph(8).edges), 3, 2, 2),
}


def signs_for(clauses):
    return st.lists(st.sampled_from([1, -1]), min_size=len(clauses), max_size=len(clauses))


def by_iteration(case):
    return precise.nu(case.gamma, case.beta, q=case.q, degree=case.degree)


@for_all(ON_LIGHT_CONES)
def test_the_iteration_gives_the_circuits_value(case):
    on_aer = aer.nu(case.gamma, case.beta, q=case.q, degree=case.degree)
    assert_same(on_aer, by_iteration(case), tolerance=FLOAT)


@pytest.mark.parametrize(("p", "q", "degree"), LIGHT_CONES[:4])
@profiled
@given(data=st.data())
def test_signs_do_not_matter_on_a_hypertree(p, q, degree, data):
    gamma, beta, *_ = data.draw(st.one_of(st.just(generic(p)), cases([(p, q)], st.none())))
    signs = data.draw(signs_for(hypergraphs.light_cone(p, q=q, degree=degree)))
    signed = aer.nu(gamma, beta, q=q, degree=degree, signs=signs)
    assert_same(signed, aer.nu(gamma, beta, q=q, degree=degree), tolerance=FLOAT)


@pytest.mark.parametrize("name", WHOLE)
@profiled
@given(data=st.data())
def test_a_whole_graph_of_large_girth_gives_nu_for_any_signs(name, data):
    clauses, p, q, degree = WHOLE[name]
    case = data.draw(st.one_of(st.just(generic(p, q, degree)), cases([(p, q)], st.just(degree))))
    signs = data.draw(signs_for(clauses))
    value, _ = aer.whole_graph(case.gamma, case.beta, clauses=clauses, signs=signs)
    assert_same(value, by_iteration(case), tolerance=FLOAT)


def test_a_girth_of_2p_plus_1_is_too_small():
    case, clauses = generic(2, 2, 3), WHOLE["petersen"][0]
    cut, _ = aer.whole_graph(case.gamma, case.beta, clauses=clauses)
    agreeing, _ = aer.whole_graph(case.gamma, case.beta, clauses=clauses, signs=[1] * 15)
    assert abs(cut - by_iteration(case)) > VISIBLE
    assert abs(cut - agreeing) > VISIBLE


def maxcut_ingredients(case):
    """The strings, f and Γ of the paper's MaxCut section, built anew from matrix exponentials."""
    a = np.array(list(itertools.product((1, -1), repeat=2 * case.p + 1)))
    state, x = (1 - a) // 2, np.array([[0, 1], [1, 0]])
    angles = [*case.beta, *(-angle for angle in reversed(case.beta))]
    links = [expm(1j * angle * x)[state[:, n], state[:, n + 1]] for n, angle in enumerate(angles)]
    big_gamma = np.array([*case.gamma, 0, *(-angle for angle in reversed(case.gamma))])
    return a, functools.reduce(np.multiply, links) / 2, big_gamma


@for_all(SMALL_DEGREES)
def test_xorsat_at_q_2_is_maxcut_at_finite_degree(case):
    (a, f, big_gamma), d = maxcut_ingredients(case), case.degree - 1
    angle, h = (a * big_gamma) @ a.T / np.sqrt(d), 1
    for _ in range(case.p):
        h = (np.cos(angle) @ (f * h)) ** d
    root = a[:, case.p] * f * h
    maxcut = 0.5j * np.sqrt(d) * root @ np.sin(angle) @ root
    assert_same(maxcut, by_iteration(case), tolerance=FLOAT)


@for_all(SK)
def test_xorsat_at_q_2_is_maxcut_at_infinite_degree(case):
    a, f, big_gamma = maxcut_ingredients(case)
    g = (a.T * f) @ a
    for _ in range(case.p):
        h = np.exp(-np.einsum("jk,aj,ak->a", g, a * big_gamma, a * big_gamma) / 2)
        g = (a.T * f * h) @ a
    assert_same(0.5j * big_gamma @ g[case.p] ** 2, complex(run(case).nu), tolerance=FLOAT)
