"""The properties of G^(m), on the literal iteration, and production's G against it."""

import itertools

import networkx as nx

import iterations
from harness.verification.checks.g_statements import PLACEMENT, SYMMETRIES
from reference import precise
from reference.precise import literal
from tests.paper.cases import (
    INFINITE,
    VISIBLE,
    assert_is_last_g,
    assert_same,
    bit,
    for_all,
    generic,
    layer_pairs,
    level,
    mp,
    prime,
    run,
)


def assert_holds(same, g, other_g):
    other = other_g[same.other] if same.other else 1
    assert_same(g[same.entry], other.conjugate() if same.conjugate else other)


@for_all(INFINITE)
def test_every_g_keeps_each_symmetry(case):
    for statement, g in itertools.product(SYMMETRIES, run(case).g):
        for same in statement.equalities(case.p):
            assert_holds(same, g, g)


@for_all(INFINITE)
def test_a_column_is_the_central_one_of_the_layers_before_it(case):
    for same in PLACEMENT.equalities(case.p):
        shorter = case._replace(gamma=case.gamma[: same.layers], beta=case.beta[: same.layers])
        assert_holds(same, run(case).g[-1], run(shorter).g[-1])


def test_the_statements_speak_of_every_entry():
    p, order = 4, literal.indices(4)
    ties = nx.Graph(
        (same.entry, same.other or "one") for each in SYMMETRIES for same in each.equalities(p)
    )
    assert set(ties) == {"one", *itertools.product(order, order)}
    # What the symmetries leave free: G_rs for r < s, and G_r0.
    assert nx.number_connected_components(ties) == 1 + len(layer_pairs(p)) + p
    assert {same.entry for same in PLACEMENT.equalities(p)} == set(layer_pairs(p))


def step(case, g):
    return literal.g_from_h(mp, run(case).f, literal.h_from_g(mp, g, case.gamma, q=case.q))


def disturbed(g, pairs):
    """G with each G_rs moved, and its seven images with it. s = 0 stands for the central cross."""
    g = dict(g)
    for r, s in pairs:
        shift = mp.mpc(0.1 * r, 0.2 + 0.05 * s)
        for j, k in {(r, s), (r, -s), (s, r), (-s, r)}:
            g[j, k] += shift
            g[-j, -k] += shift.conjugate()
    return g


@for_all(INFINITE)
def test_a_column_depends_on_earlier_columns_only(case):
    g = run(case).g
    for m in {1, case.p}:
        for s in range(2, case.p + 1):
            later = [pair for pair in layer_pairs(case.p) if pair[1] >= s]
            following = step(case, disturbed(g[m - 1], [*later, (1, 0)]))
            for r in range(1, s):
                assert_same(following[r, s], g[m][r, s])


@for_all(INFINITE)
def test_nothing_depends_on_the_central_cross(case):
    g = run(case).g
    following = step(case, disturbed(g[-2], [(r, 0) for r in range(1, case.p + 1)]))
    for entry in following:
        assert_same(following[entry], g[-1][entry])


def test_a_column_does_depend_on_the_column_before():
    case = generic(3)
    g = run(case).g
    assert abs(step(case, disturbed(g[0], [(1, 2)]))[1, 3] - g[1][1, 3]) > VISIBLE
    assert abs(step(case, disturbed(g[0], [(2, 3)]))[0, 1] - g[1][0, 1]) > VISIBLE


@for_all(INFINITE)
def test_corners_converge_one_layer_a_step(case):
    g, order = run(case).g, literal.indices(case.p)
    for m in range(case.p + 1):
        corner = order[: m + 1] + order[-(m + 1) :]
        for entry in itertools.product(corner, repeat=2):
            assert_same(*(later[entry] for later in g[m:]))


def test_corners_converge_no_sooner():
    case = generic(4, 3)
    g, order = run(case).g, literal.indices(case.p)
    for m in range(case.p):
        assert abs(g[m][1, order[m + 1]] - g[-1][1, order[m + 1]]) > VISIBLE


@for_all(INFINITE)
def test_last_g_is_a_fixed_point(case):
    last = run(case).g[-1]
    for entry, value in step(case, last).items():
        assert_same(value, last[entry])


@for_all(INFINITE)
def test_g_splits_over_primed_pairs(case):
    result = run(case)
    for h, g in zip(result.h, result.g, strict=True):
        for j, k in (0, 1), (1, -case.p), (-1, case.p):
            terms = [
                f * bit(a, j) * bit(a, k)
                if level(a) == 0
                else f * h[a] * (bit(a, j) * bit(a, k) - bit(prime(a), j) * bit(prime(a), k)) / 2
                for a, f in result.f.items()
            ]
            assert_same(mp.fsum(terms), g[j, k])


@for_all(INFINITE)
def test_an_entry_needs_only_levels_between_its_indices(case):
    result = run(case)
    for (r, s), m in itertools.product(layer_pairs(case.p), range(case.p + 1)):
        kept = [a for a in result.f if level(a) == 0 or r <= level(a) < s]
        total = mp.fsum(result.f[a] * result.h[m][a] * bit(a, r) * bit(a, s) for a in kept)
        assert_same(total, result.g[m][r, s])


def simplified_h(case, g, a, *, last_layer):
    gamma = [None, *map(mp.mpf, case.gamma)]
    exponent = sum(gamma[s] ** 2 * (1 - bit(a, s) * bit(a, -s)) for s in range(1, last_layer + 1))
    for r, s in layer_pairs(last_layer):
        if bit(a, s) != bit(a, -s):
            k = g[r, s] ** (case.q - 1)
            field = k * bit(a, r) - k.conjugate() * bit(a, -r)
            exponent += gamma[r] * gamma[s] * field * (bit(a, s) - bit(a, -s))
    return mp.exp(-exponent)


@for_all(INFINITE)
def test_simplified_h_equals_h(case):
    result = run(case)
    for g, h in zip(result.g, result.h[1:], strict=False):
        for a in h:
            assert_same(simplified_h(case, g, a, last_layer=case.p), h[a])


@for_all(INFINITE)
def test_pseudocode_of_the_appendix_gives_nu(case):
    p, f, g = case.p, run(case).f, {}
    for m in range(1, p + 1):
        s = m + 1 if m < p else 0
        terms = {
            a: f[a] * simplified_h(case, g, a, last_layer=level(a)) for a in f if level(a) < m + 1
        }
        for r in range(1, m + 1):
            kept = [a for a in terms if s == 0 or level(a) == 0 or level(a) >= r]
            g[r, s] = mp.fsum(terms[a] * bit(a, r) * bit(a, s) for a in kept)
    powers = [g[r, 0] ** case.q for r in range(1, p + 1)]
    total = mp.fdot(case.gamma, [x - x.conjugate() for x in powers])
    assert_same(mp.j / mp.sqrt(2 * case.q) * total, run(case).nu)


@for_all(INFINITE)
def test_production_g_equals_the_literal_g(case):
    assert_is_last_g(iterations.g_matrix(case.gamma, case.beta, q=case.q), case)


@for_all(INFINITE)
def test_reference_g_equals_the_literal_g(case):
    assert_is_last_g(precise.g_matrix(case.gamma, case.beta, q=case.q), case)
