"""The lemmas on f and H, on the literal iterations, at finite and infinite degree and any q."""

from collections import Counter

import pytest

from reference.precise import literal
from tests.paper.cases import (
    FINITE,
    INFINITE,
    MAXCUT,
    assert_same,
    for_all,
    level,
    mp,
    prime,
    run,
)


@pytest.mark.parametrize(
    ("a", "t", "primed"),
    [
        ((1, 1, 1, 1, -1, 1, 1), 3, (-1, -1, -1, 1, 1, -1, -1)),
        ((1, 1, 1, 1, 1, -1, 1), 2, (-1, -1, 1, 1, 1, 1, -1)),
        ((1, 1, 1, 1, 1, 1, -1), 1, (-1, 1, 1, 1, 1, 1, 1)),
        ((1, 1, 1, 1, 1, 1, 1), 0, (1, 1, 1, 1, 1, 1, 1)),
    ],
)
def test_level_and_prime_match_the_papers_table(a, t, primed):
    assert (level(a), prime(a)) == (t, primed)


@pytest.mark.parametrize("p", [1, 2, 3, 4, 5])
def test_sizes_of_the_levels(p):
    sizes = Counter(map(level, literal.strings(p)))
    assert sizes == {0: 2 ** (p + 1)} | {t: 2 ** (p + t) for t in range(1, p + 1)}


@for_all(INFINITE, FINITE)
def test_prime_negates_f(case):
    f = run(case).f
    for a in filter(level, f):
        assert_same(f[prime(a)], -f[a])


@for_all(INFINITE, FINITE)
def test_reversal_conjugates_f(case):
    f = run(case).f
    for a in f:
        assert_same(f[a[::-1]], f[a].conjugate())


@for_all(INFINITE, FINITE)
def test_f_sums_to_one(case):
    f = run(case).f
    assert_same(1, mp.fsum(f.values()), mp.fsum(f[a] for a in f if level(a) == 0))


@for_all(INFINITE, FINITE)
def test_h_is_one_on_symmetric_strings_and_unchanged_by_prime(case):
    for h in run(case).h:
        for a in h:
            assert_same(h[a], h[prime(a)] if level(a) else 1)


@for_all(INFINITE, FINITE)
def test_f_times_h_sums_to_one(case):
    f = run(case).f
    for h in run(case).h:
        assert_same(1, mp.fsum(f[a] * h[a] for a in f))


@for_all(INFINITE, FINITE)
def test_reversal_conjugates_h(case):
    for h in run(case).h:
        for a in h:
            assert_same(h[a[::-1]], h[a].conjugate())


@for_all(INFINITE, FINITE)
def test_f_and_h_are_even(case):
    for function in run(case).f, *run(case).h:
        for a in function:
            assert_same(function[tuple(-x for x in a)], function[a])


@for_all(INFINITE, FINITE)
def test_h_ignores_the_central_bit(case):
    for h in run(case).h:
        for a in h:
            assert_same(h[(*a[: case.p], 1, *a[case.p + 1 :])], h[a])


@for_all(INFINITE, FINITE)
def test_nu_is_real(case):
    assert_same(0, run(case).nu.imag)


def next_h(case, h, edge, *, keep=lambda a, b: True):
    """(Σ_b f(b) H(b) edge(Γ·ab/√D))^D, at enough digits for the power."""
    f, d = run(case).f, case.degree - 1
    big = literal.big_gamma(mp, case.gamma)
    edges = {c: edge(mp.fdot(big, c) / mp.sqrt(d)) for c in f}
    return {
        a: mp.fsum(edges[literal.times(a, b)] * f[b] * h[b] for b in f if keep(a, b)) ** d
        for a in f
    }


@for_all(MAXCUT)
def test_the_exponential_and_the_cosine_give_one_h(case):
    h = run(case).h
    for m in range(1, case.p + 1):
        for a, value in next_h(case, h[m - 1], lambda x: mp.expj(-x)).items():
            assert_same(value, h[m][a])


@for_all(MAXCUT)
def test_h_needs_only_strings_of_no_higher_level(case):
    h = run(case).h
    for m in range(1, case.p + 1):
        restricted = next_h(case, h[m - 1], mp.cos, keep=lambda a, b: level(b) <= level(a))
        for a, value in restricted.items():
            assert_same(value, h[m][a])


@for_all(FINITE)
def test_h_and_nu_tend_to_their_infinite_degree_forms(case):
    # The gap is O(1/D), so at this degree it lies below the tolerance.
    large, limit = run(case._replace(degree=10**30)), run(case._replace(degree=None))
    assert_same(large.nu, limit.nu)
    for h_large, h_limit in zip(large.h, limit.h, strict=True):
        for a in h_limit:
            assert_same(h_large[a], h_limit[a])
