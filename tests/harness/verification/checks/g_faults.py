"""Kernels whose G is wrong. References stop at p=6, so a fault in layer 7 is left to the laws."""

from functools import partial

import numpy as np

import iterations
from tests.harness.verification.checks.fault import Fault

G_MATRIX = {"quantity": "g-matrix"}


def with_entries(change):
    """`change` sees the right G by the paper's indices, and q. It gives the wrong entries."""

    def g_matrix(gamma, beta, *, q):
        order = [*range(1, len(gamma) + 1), 0, *range(-len(gamma), 0)]
        right = iterations.g_matrix(gamma, beta, q=q)
        g = {(j, k): right[x, y] for x, j in enumerate(order) for y, k in enumerate(order)}
        g |= change(g, q)
        return np.array([[g[j, k] for k in order] for j in order])

    return g_matrix


def row_negated(r, at_q, g, q):
    """G_rs for each later s, and G_r0, with all their images. An even power hides the sign."""
    later = [s for j, s in g if j == r and (s == 0 or abs(s) > r) and q == at_q]
    return {entry: -g[entry] for j in (r, -r) for s in later for entry in ((j, s), (s, j))}


def ascending(g, _q):
    """Rows and columns run −p, …, p."""
    order = [k for j, k in g if j == 0]
    taken = dict(zip(order, sorted(order), strict=True))
    return {(j, k): g[taken[j], taken[k]] for j, k in g}


def mirrored(entries):
    return entries | {(k, j): value for (j, k), value in entries.items()}


def in_layer_7(name, what, change):
    make = partial(with_entries, lambda g, _q: change(g) if (7, 7) in g else {})
    return Fault(name, what, make, G_MATRIX, escapes_other_checks=True)


def negating(r, q):
    make = partial(with_entries, partial(row_negated, r, q))
    what = "with its images, which keeps ν and every law"
    return Fault(f"row {r} negated at q={q}", what, make, G_MATRIX, escapes_other_checks=True)


G_FAULTS = (
    Fault(
        "G conjugated",
        "the bra and the ket change places",
        partial(with_entries, lambda g, _q: {entry: z.conjugate() for entry, z in g.items()}),
        G_MATRIX,
    ),
    Fault("G in ascending order", "indexed −p, …, p", partial(with_entries, ascending), G_MATRIX),
    negating(1, q=4),
    negating(6, q=2),
    in_layer_7("mirror image missed", "G_7,1 is left at zero", lambda g: {(7, 1): 0}),
    in_layer_7("antidiagonal left empty", "G_7,−7 is zero", lambda g: mirrored({(7, -7): 0})),
    in_layer_7(
        "central row not conjugated", "G_0,−7 is G_0,7", lambda g: mirrored({(0, -7): g[0, 7]})
    ),
    in_layer_7(
        "one triangle conjugated", "G_1,−7 is G*_1,7", lambda g: mirrored({(1, -7): g[-1, 7]})
    ),
    in_layer_7(
        "column placed late",
        "G_1,7 is G_1,6, with all its images",
        lambda g: mirrored({(j, k): g[j, 6] for j in (1, -1) for k in (7, -7)}),
    ),
)
