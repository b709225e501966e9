"""Wrong kernels. Run as a module, this writes their table to reports/."""

import itertools
import math
import random
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

import iterations
from harness.support.files import replace_file
from harness.support.provenance import provenance
from harness.verification.checks.catalogue import named
from harness.verification.checks.results import CheckStatus
from harness.verification.checks.running import run_check
from harness.verification.checks.verification import DEFAULT_SEED
from harness.verification.kernels.contract import Contract, Takes
from tests.harness.verification.checks import plain_graph_kernel, plain_kernel
from tests.harness.verification.kernels.helpers import running

REPORT = Path(__file__).parents[4] / "reports" / "planted-faults.md"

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


def gradient_without_chain_rule(gamma, beta, *, q, degree):
    value, d_gamma, d_beta = iterations.nu_and_gradient(gamma, beta, q=q, degree=degree)
    return value, np.array(d_gamma) * np.sqrt((degree or 2) - 1), d_beta


def gradient_with_short_tape(gamma, beta, *, q, degree):
    value, d_gamma, d_beta = iterations.nu_and_gradient(gamma, beta, q=q, degree=degree)
    return value, [0 if degree is None and r >= 8 else d for r, d in enumerate(d_gamma)], d_beta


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


@dataclass(frozen=True)
class Fault:
    name: str
    what: str
    make_function: object  # called for each run, since some kernels keep state
    gradient: object = None
    takes: Takes = Takes.ANGLES
    depth: int | None = None

    def is_caught_by(self, name):
        """At the default seed; if the kernel is costly, by the trials of one depth alone."""
        (check,) = named([name], self.takes)
        if self.depth:
            trials = check.trials(DEFAULT_SEED, Contract())
            check = replace(check, draw=lambda *_: (t for t in trials if t.case.p == self.depth))
        # Some faults overflow.
        with running(self.make_function(), takes=self.takes) as kernel, np.errstate(all="ignore"):
            result = run_check(check, replace(kernel, gradient=self.gradient), seed=DEFAULT_SEED)
        return result.status is CheckStatus.FAILED


def graph_kernel_with(slip):
    return partial(plain_graph_kernel.cut, slip=slip)


def graph_cached_by(key):
    known = {}

    def cut(gamma, beta, *, edges):
        name = (*gamma, *beta, key(edges))
        if name not in known:
            known[name] = plain_graph_kernel.cut(gamma, beta, edges=edges)
        return known[name]

    return cut


def sorting_edges_in_place(gamma, beta, *, edges):
    edges.sort()
    return plain_graph_kernel.cut(gamma, beta, edges=edges)


GRAPH_FAULTS = {
    **{
        name: (what, partial(graph_kernel_with, name))
        for name, what in plain_graph_kernel.SLIPS.items()
    },
    "cache ignores the weights": (
        "state kept between calls",
        partial(graph_cached_by, lambda edges: tuple(edge[:2] for edge in edges)),
    ),
    "cache counts the edges": (
        "its key is their number and total weight",
        partial(graph_cached_by, lambda edges: (len(edges), sum(w for *_, w in edges))),
    ),
    "edges sorted in place": ("the caller's list", lambda: sorting_edges_in_place),
}

FAULTS = {
    fault.name: fault
    for fault in (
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
            "gradient lacks 1/√D",
            "finite degree",
            lambda: plain_kernel.nu,
            gradient_without_chain_rule,
        ),
        Fault(
            "gradient tape too short",
            "infinite degree, from p=9",
            lambda: plain_kernel.nu,
            gradient_with_short_tape,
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
        *(Fault(name, *rest, takes=Takes.GRAPH) for name, rest in GRAPH_FAULTS.items()),
    )
}


# Each fault once, under a check that is meant for its kind. Most fail other checks too.
CAUGHT_BY = {
    "closed-form": [
        "exponent q-1 in nu", "constant mistyped at q=6", "degree for D in the power",
        "degree in 16 bits", "limit taken early", "memory leak", "cache fills the memory",
    ],
    "sk": [
        "exponent q in H", "covariance not conjugated", "mixer not conjugated",
        "last layer ignored", "single precision", "noise", "input mutated",
    ],
    "mpmath": ["power unrolled to three", "small-angle sine"],
    "aer": ["paths get two children"],
    "enclosure": ["seven fields kept", "light strings pruned"],
    "extended": ["ninth level not coupled", "twelfth level overwrites the first"],
    "every-degree": [*DEGREES],
    "optimal-angles": [*GOOD_ANGLES, "capped at 2/π"],
    "repeated-angles": [*REPEATED_ANGLES, "leak at depth"],
    "hard-cases": ["tiny gamma flushed", "exponent clipped", "layer dropped at zero gamma"],
    "special-angles": [*SPECIAL_ANGLES],
    "call-history": [
        "cache ignores q", "cache rounds angles", "cache ignores the weights",
        "cache counts the edges",
    ],
    "input-types": [*INPUT_TYPES],
    "sign-symmetry": ["sign of gamma lost"],
    "beta-period": ["cosine from a square root", "beta reduced mod pi/2"],
    "gamma-period": ["root of the degree", "gamma reduced mod 2pi"],
    "zero-layer": ["stale last beta"],
    "layer-merge": ["layer dropped at zero beta"],
    "bounds": ["half missing from f"],
    "degree-limit": ["power without log1p"],
    "depth-tie": ["prefix in 16 layers"],
    "gradient": ["gradient lacks 1/√D", "gradient tape too short"],
    "network": ["twelve working layers"],
    "boson": ["damping halved"],
    "cages": ["long cycles cut short", "state in single precision"],
    "light-cones": ["weights ignored"],
    "small-graphs": [
        "triangles ignored", "one degree assumed", "one piece only", "four layers at most",
        "eight neighbours at most",
    ],
    "weights": [
        "weights left out of the phase", "signs of weights lost", "weights truncated",
        "zero weight taken as 1", "divided by the total weight",
    ],
    "edge-order": [
        "reversed edges dropped", "weights follow sorted edges", "edges sorted in place",
        "names compared as text",
    ],
    "hard-angles": ["gamma reduced mod 2pi with weights"],
}  # fmt: skip
PAIRS = [(check, name) for check, names in CAUGHT_BY.items() for name in names]


def report():
    made = provenance()
    caught = [(check, FAULTS[name]) for check, name in PAIRS if FAULTS[name].is_caught_by(check)]
    rows = [[check, fault.takes, fault.name, fault.what] for check, fault in caught]
    return (
        "# Planted faults\n\n"
        f"Default `qaoa-audit verify` catches {len(caught)} of these {len(FAULTS)} wrong kernels. "
        "Each is listed under one check that it fails; most fail several.\n"
        "The faults were planted by the model that wrote the checks, so the table shows what each "
        "check can see,\nand is no estimate of the share of real faults that they catch.\n\n"
        f"Made by `python -m tests.harness.verification.checks.planted_faults` on {made.date}.\n\n"
        "| check | kernel takes | fault | what is wrong |\n|---|---|---|---|\n"
        + "".join(f"| {' | '.join(row)} |\n" for row in rows)
    )


if __name__ == "__main__":
    replace_file(REPORT, report())
