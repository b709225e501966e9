"""V_p of the Sherrington-Kirkpatrick model, by the Farhi-Goldstone-Gutmann-Zhou iteration.

It keeps that iteration's own formalism, as the paper's section on the SK model restates it. A
string a = (a_1, …, a_p, a_−p, …, a_−1) is a row of `strings(p)`, and its row number has a set bit
for each −1, so the product of two strings is the XOR of their row numbers.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reference.inputs import Angles, checked
from reference.resources import require_memory

Array = NDArray[Any]

MAX_DEPTH = 8
_BYTES_PER_ENTRY = 112  # of `strings(p)`, with the arrays that are made from it
_LARGEST_USEFUL_ERROR = 1e-9  # past this, large γ has cost too many digits to judge anybody
_SAFETY = 4  # one rerun samples the rounding error; it does not bound it


@dataclass(frozen=True)
class Solution:
    """The strings a, with Q_a and W_a of each, and the value V_p."""

    strings: Array
    q_a: Array
    w_a: Array
    v_p: float


def nu(gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None) -> float:
    """
    >>> round(nu([0.3817, 0.6655], [0.4960, 0.2690]), 4)
    0.4075
    """
    return estimate(gamma, beta, q=q, degree=degree)[0]


def estimate(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None
) -> tuple[float, float]:
    """(V_p in long double, its error by a rerun in double with the last bits disturbed)."""
    gamma, beta, q, degree = checked(gamma, beta, q, degree)
    if q != 2 or degree is not None:
        raise NotImplementedError("the SK iteration covers q=2 at infinite degree only")
    with np.errstate(all="ignore"):
        value = solve(gamma, beta).v_p
        rerun = _solve(np.array(gamma), np.array(beta), jitter=math.ulp(1.0)).v_p
        largest_phi = 2 * np.abs(np.array(gamma, dtype=np.longdouble)).sum()
        floor = float(np.finfo(np.longdouble).eps * (1 + largest_phi) ** 3) + math.ulp(1.0)
    error = _SAFETY * abs(value - rerun) + floor
    if not error <= _LARGEST_USEFUL_ERROR:
        raise NotImplementedError("the SK iteration loses its digits at a gamma this large")
    return value, error


def seconds(p: int, *, q: int = 2, degree: int | None = None) -> float:
    if q != 2 or degree is not None or p > MAX_DEPTH:
        return math.inf
    return 0.001 + 3e-5 * 4.0**p + 5e-9 * 16.0**p


def solve(gamma: Angles, beta: Angles) -> Solution:
    """Q_a and W_a for every string, and V_p."""
    gamma, beta, _, _ = checked(gamma, beta, 2, None)
    if len(gamma) > MAX_DEPTH:
        raise NotImplementedError(f"the SK iteration reaches p={MAX_DEPTH}, not p={len(gamma)}")
    p = len(gamma)
    require_memory(_BYTES_PER_ENTRY * 2 * p * 4**p, job=f"the SK iteration at p={p}")
    return _solve(np.array(gamma, dtype=np.longdouble), np.array(beta, dtype=np.longdouble))


def strings(p: int) -> Array:
    return np.array(list(itertools.product((1, -1), repeat=2 * p)))


def star(a: Array) -> Array:
    """a*_±r = a_±r a_±(r+1) ⋯ a_±p."""
    plus, minus = (np.cumprod(half[:, ::-1], axis=1)[:, ::-1] for half in _halves(a))
    return np.hstack([plus, minus[:, ::-1]])


def level(a: Array) -> Array:
    """T(a): the largest r with a_r ≠ a_−r, and 0 on A_{p+1}."""
    plus, minus = _halves(a)
    return np.asarray(((plus != minus) * np.arange(1, plus.shape[1] + 1)).max(axis=1))


def bar(a: Array) -> Array:
    """Flip a_r and a_−r at r = T(a)."""
    r = np.arange(1, a.shape[1] // 2 + 1)
    return np.where(np.concatenate([r, r[::-1]]) == level(a)[:, None], -a, a)


def _halves(a: Array) -> tuple[Array, Array]:
    """a_r and a_−r, both for r = 1..p."""
    p = a.shape[1] // 2
    return a[:, :p], a[:, ::-1][:, :p]


def _row_numbers(a: Array) -> Array:
    return np.asarray((a == -1) @ 2 ** np.arange(a.shape[1])[::-1])


def _solve(gamma: Array, beta: Array, *, jitter: float = 0.0) -> Solution:
    a = strings(len(gamma))
    plus, minus = _halves(a)
    star_plus, star_minus = _halves(star(a))
    q_a = np.prod(
        np.cos(beta) ** (1 + (plus + minus) // 2)
        * np.sin(beta) ** (1 - (plus + minus) // 2)
        * np.array([1, 1j, -1j])[(minus - plus) // 2],
        axis=1,
    )
    q_a *= 1 + jitter * np.random.default_rng(0).uniform(-2, 2, len(a))
    phi_squared = ((star_plus - star_minus) @ gamma) ** 2

    t, barred = level(a), _row_numbers(bar(a))
    rows = np.arange(len(a))
    symmetric = rows[t == 0]  # A_{p+1}
    d = rows[rows < barred]  # one of each pair {a, ā}
    d = d[np.argsort(-t[d], kind="stable")]  # now Δ_{k,j} vanishes for k ≤ j
    d_barred = barred[d]

    w_d = np.zeros_like(q_a[d])
    for j in reversed(range(len(d))):
        later = slice(j + 1, None)
        log_x_over_q = -(q_a[symmetric] @ phi_squared[d[j] ^ symmetric]) / 2
        delta = (phi_squared[d[j] ^ d_barred[later]] - phi_squared[d[j] ^ d[later]]) / 2
        # One exponential for X_j exp(Σ W_k Δ_kj): apart, the two factors under- and overflow.
        w_d[j] = q_a[d[j]] * np.exp(log_x_over_q + w_d[later] @ delta)
    w_a = q_a.copy()
    w_a[d], w_a[d_barred] = w_d, -w_d

    # (i/2) Σ_uv Φ_uv W_u W_v, which factorises because (uv)* = u* v*.
    v_p = 0.5j * (gamma @ ((w_a @ star_plus) ** 2 - (w_a @ star_minus) ** 2))
    return Solution(strings=a, q_a=q_a, w_a=w_a, v_p=float(v_p.real))
