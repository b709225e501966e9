"""What arXiv:2110.14206 proves of the G matrix. `verify` and the tests of the paper share it."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from harness.verification.kernels.parts import g_indices

Index = tuple[int, int]


@dataclass(frozen=True)
class Same:
    """G[entry] is G[other] or its conjugate; with no other, it is 1."""

    entry: Index
    other: Index | None = None
    conjugate: bool = False
    layers: int | None = None  # the other is from the G of only so many first layers


@dataclass(frozen=True)
class Statement:
    """Equalities between entries, for each depth."""

    name: str
    words: str
    equalities: Callable[[int], Iterator[Same]]


def _layer_pairs(p: int) -> Iterator[Index]:
    return itertools.combinations(range(1, p + 1), 2)


def _symmetric(p: int) -> Iterator[Same]:
    return (Same((k, j), (j, k)) for j, k in itertools.combinations(g_indices(p), 2))


def _diagonals(p: int) -> Iterator[Same]:
    return (Same((j, k)) for j in g_indices(p) for k in dict.fromkeys((j, -j)))


def _central_row(p: int) -> Iterator[Same]:
    return (Same((0, -r), (0, r), conjugate=True) for r in range(1, p + 1))


def _triangles(p: int) -> Iterator[Same]:
    for r, s in _layer_pairs(p):
        yield Same((r, -s), (r, s))
        yield from (Same((-r, k), (r, s), conjugate=True) for k in (-s, s))


def _placement(p: int) -> Iterator[Same]:
    """Step m places column m + 1, and nothing in it depends on a later layer."""
    return (Same((r, s), (r, 0), layers=s - 1) for r, s in _layer_pairs(p))


SYMMETRIES = (
    Statement("g-symmetric", "G_jk = G_kj", _symmetric),
    Statement("g-diagonals", "G_jj = G_j,−j = 1", _diagonals),
    Statement("g-central-row", "G_0r = G*_0,−r", _central_row),
    Statement("g-triangles", "G_rs = G_r,−s = G*_−r,−s = G*_−r,s for r < s", _triangles),
)
PLACEMENT = Statement("g-placement", "G_rs is G_r0 of the first s − 1 layers alone", _placement)
SK_EQUIVALENCE = "at q=2, G_jk = Σ W_a a*_j a*_k of the SK iteration"


def g_from_sk(gamma: Sequence[float], beta: Sequence[float]) -> list[list[complex]]:
    """By `SK_EQUIVALENCE`, with a*_0 = 1."""
    import numpy as np

    from reference import sk

    solution = sk.solve(gamma, beta)
    starred = np.insert(sk.star(solution.strings), len(gamma), 1, axis=1)
    return [[*map(complex, row)] for row in (starred.T * solution.w_a) @ starred]
