"""Inputs for the property tests, and the paper's operations on strings of 2p + 1 bits."""

import functools
import os
from typing import NamedTuple

from hypothesis import example, given, seed, settings
from hypothesis import strategies as st

from reference import precise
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
    p, q = draw(st.sampled_from(depths_and_qs))
    gamma = draw(st.tuples(*[st.floats(-1.5, 1.5)] * p))
    beta = draw(st.tuples(*[st.floats(-3.2, 3.2)] * p))
    return Case(gamma, beta, q, draw(degrees))


DEPTHS = (3, 2, 1, 4) if DEEP else (3, 2, 1)
DEGREES = st.one_of(st.integers(2, 9), st.integers(10, 10**12))
_FINITE_SHAPES = [(2, 2), (1, 2), (1, 3)] + ([(1, 4), (2, 3), (3, 2)] if DEEP else [])

# Each is a strategy, then cases that always run: the deepest, which are too dear to draw often.
INFINITE = (cases([(p, q) for p in DEPTHS for q in range(2, 8)], st.none()), generic(4, 3))
SK = (cases([(p, 2) for p in DEPTHS], st.none()), generic(3))
FINITE = (cases(_FINITE_SHAPES, DEGREES), generic(3, 2, 4), generic(2, 3, 3))
ANY_DEGREE = (st.one_of(INFINITE[0], FINITE[0]), *INFINITE[1:], *FINITE[1:])


def profiled(test):
    # One seed for all, so that tests draw the same cases and share the cached runs.
    return seed(0)(settings(settings.get_profile(PROFILE))(test))


def for_all(family):
    strategy, *always = family

    def decorate(test):
        for case in always:
            test = example(case=case)(test)
        return profiled(given(case=strategy)(test))

    return decorate


@functools.cache
def run(case):
    """The literal iteration, which imposes no symmetry."""
    gamma, beta, q, degree = case
    return precise.iteration(gamma, beta, q=q, degree=degree, digits=SETTLED_DIGITS)


def assert_same(*values, tolerance=EXACT):
    for value in values[1:]:
        assert abs(value - values[0]) <= tolerance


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
