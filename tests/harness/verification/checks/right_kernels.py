"""Right kernels of each kind that users bring, with the settings that describe them."""

import math
from functools import partial

import numpy as np

from tests.harness.verification.checks import plain_graph_kernel, plain_kernel


def eight_digits(gamma, beta, *, q, degree):
    return float(f"{plain_kernel.nu(gamma, beta, q=q, degree=degree):.8g}")


def single_precision(gamma, beta, **tree):
    angles = np.float32(gamma), np.float32(beta)
    return np.float32(plain_kernel.nu(*angles, slip="single precision", **tree))


def correlation(gamma, beta, *, q, degree):
    """⟨Z⋯Z⟩ after exp(−iγ Σ Z⋯Z)."""
    root = math.sqrt(degree - 1)
    nu = plain_kernel.nu([-g * root for g in gamma], beta, q=q, degree=degree)
    return -nu * math.sqrt(2 * q) / root


def cubic_cut_fraction(gamma, beta):
    return 0.5 + plain_kernel.nu(gamma / math.sqrt(2), beta, degree=3) / math.sqrt(2)


def graph_fraction(gamma, beta, *, edges):
    return plain_graph_kernel.cut(gamma, beta, edges=edges) / len(edges)


def graph_nu(gamma, beta, *, edges):
    root = math.sqrt(sum(0 in edge[:2] for edge in edges) - 1)
    return (graph_fraction([2 * g / root for g in gamma], beta, edges=edges) - 0.5) * root


RIGHT_KERNELS = {
    "plain": (plain_kernel.nu, {}),
    "eight digits": (eight_digits, {"tolerance": 1e-8}),
    "single precision": (single_precision, {"tolerance": 1e-5}),
    "zz": (correlation, {"quantity": "zz", "convention": "pauli"}),
    "one degree": (cubic_cut_fraction, {"quantity": "fraction", "convention": "cut", "degree": 3}),
    "named problem": (plain_kernel.nu, {"q": 9, "degree": 77}),
    "graph": (plain_graph_kernel.cut, {"takes": "graph"}),
    "graph in single precision": (
        partial(plain_graph_kernel.cut, slip="state in single precision"),
        {"takes": "graph", "tolerance": 1e-3},
    ),
    "graph fraction": (graph_fraction, {"takes": "graph", "quantity": "fraction"}),
    "graph nu": (graph_nu, {"takes": "graph", "quantity": "nu", "convention": "paper"}),
}
