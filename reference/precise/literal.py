"""The paper's iterations exactly as printed: every string, every term, no symmetry used.

A string is the tuple (a_1, …, a_p, a_0, a_−p, …, a_−1). Numbers have the precision of `mp`.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from reference.settling import Context, Number

String = tuple[int, ...]
Function = dict[String, Number]
Matrix = dict[tuple[int, int], Number]  # keyed by the paper's (j, k), each from −p to p


@dataclass(frozen=True)
class Iteration:
    """Every stage of the paper's iteration, for tests of its statements."""

    f: Function
    h: list[Function]  # H^(0) to H^(p)
    g: list[Matrix]  # G^(0) to G^(p)
    nu: Number  # complex, as the formula leaves it


def indices(p: int) -> list[int]:
    """
    >>> indices(2)
    [1, 2, 0, -2, -1]
    """
    return [*range(1, p + 1), 0, *range(-p, 0)]


def strings(p: int) -> list[String]:
    return list(itertools.product((1, -1), repeat=2 * p + 1))


def times(*factors: String) -> String:
    """The entry-wise product."""
    return tuple(map(math.prod, zip(*factors, strict=True)))


def big_gamma(mp: Context, gamma: Sequence[Number]) -> list[Number]:
    return [*map(mp.mpf, gamma), mp.zero, *(-mp.mpf(angle) for angle in reversed(gamma))]


def f_function(mp: Context, beta: Sequence[Number]) -> Function:
    """f(a) = ½ ⟨a_1|e^{iβ_1 X}|a_2⟩ ⋯ ⟨a_p|e^{iβ_p X}|a_0⟩ ⟨a_0|e^{−iβ_p X}|a_−p⟩ ⋯ |a_−1⟩."""
    angles = [*map(mp.mpf, beta), *(-mp.mpf(angle) for angle in reversed(beta))]
    same = [mp.cos(angle) for angle in angles]
    different = [mp.j * mp.sin(angle) for angle in angles]
    return {
        a: mp.fprod(same[n] if a[n] == a[n + 1] else different[n] for n in range(len(angles))) / 2
        for a in strings(len(beta))
    }


def g_from_h(mp: Context, f: Function, h: Function) -> Matrix:
    """G_jk = Σ_a f(a) H(a) a_j a_k."""
    weighted = [(a, f[a] * h[a]) for a in f]
    signed = [(a, {1: weight, -1: -weight}) for a, weight in weighted]
    places = list(enumerate(indices(len(next(iter(f))) // 2)))
    return {
        (j, k): mp.fsum(weight[a[x] * a[y]] for a, weight in signed)
        for (x, j), (y, k) in itertools.product(places, repeat=2)
    }


def h_from_g(mp: Context, g: Matrix, gamma: Sequence[Number], *, q: int) -> Function:
    """H(a) = exp(−½ Σ_jk (G_jk)^(q−1) Γ_j Γ_k a_j a_k)."""
    big, places = big_gamma(mp, gamma), list(enumerate(indices(len(gamma))))
    terms = [
        (x, y, g[j, k] ** (q - 1) * big[x] * big[y])
        for (x, j), (y, k) in itertools.product(places, repeat=2)
    ]
    signed = [(x, y, {1: term, -1: -term}) for x, y, term in terms]
    return {
        a: mp.exp(-mp.fsum(term[a[x] * a[y]] for x, y, term in signed) / 2)
        for a in strings(len(gamma))
    }


def infinite_degree(
    mp: Context, gamma: Sequence[Number], beta: Sequence[Number], *, q: int
) -> Iteration:
    """The iteration on G^(m), in O(p³ 4^p)."""
    p, f = len(gamma), f_function(mp, beta)
    h = [dict.fromkeys(f, mp.one)]
    g = [g_from_h(mp, f, h[0])]
    for m in range(1, p + 1):
        h.append(h_from_g(mp, g[m - 1], gamma, q=q))
        g.append(g_from_h(mp, f, h[m]))
    total = mp.fdot(big_gamma(mp, gamma), [g[p][0, j] ** q for j in indices(p)])
    return Iteration(f=f, h=h, g=g, nu=mp.j / mp.sqrt(2 * q) * total)


def finite_degree(
    mp: Context, gamma: Sequence[Number], beta: Sequence[Number], *, q: int, degree: int
) -> Iteration:
    """The iteration on H_D^(m), in O(p 4^(pq)). G^(m) is formed from H_D^(m) by its definition."""
    p, d, f, big = len(gamma), degree - 1, f_function(mp, beta), big_gamma(mp, gamma)
    cosine = {c: mp.cos(mp.fdot(big, c) / mp.sqrt(d)) for c in f}
    sine = {c: mp.sin(mp.fdot(big, c) / mp.sqrt(d)) for c in f}

    def choices(weight: Function) -> list[tuple[String, Number]]:
        """(b¹ ⋯ b^(q−1), Π_i weight(b^i)) for every choice of q − 1 strings."""
        return [
            (times(*chosen), mp.fprod(weight[b] for b in chosen))
            for chosen in itertools.product(f, repeat=q - 1)
        ]

    h = [dict.fromkeys(f, mp.one)]
    for m in range(1, p + 1):
        children = choices({b: f[b] * h[m - 1][b] for b in f})
        h.append({a: mp.fdot((cosine[times(a, b)], w) for b, w in children) ** d for a in f})

    root = {a: a[p] * f[a] * h[p][a] for a in f}
    others = choices(root)
    total = mp.fsum(root[a] * mp.fdot((sine[times(a, b)], w) for b, w in others) for a in f)
    nu = mp.j * mp.sqrt(mp.mpf(d) / (2 * q)) * total
    return Iteration(f=f, h=h, g=[g_from_h(mp, f, h_m) for h_m in h], nu=nu)
