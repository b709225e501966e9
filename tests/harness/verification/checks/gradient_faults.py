"""Kernels whose value is right and whose gradient is wrong."""

import math
from functools import partial
from types import SimpleNamespace

import numpy as np

import iterations
from tests.harness.verification.checks.fault import Fault
from tests.harness.verification.checks.plain_graph_kernel import cut_and_slopes
from tests.harness.verification.checks.tree_faults import is_multiple

TREE, GRAPH = {"gradient": True}, {"gradient": True, "takes": "graph"}


def with_slopes(change, right=iterations.nu_and_gradient):
    """`change` maps the right slopes, as rows for γ and for β, and the input, to wrong ones."""

    def kernel(gamma, beta, **rest):
        value, *slopes = right(gamma, beta, **rest)
        given = SimpleNamespace(gamma=np.array(gamma), beta=np.array(beta), **rest)
        given.layer = np.arange(1, len(gamma) + 1)
        return value, *change(np.array(slopes), given)

    return kernel


def scaled_at_large_degree(slopes, given):
    return slopes * (1 - 1e-5 * ((given.degree or 0) > 1000))


def first_slope_wrong(slopes, _given):
    slopes[0, 0] += 0.192
    return slopes


def without_chain_rule(slopes, given):
    return slopes[0] * math.sqrt((given.degree or 2) - 1), slopes[1]


def short_tape(slopes, given):
    return slopes[0] * (given.layer <= 8 if given.degree is None else 1), slopes[1]


def none_at_zero_beta(slopes, given):
    return slopes[0], slopes[1] * (given.beta != 0)


def none_at_zero_gamma(slopes, given):
    return slopes[0] * (given.gamma != 0), slopes[1]


def seventh_sign_lost(slopes, given):
    return slopes[0], np.where((given.layer == 7) & (given.beta < 0), -slopes[1], slopes[1])


def six_layers(slopes, given):
    return slopes * (given.layer <= 6)


def damped_at_depth(slopes, given):
    """No law changes the number of layers that do work, and no reference has five."""
    layers = zip(given.gamma, given.beta, strict=True)
    working = sum(g != 0 and not is_multiple(b, math.pi) for g, b in layers)
    return slopes * (0.999 if working >= 5 else 1)


def of_the_call_before():
    kept = {}

    def change(slopes, _given):
        old, kept[slopes.shape] = kept.get(slopes.shape, slopes), slopes
        return old

    return with_slopes(change)


def of_tree(name, what, change, **rest):
    return Fault(name, what, partial(with_slopes, change), TREE, **rest)


def of_graph(name, what, change):
    make = partial(with_slopes, change, cut_and_slopes)
    return Fault(name, what, make, GRAPH, escapes_other_checks=True)


alone = partial(of_tree, escapes_other_checks=True)

GRADIENT_FAULTS = (
    of_tree("first slope wrong", "∂γ₁ is too large by 0.192", first_slope_wrong, depth=1),
    of_tree("gradient lacks 1/√D", "finite degree", without_chain_rule, depth=1),
    of_tree("gradient tape too short", "infinite degree, from p=9", short_tape),
    Fault("slopes of the call before", "beside the right value", of_the_call_before, TREE, depth=1),
    alone("slopes scaled at large degree", "by 1e-5, over degree 1000", scaled_at_large_degree),
    alone("no slope at zero beta", "the idle mixer is not on the tape", none_at_zero_beta),
    alone("sign of the seventh slope lost", "∂β₇, where β₇ is negative", seventh_sign_lost),
    alone(
        "slopes damped at depth",
        "by 0.1%, from five layers that do not merge",
        damped_at_depth,
        depth=5,
    ),
    Fault(
        "weights left out of the slopes",
        "∂γ is taken with the unweighted cost",
        lambda: partial(cut_and_slopes, slip="weights left out of the slopes"),
        GRAPH,
    ),
    of_graph(
        "graph slope skipped at zero gamma", "the idle phase is not on the tape", none_at_zero_gamma
    ),
    Fault(
        "graph slopes of six layers",
        "later ones are zero",
        partial(with_slopes, six_layers, cut_and_slopes),
        GRAPH,
    ),
)
