"""The values of other problems are right. Nothing here runs the audit."""

import math

import pytest

from tests.generated import other_values
from tests.generated.other_problems import KINDS, draw_other_problems, max_cut

ARITHMETIC = 1e-12  # of sums over at most 2^16 amplitudes


@pytest.mark.parametrize("degree", [3, 5])
def test_two_colours_are_max_cut(degree):
    fraction, [gamma], [beta] = max_cut(degree, 1)
    assert other_values.k_cut(2, degree, gamma, beta) == pytest.approx(fraction, abs=ARITHMETIC)
    assert other_values.best_k_cut(2, degree)[0] == pytest.approx(fraction, abs=ARITHMETIC)


@pytest.mark.parametrize("k", [3, 5])
def test_with_no_phase_the_colours_stay_random(k):
    assert other_values.k_cut(k, 4, 0, 0.3) == pytest.approx(1 - 1 / k, abs=ARITHMETIC)


def test_no_field_is_max_cut():
    fraction, gamma, beta = max_cut(3, 2)
    assert other_values.in_field(3, gamma, beta, field=0) == pytest.approx(fraction, abs=ARITHMETIC)


def test_a_field_gives_the_closed_form_at_depth_one():
    """The mixer turns ZZ into ZY + YZ and YY, whose means are products over the neighbours."""
    gamma, beta, field, degree = 0.6, 0.3, 0.4, 4
    turn, others = 2 * gamma * field, math.cos(gamma) ** (degree - 1)
    zz = -math.sin(4 * beta) * math.sin(gamma) * math.cos(turn) * others
    zz += (math.sin(2 * beta) * math.sin(turn) * others) ** 2
    found = other_values.in_field(degree, [gamma], [beta], field=field)
    assert found == pytest.approx((1 - zz) / 2, abs=ARITHMETIC)


@pytest.mark.parametrize(
    ("name", "girth"),
    [("cube", 4), ("Franklin", 4), ("Petersen", 5), ("Heawood", 6), ("Möbius-Kantor", 6)],
)
def test_a_graph_agrees_with_the_tree_until_it_sees_a_cycle(name, girth):
    for p in 1, 2, 3:
        fraction, gamma, beta = max_cut(3, p)
        found = other_values.on_graph(other_values.CUBIC_GRAPHS[name], gamma, beta)
        assert (abs(found - fraction) < ARITHMETIC) == (girth >= 2 * p + 2)


def test_each_kind_of_table_prints_rows_of_its_own_problem(tmp_path):
    for document in draw_other_problems(len(KINDS), seed=0):
        text = document.save(tmp_path).read_text(encoding="utf-8")
        assert document.foreign
        assert all(value in text for value in document.foreign)
