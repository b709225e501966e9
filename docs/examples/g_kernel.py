"""The G matrix of the paper's infinite-degree iteration, as printed.

qaoa-audit verify --kernel docs/examples/g_kernel.py:g_matrix --quantity g-matrix
"""

import itertools

import numpy as np


def g_matrix(gamma, beta, *, q=2):
    p = len(gamma)
    if p > 5:
        raise NotImplementedError("only to p=5")

    strings = np.array(list(itertools.product((1, -1), repeat=2 * p + 1)))
    phases = np.array([*gamma, 0, *(-g for g in reversed(gamma))])
    mixers = np.array([*beta, *(-b for b in reversed(beta))])
    same = strings[:, :-1] == strings[:, 1:]
    f = 0.5 * np.where(same, np.cos(mixers), 1j * np.sin(mixers)).prod(axis=1)

    weighted = strings * phases
    g = (strings.T * f) @ strings
    for _ in range(p):
        h = np.exp(-0.5 * ((weighted @ g ** (q - 1)) * weighted).sum(axis=1))
        g = (strings.T * (f * h)) @ strings
    return g
