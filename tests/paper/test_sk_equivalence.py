"""Theorem 1, V_p = ν_p, and the steps of its proof."""

import numpy as np

from harness.verification.checks.g_statements import g_from_sk
from reference import precise, sk
from reference.precise import literal
from tests.paper.cases import FLOAT, SK, SK_VALUES, assert_is_last_g, assert_same, for_all, mp, run


def h_at(h, strings):
    """H on strings of 2p bits, which lack the a_0 that it ignores."""
    return [h[(*a[: len(a) // 2], 1, *a[len(a) // 2 :])] for a in strings.tolist()]


def phi_of_products(case, a, b):
    """The matrix Φ_{ab}, from its definition."""
    starred = sk.star((a[:, None] * b[None]).reshape(-1, 2 * case.p))
    big_gamma = [*case.gamma, *(-x for x in reversed(case.gamma))]
    return (starred @ big_gamma).reshape(len(a), len(b))


@for_all(SK_VALUES)
def test_v_equals_nu(case):
    assert_same(sk.nu(case.gamma, case.beta), precise.nu(case.gamma, case.beta), tolerance=FLOAT)


@for_all(SK)
def test_w_equals_q_times_h_string_by_string(case):
    solution = sk.solve(case.gamma, case.beta)
    h = h_at(run(case).h[-1], sk.star(solution.strings))
    for w_a, q_a, h_a in zip(solution.w_a, solution.q_a, h, strict=True):
        assert_same(w_a, q_a * complex(h_a), tolerance=FLOAT)


@for_all(SK)
def test_g_is_the_second_moment_of_w(case):
    assert_is_last_g(g_from_sk(case.gamma, case.beta), case)


@for_all(SK)
def test_v_is_the_double_sum_over_w(case):
    solution = sk.solve(case.gamma, case.beta)
    phi = phi_of_products(case, solution.strings, solution.strings)
    assert_same(0.5j * solution.w_a @ phi @ solution.w_a, solution.v_p, tolerance=FLOAT)


@for_all(SK)
def test_hat_turns_f_into_q_and_gamma_into_phi(case):
    solution = sk.solve(case.gamma, case.beta)
    row = {tuple(a): n for n, a in enumerate(solution.strings.tolist())}
    phi = phi_of_products(case, solution.strings, solution.strings[:1])[:, 0]
    big_gamma = literal.big_gamma(mp, case.gamma)
    for a, f in run(case).f.items():
        hat = row[literal.times(a[:-1], a[1:])]
        assert_same(complex(f), solution.q_a[hat] / 2, tolerance=FLOAT)
        assert_same(float(mp.fdot(big_gamma, a)) * a[case.p], phi[hat], tolerance=FLOAT)


@for_all(SK)
def test_bar_is_an_involution_that_negates_q(case):
    solution = sk.solve(case.gamma, case.beta)
    q_of = dict(zip(map(tuple, solution.strings), solution.q_a, strict=True))
    unpaired = solution.strings[sk.level(solution.strings) > 0]
    assert np.array_equal(sk.bar(sk.bar(unpaired)), unpaired)
    for a, barred in zip(unpaired, sk.bar(unpaired), strict=True):
        assert_same(q_of[tuple(barred)], -q_of[tuple(a)], tolerance=FLOAT)


@for_all(SK)
def test_h_is_one_on_symmetric_starred_strings_and_unchanged_by_bar(case):
    a = sk.strings(case.p)
    for h in run(case).h:
        plain, barred = h_at(h, sk.star(a)), h_at(h, sk.star(sk.bar(a)))
        for t, h_a, h_barred in zip(sk.level(a), plain, barred, strict=True):
            assert_same(h_a, h_barred if t else 1)


@for_all(SK)
def test_r_follows_its_iteration_to_a_fixed_point(case):
    solution = sk.solve(case.gamma, case.beta)
    a, q_a = solution.strings, solution.q_a
    r = [q_a * np.array(h_at(h, sk.star(a)), dtype=complex) for h in run(case).h]
    phi_squared = phi_of_products(case, a, a) ** 2
    for before, after in zip(r, [*r[1:], r[-1]], strict=True):
        assert np.abs(q_a * np.exp(-phi_squared @ before / 2) - after).max() <= FLOAT


@for_all(SK)
def test_delta_is_triangular_in_the_level(case):
    a = sk.strings(case.p)
    b = a[sk.level(a) > 0]
    delta = (phi_of_products(case, sk.bar(b), a) ** 2 - phi_of_products(case, b, a) ** 2) / 2
    assert np.abs(delta[sk.level(b)[:, None] >= sk.level(a)]).max() <= FLOAT
