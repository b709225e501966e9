"""Right kernels of each kind that users bring, with the settings that describe them."""

import math
import runpy
from functools import partial
from pathlib import Path

import numpy as np

import iterations
from tests.harness.verification.checks import plain_graph_kernel, plain_kernel

EXAMPLES = Path(__file__).parents[4] / "docs" / "examples"
printed_g = runpy.run_path(str(EXAMPLES / "g_kernel.py"))["g_matrix"]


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


def flat_gradient(gamma, beta, **tree):
    value, *slopes = iterations.nu_and_gradient(gamma, beta, **tree)
    return value, np.concatenate(slopes)


def paired_gradient(gamma, beta, **tree):
    value, *slopes = iterations.nu_and_gradient(gamma, beta, **tree)
    return np.array(value), tuple(map(np.array, slopes))


def rescaled(function, gamma, beta, *, of_gamma, of_beta=1.0, of_value=1.0, offset=0.0, **rest):
    """The chain rule, for offset + of_value · function(of_gamma · γ, of_beta · β)."""
    angles = of_gamma * np.array(gamma), of_beta * np.array(beta)
    value, d_gamma, d_beta = (of_value * np.array(each) for each in function(*angles, **rest))
    return offset + value, of_gamma * d_gamma, of_beta * d_beta


def correlation_gradient(gamma, beta, *, q, degree):
    root = math.sqrt(degree - 1)
    factors = {"of_gamma": -root, "of_value": -math.sqrt(2 * q) / root}
    return rescaled(iterations.nu_and_gradient, gamma, beta, q=q, degree=degree, **factors)


def fraction_gradient(gamma, beta, *, q, degree):
    root = math.sqrt(degree - 1)
    factors = {"of_gamma": root / 2, "of_value": math.sqrt(q / 2) / root, "offset": 0.5}
    return rescaled(iterations.nu_and_gradient, gamma, beta, q=q, degree=degree, **factors)


def scaled_gradient(gamma, beta, **tree):
    return rescaled(iterations.nu_and_gradient, gamma, beta, of_gamma=-2, of_beta=0.5, **tree)


def graph_energy_gradient(gamma, beta, *, edges):
    factors = {"of_gamma": -2, "of_value": -2, "offset": sum(weight for *_, weight in edges)}
    return rescaled(plain_graph_kernel.cut_and_slopes, gamma, beta, edges=edges, **factors)


def scaled_g(gamma, beta, q):
    return printed_g([2 * g for g in gamma], beta, q=q).tolist()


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
    "gradient in three parts": (iterations.nu_and_gradient, {"gradient": True}),
    "flat gradient": (flat_gradient, {"gradient": True}),
    "paired gradient": (paired_gradient, {"gradient": True}),
    "gradient of zz": (
        correlation_gradient,
        {"gradient": True, "quantity": "zz", "convention": "pauli"},
    ),
    "gradient of the fraction": (
        fraction_gradient,
        {"gradient": True, "quantity": "fraction", "convention": "cut"},
    ),
    "scaled gradient": (scaled_gradient, {"gradient": True, "gamma_scale": -2, "beta_scale": 0.5}),
    "graph gradient": (plain_graph_kernel.cut_and_slopes, {"takes": "graph", "gradient": True}),
    "graph gradient of zz": (
        graph_energy_gradient,
        {"takes": "graph", "gradient": True, "quantity": "zz", "convention": "pauli"},
    ),
    "G as printed": (printed_g, {"quantity": "g-matrix"}),
    "scaled G": (scaled_g, {"quantity": "g-matrix", "gamma_scale": 2}),
}
