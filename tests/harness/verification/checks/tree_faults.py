"""Kernels of a tree whose value is wrong."""

import itertools
import math
import random
from functools import partial

import numpy as np

import iterations
from tests.harness.verification.checks import plain_kernel
from tests.harness.verification.checks.fault import Fault

SLIPS = {
    "exponent q in H": "G^q for G^(q−1) in the exponent of H",
    "exponent q-1 in nu": "G^(q−1) for G^q in the last line",
    "covariance not conjugated": "G_{−r,s} is taken as G_{r,s}",
    "mixer not conjugated": "the bra's mixer is the ket's",
    "half missing from f": "f is not normalised",
    "damping halved": "exp(−γ²) for exp(−2γ²)",
    "last layer ignored": "the loop ends a layer early",
    "stale last beta": "the last mixer reuses the β before it",
    "seven fields kept": "a short buffer; infinite degree, from p=9",
    "ninth level not coupled": "a short loop; finite degree, from p=9",
    "power unrolled to three": "only at q ≥ 5",
    "constant mistyped at q=6": "√(2/q) to five digits; infinite degree, one q",
    "degree for D in the power": "M^(D+1) for M^D",
    "root of the degree": "γ/√(D+1) for γ/√D",
    "paths get two children": "only at degree 2",
    "degree in 16 bits": "only over degree 65536",
    "limit taken early": "ν(∞) over degree 1e7",
    "small-angle sine": "sin x = x over degree 1000",
    "power without log1p": "rounding is raised to the power D",
    "single precision": "f is stored as complex64",
    "light strings pruned": "terms under 1e-9 are dropped",
    "cosine from a square root": "only for β past π/2",
    "beta reduced mod pi/2": "only at odd q",
    "gamma reduced mod 2pi": "only for γ past 2π",
    "sign of gamma lost": "only for negative γ",
    "tiny gamma flushed": "only for γ under 1e-6",
    "exponent clipped": "a guard against overflow; only at large γ",
    "layer dropped at zero gamma": "its mixer is lost too",
    "layer dropped at zero beta": "its phase is lost too",
}


def noisy():
    noise = random.Random(0)
    return lambda *angles, **graph: plain_kernel.nu(*angles, **graph) * noise.gauss(1, 1e-9)


def cached_by(key):
    known = {}

    def nu(gamma, beta, *, q, degree):
        name = key((*gamma, *beta), q, degree)
        if name not in known:
            known[name] = plain_kernel.nu(gamma, beta, q=q, degree=degree)
        return known[name]

    return nu


def reversing_in_place(gamma, beta, **graph):
    value = plain_kernel.nu(gamma, beta, **graph)
    gamma.reverse()
    return value


def first_phase_lost_where(wrong):
    """Our kernel, since the plain one stops at p=9."""

    def nu(gamma, beta, *, q, degree):
        gamma = [0.0, *gamma[1:]] if wrong(len(gamma), degree) else gamma
        return iterations.nu(gamma, beta, q=q, degree=degree)

    return nu


def wrong_where(condition, change=lambda value: value * (1 + 1e-6)):
    """`condition` sees the arguments and the right value."""

    def nu(gamma, beta, *, q, degree):
        value = plain_kernel.nu(gamma, beta, q=q, degree=degree)
        is_wrong = condition(gamma=gamma, beta=beta, p=len(gamma), q=q, degree=degree, value=value)
        return change(value) if is_wrong else value

    return lambda: nu


def reading(misread):
    return lambda: lambda gamma, beta, **tree: plain_kernel.nu(*misread(gamma, beta), **tree)


def near_the_best(p, q, degree, value, **_):
    best = {2: 0.4075, 3: 0.4726, 4: 0.5157, 5: 0.5476}  # Table 1 of arXiv:2110.14206
    return (q, degree) == (2, None) and value > best.get(p, 1) - 1e-3


def twelve_working_layers(gamma, beta, **tree):
    """It merges layers where it can, so a shallow circuit cut into many comes out right."""
    working = sum(g != 0 and not is_multiple(b, math.pi) for g, b in zip(gamma, beta, strict=True))
    return iterations.nu([0.0, *gamma[1:]] if working > 12 else gamma, beta, **tree)


def is_ramp(angles):
    steps = np.diff(angles)
    return len(steps) > 1 and steps[0] != 0 and np.allclose(steps, steps[0], rtol=0, atol=1e-12)


def without_idle_ends(gamma, beta):
    """A last β of zero idles its own layer only."""
    return (gamma[:-2], beta[:-2]) if len(beta) > 4 and not beta[-1] and beta[-2] else (gamma, beta)


def capped_at_two_over_pi(gamma, beta, **tree):
    return min(iterations.nu(gamma, beta, **tree), 2 / math.pi)


def is_multiple(angle, of):
    return abs(math.remainder(angle, of)) < 1e-12


def merging_equal_layers(gamma, beta):
    return zip(
        *(layer for layer, _ in itertools.groupby(zip(gamma, beta, strict=True))), strict=True
    )


def mixers_by_gamma(gamma, beta):
    return gamma, [beta[list(gamma).index(g)] if g else b for g, b in zip(gamma, beta, strict=True)]


def in_buffer_like(model, values):
    buffer = np.zeros_like(model)
    buffer[:] = values
    return buffer


def as_if_contiguous(gamma, beta):
    if isinstance(gamma, np.ndarray):
        gamma = np.lib.stride_tricks.as_strided(gamma, strides=(gamma.itemsize,))
    return gamma, beta


def scaling_arrays_in_place(gamma, beta, **tree):
    value, angles = plain_kernel.nu(gamma, beta, **tree), np.asarray(gamma, float)
    angles *= 2
    return value


def remembering(keep, same):
    last = []

    def nu(gamma, beta, **tree):
        if not (last and same(last[0], gamma) and same(last[1], beta) and last[2] == tree):
            last[:] = keep(gamma), keep(beta), tree, plain_kernel.nu(gamma, beta, **tree)
        return last[3]

    return nu


def clearing_the_last_input():
    kept = []

    def nu(gamma, beta, **tree):
        value = plain_kernel.nu(gamma, beta, **tree)
        if kept and kept[0] is not gamma:
            kept[0][0] = 0
        kept[:] = [gamma]
        return value

    return nu


def giving_up(error, *, after, from_p=1, cached=False):
    calls, known = itertools.count(), {}

    def nu(gamma, beta, *, q, degree):
        key = (*gamma, *beta, q, degree)
        if not (cached and key in known):
            if len(gamma) >= from_p and next(calls) >= after:
                raise error
            known[key] = plain_kernel.nu(gamma, beta, q=q, degree=degree)
        return known[key]

    return nu


GOOD_ANGLES = {
    "wrong near the optimum": ("within 1e-3 of the best ν", wrong_where(near_the_best)),
    "high values clipped": ("at 0.6", wrong_where(lambda value, **_: value > 0.6, lambda _: 0.6)),
    "best cubic cuts flattered": (
        "degree 3, over the fraction 0.86",
        wrong_where(lambda q, degree, value, **_: (q, degree) == (2, 3) and value > 0.509),
    ),
}
DEGREES = {
    "degrees 21 to 29": (
        "from p=2",
        wrong_where(lambda p, degree, **_: p > 1 and degree in range(21, 30)),
    ),
    "degree 37": ("MaxCut only", wrong_where(lambda q, degree, **_: (q, degree) == (2, 37))),
    "degree 20 at depth": ("from p=5", wrong_where(lambda p, degree, **_: p > 4 and degree == 20)),
    "q=5 at degree 13": (
        "one entry of a table",
        wrong_where(lambda q, degree, **_: (q, degree) == (5, 13)),
    ),
    "degrees 300 to 400": (
        "between two methods",
        wrong_where(lambda degree, **_: degree in range(300, 401)),
    ),
}
SPECIAL_ANGLES = {
    "tangents overflow": (
        "NaN with seven β at π/2",
        wrong_where(
            lambda beta, **_: sum(is_multiple(b - math.pi / 2, math.pi) for b in beta) > 6,
            lambda _: math.nan,
        ),
    ),
    "short cut at π/4": (
        "a β of π/4, from p=5",
        wrong_where(lambda p, beta, **_: p > 4 and math.pi / 4 in beta),
    ),
    "series for small steps": (
        "every γ under 0.01, from p=4",
        wrong_where(lambda p, gamma, **_: p > 3 and 0 < max(map(abs, gamma)) < 0.01),
    ),
    "idle end cut too far": ("a last β of zero, from p=5", reading(without_idle_ends)),
    "vanishing cosine": (
        "2γ/√D of π/2, from p=4",
        wrong_where(
            lambda p, gamma, degree, **_: p > 3 and degree == 3 and math.pi / 4 * 2**0.5 in gamma
        ),
    ),
}
REPEATED_ANGLES = {
    "equal layers merged": ("neighbours with one γ and one β", reading(merging_equal_layers)),
    "layer found by its γ": ("list.index, with a γ that recurs", reading(mixers_by_gamma)),
    "short cut for ramps": (
        "evenly spaced γ and β",
        wrong_where(lambda gamma, beta, **_: is_ramp(gamma) and is_ramp(beta)),
    ),
    "two layers in turn": (
        "only where they alternate",
        wrong_where(lambda p, gamma, **_: p > 3 and gamma[2:] == gamma[:-2] != gamma[1:-1]),
    ),
    "one table for γ and β": (
        "only where they are equal",
        wrong_where(lambda gamma, beta, **_: list(gamma) == list(beta)),
    ),
}
INPUT_TYPES = {
    "buffer typed like γ": (
        "β is truncated if γ holds integers",
        reading(lambda gamma, beta: (gamma, in_buffer_like(gamma, beta))),
    ),
    "integer halved": (
        "floor division of an integer β",
        reading(lambda gamma, beta: (gamma, [b // 2 * 2 if type(b) is int else b for b in beta])),
    ),
    "integer array scaled": (
        "only an array of integers",
        reading(
            lambda gamma, beta: (
                2 * in_buffer_like(gamma, gamma / 2) if isinstance(gamma, np.ndarray) else gamma,
                beta,
            )
        ),
    ),
    "strides ignored": ("as a raw pointer would", reading(as_if_contiguous)),
    "array scaled in place": ("lists are copied, arrays are not", lambda: scaling_arrays_in_place),
    "last input kept": (
        "compared with itself after the caller refills it",
        partial(remembering, lambda angles: angles, np.array_equal),
    ),
    "last array kept": (
        "the same, with arrays only",
        partial(remembering, np.asarray, np.array_equal),
    ),
    "last input overwritten": ("used as scratch in the next call", clearing_the_last_input),
}
LAPSES = {
    "memory leak": ("MemoryError after 100 calls", partial(giving_up, MemoryError, after=100)),
    "leak at depth": (
        "declines from p=4 after 30 such calls",
        partial(giving_up, NotImplementedError, after=30, from_p=4),
    ),
    "cache fills the memory": (
        "still answers what it has cached",
        partial(giving_up, MemoryError, after=100, cached=True),
    ),
}


TREE_FAULTS = (
    *(
        Fault(name, what, partial(partial, plain_kernel.nu, slip=name))
        for name, what in SLIPS.items()
    ),
    Fault("noise", "1e-9, relative", noisy),
    Fault(
        "cache ignores q",
        "state kept between calls",
        partial(cached_by, lambda angles, q, degree: (angles, degree)),
    ),
    Fault(
        "cache rounds angles",
        "its key has six decimals",
        partial(cached_by, lambda angles, *graph: (*(round(a, 6) for a in angles), *graph)),
    ),
    Fault("input mutated", "γ is left reversed", lambda: reversing_in_place),
    Fault(
        "twelfth level overwrites the first",
        "finite degree, from p=12",
        partial(first_phase_lost_where, lambda p, degree: degree and p >= 12),
        depth=12,
    ),
    Fault(
        "prefix in 16 layers",
        "infinite degree, from p=17",
        partial(first_phase_lost_where, lambda p, degree: p > 16),
        depth=17,
    ),
    Fault(
        "twelve working layers",
        "finite degree, from p=13, where no layers merge",
        lambda: twelve_working_layers,
        depth=13,
    ),
    Fault("capped at 2/π", "from p=11", lambda: capped_at_two_over_pi, depth=11),
    *(
        Fault(name, *rest)
        for kind in (GOOD_ANGLES, DEGREES, SPECIAL_ANGLES, REPEATED_ANGLES, INPUT_TYPES, LAPSES)
        for name, rest in kind.items()
    ),
)
