"""Inputs for the property tests, and the paper's operations on strings of 2p + 1 bits."""

import functools
import math
import os
from typing import NamedTuple

import pytest
from hypothesis import example, given, seed, settings
from hypothesis import strategies as st

from reference import precise
from reference.precise import literal
from reference.settling import context

PROFILE = os.environ.get("HYPOTHESIS_PROFILE") or "quick"
DEEP = PROFILE == "deep"

SETTLED_DIGITS = 26
EXACT = 1e-22  # identities between settled numbers, with room for a sum over all strings
FLOAT = 1e-12  # against a float64 calculation of a few layers
VISIBLE = 1e-6  # a difference that no rounding explains

mp = context(50)


class Case(NamedTuple):
    gamma: tuple
    beta: tuple
    q: int = 2
    degree: int | None = None

    @property
    def p(self):
        return len(self.gamma)


def generic(p, q=2, degree=None):
    """Angles with no symmetry, at which no term vanishes."""
    return Case((0.41, -0.73, 0.58, 0.92)[:p], (0.61, 0.37, -0.29, 1.13)[:p], q, degree)


@st.composite
def cases(draw, depths_and_qs, degrees):
    """Angles at which every layer matters. `edge_cases` has the others.

    They are uniform, since Hypothesis's own floats favour 0 and extremes, where ν vanishes.
    """
    (p, q), random = draw(st.sampled_from(depths_and_qs)), draw(st.randoms(use_true_random=True))

    def angle(least, most):
        return random.choice((1, -1)) * random.uniform(least, most)

    gamma = tuple(angle(0.15, 0.8) for _ in range(p))
    # ν falls as cos(2β)^q, so β keeps near a multiple of π/2, and nearer as q grows.
    beta = tuple(angle(0.2, 0.8) / q**0.5 + random.randint(-2, 2) * math.pi / 2 for _ in range(p))
    return Case(gamma, beta, q, draw(degrees))


def edge_cases(q=2, degree=None):
    angles = [
        ((0.5,), (0.3,)),  # one layer
        ((0.0, 0.6), (0.4, 0.0)),  # a layer with no phase, and one with no mixer
        ((0.4, 1e-300), (math.pi / 4, -math.pi / 2)),  # cos 2β or cos β vanishes
        ((-12.0, 1.5), (0.9, 2.3)),  # H falls to 1e-125 at infinite degree
    ]
    return [Case(gamma, beta, q, degree) for gamma, beta in angles]


class Family(NamedTuple):
    """What is drawn, and what always runs: edge cases, and shapes too dear to draw often."""

    name: str
    strategy: st.SearchStrategy
    always: list


DEPTHS = (3, 2, 4) if DEEP else (3, 2)
DEGREES = st.one_of(st.integers(2, 9), st.integers(10, 10**12))
_FINITE_SHAPES = [(2, 2), (2, 3), (3, 2)] if DEEP else [(2, 2)]
_ONE_LAYER = [generic(1, 3, 2), generic(1, 3, 10**12), *([generic(1, 4, 5)] if DEEP else [])]

INFINITE = Family(
    "infinite",
    cases([(p, q) for p in DEPTHS for q in range(2, 8)], st.none()),
    [generic(4, 3), generic(1, 7), *edge_cases(q=3)],
)
SK = Family("SK", cases([(p, 2) for p in DEPTHS], st.none()), [generic(3), *edge_cases()])
SK_VALUES = Family(
    "deeper SK", cases([(p, 2) for p in range(2, 7 if DEEP else 6)], st.none()), edge_cases()
)
MAXCUT = Family("MaxCut", cases([(2, 2)], DEGREES), [generic(2, 2, 3), *edge_cases(degree=2)])
FINITE = Family(
    "finite",
    cases(_FINITE_SHAPES, DEGREES),
    [generic(3, 2, 4), generic(2, 3, 3), *_ONE_LAYER, *edge_cases(degree=2)],
)
FAMILIES = (INFINITE, SK, SK_VALUES, MAXCUT, FINITE)


def profiled(test):
    # One seed for all, so that tests draw the same cases and share the cached runs.
    return seed(0)(settings(settings.get_profile(PROFILE))(test))


def for_all(*families):
    """Each family is drawn apart, so that it gives the same cases to every statement."""

    def decorate(statement):
        def test(family):
            held = functools.wraps(statement)(lambda case: statement(case))
            for case in family.always:
                held = example(case=case)(held)
            profiled(given(case=family.strategy)(held))()

        return pytest.mark.parametrize("family", families, ids=lambda family: family.name)(test)

    return decorate


@functools.cache
def run(case):
    """The literal iteration, which imposes no symmetry."""
    gamma, beta, q, degree = case
    return precise.iteration(gamma, beta, q=q, degree=degree, digits=SETTLED_DIGITS)


def assert_same(*values, tolerance=EXACT):
    for value in values[1:]:
        assert abs(value - values[0]) <= tolerance


def assert_is_last_g(matrix, case):
    """Entry by entry, for rows of floats in the paper's order."""
    order = literal.indices(case.p)
    for j, row in zip(order, matrix, strict=True):
        for k, entry in zip(order, row, strict=True):
            assert_same(complex(run(case).g[-1][j, k]), entry, tolerance=FLOAT)


def bit(a, j):
    """a_j, for j from −p to p."""
    return a[len(a) // 2] if j == 0 else a[j - 1] if j > 0 else a[j]


def level(a):
    """T(a)."""
    return max((r for r in range(1, len(a) // 2 + 1) if bit(a, r) != bit(a, -r)), default=0)


def prime(a):
    """a′."""
    t = level(a)
    return tuple(-x if n < t or n >= len(a) - t else x for n, x in enumerate(a))


def layer_pairs(p):
    """Every (r, s) with 1 ≤ r < s ≤ p."""
    return [(r, s) for s in range(1, p + 1) for r in range(1, s)]
