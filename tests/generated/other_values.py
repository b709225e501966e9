"""Cut fractions of problems that the audit does not compute.

Angles are those of exp(−iγC) and exp(−iβΣX), where C counts the edges that are cut.
"""

import functools
import itertools

import numpy as np
import scipy.optimize


def _ring_with_chords(shifts, repeats):
    """A cubic graph in LCF notation."""
    n = len(shifts) * repeats
    steps = [(v, step) for v in range(n) for step in (1, shifts[v % len(shifts)])]
    return tuple(sorted({tuple(sorted((v, (v + step) % n))) for v, step in steps}))


_PAIRS = list(itertools.combinations(range(5), 2))
CUBIC_GRAPHS = {
    "cube": _ring_with_chords([3, -3], 4),
    "Franklin": _ring_with_chords([5, -5], 6),
    "Heawood": _ring_with_chords([5, -5], 7),
    "Möbius-Kantor": _ring_with_chords([5, -5], 8),
    "Petersen": tuple(
        (u, v) for u, v in itertools.combinations(range(10), 2) if not {*_PAIRS[u]} & {*_PAIRS[v]}
    ),
}


def vertices(edges):
    return max(map(max, edges)) + 1


def on_graph(edges, gamma, beta):
    return float(np.mean(_chances_of_a_cut(edges, gamma, beta, field=0)))


def in_field(degree, gamma, beta, *, field):
    """On the tree, with field · ΣZ added to C. Only the light cone of one edge is simulated."""
    edges, leaves = [(0, 1)], [0, 1]
    for _ in gamma:
        parents = [leaf for leaf in leaves for _ in range(degree - 1)]
        leaves = range(len(edges) + 1, len(edges) + 1 + len(parents))
        edges += zip(parents, leaves, strict=True)
    return float(_chances_of_a_cut(edges, gamma, beta, field=field)[0])


def with_noise(fraction, p, *, error):
    """After each layer the whole state is replaced by the fully mixed one, with this chance."""
    return 0.5 + (fraction - 0.5) * (1 - error) ** p


def k_cut(k, degree, gamma, beta):
    """Max-k-Cut at p=1 with no triangles, from the density matrix of one edge's two qudits.

    The mixer is exp(−2iβ|+⟩⟨+|), which at k=2 is exp(−iβX) up to a phase.
    """
    cut = 1 - np.eye(k).ravel()
    neighbours = np.where(np.eye(k), 1, (k - 2 + 2 * np.cos(gamma)) / k) ** (degree - 1)
    phases = np.exp(-1j * gamma * cut) / k
    state = np.outer(phases, phases.conj()) * np.kron(neighbours, neighbours)
    mixer = np.eye(k) + (np.exp(-2j * beta) - 1) / k
    both = np.kron(mixer, mixer)
    return float(np.diag(both @ state @ both.conj().T).real @ cut)


@functools.cache
def best_k_cut(k, degree):
    """The cut fraction, γ and β at the maximum of `k_cut`."""
    best = scipy.optimize.minimize(lambda x: -k_cut(k, degree, *x), [0.6, 0.4], tol=1e-9)
    return -best.fun, *best.x


def _chances_of_a_cut(edges, gamma, beta, *, field):
    """For each edge, from the state vector."""
    n = vertices(edges)
    bits = (np.arange(2**n) >> np.arange(n)[:, None]) & 1
    cuts = np.array([bits[u] ^ bits[v] for u, v in edges])
    cost = cuts.sum(axis=0) + field * (1 - 2 * bits).sum(axis=0)
    state = np.full(2**n, 2 ** (-n / 2), dtype=complex)
    for phase, turn in zip(gamma, beta, strict=True):
        state = state * np.exp(-1j * phase * cost)
        for qubit in range(n):
            flipped = state.reshape(-1, 2, 2**qubit)[:, ::-1].ravel()
            state = np.cos(turn) * state - 1j * np.sin(turn) * flipped
    return cuts @ abs(state) ** 2
