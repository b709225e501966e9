"""The paper's iteration on H_D^(m) in double-double, arranged as in `precise.convolution`.

All p steps run over all strings. One thing is added. Σ f H is 1 by the paper's lemma, and the
iteration multiplies an error in it by (q − 1) D a step, so each step divides by its computed value.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from reference.extended import double_double as wide
from reference.extended.double_double import Wide
from reference.settling import Context, Number, context

_TABLE_DIGITS = 40  # more than a double-double holds


def finite_degree(
    gamma: Sequence[float], beta: Sequence[float], *, q: int, degree: int, noise: float = 0.0
) -> Number:
    """ν as an mpmath number. Seeded errors of size `noise` are added to every sum over children."""
    mp = context(_TABLE_DIGITS + math.ceil(math.log10(max(1.0, *map(abs, gamma)))))
    p, d, size = len(gamma), degree - 1, 2 ** (2 * len(gamma) - 1)
    random = np.random.default_rng(0)

    f_summed = wide.add(_f(mp, beta, a_0=1), _f(mp, beta, a_0=-1))
    kernel = wide.walsh_hadamard(_cos_or_sin(mp, gamma, d=d, sine=False)) / size
    h = wide.from_mpmath([mp.one])
    for _ in range(p):
        child = wide.walsh_hadamard(wide.multiply(f_summed, h))
        child = wide.multiply(child, wide.from_mpmath([1 / wide.to_mpmath(mp, child, index=0)]))
        child = wide.multiply(kernel, wide.power(child, q - 1))
        h = wide.walsh_hadamard(child)
        if noise:
            child = np.zeros_like(h)
            child[::2] = random.uniform(-noise, noise, (2, size))
            h = wide.add(h, child)
        del child
        h = wide.power(h, d)
    del f_summed, kernel

    root = wide.multiply(wide.add(_f(mp, beta, a_0=1), -_f(mp, beta, a_0=-1)), h)
    root = wide.power(wide.walsh_hadamard(root), q)
    terms = wide.multiply(root, wide.walsh_hadamard(_cos_or_sin(mp, gamma, d=d, sine=True)))
    total = wide.to_mpmath(mp, wide.walsh_hadamard(terms), index=0) / size
    return (mp.j * mp.sqrt(mp.mpf(d) / (2 * q)) * total).real


def _f(mp: Context, beta: Sequence[float], *, a_0: int) -> Wide:
    """2 f(a): a_1 = +1 stands for both signs."""
    elements = [{1: mp.cos(angle), -1: mp.j * mp.sin(angle)} for angle in beta]
    return _times_mirror_image(
        [
            mp.fprod(e[x * y] for e, x, y in zip(elements, a, (*a[1:], a_0), strict=True))
            for a in itertools.product((1, -1), repeat=len(beta))
        ]
    )


def _cos_or_sin(mp: Context, gamma: Sequence[float], *, d: int, sine: bool) -> Wide:
    """cos or sin of Γ·a/√D."""
    halves = itertools.product((1, -1), repeat=len(gamma))
    phase = _times_mirror_image([mp.expj(mp.fdot(gamma, a) / mp.sqrt(d)) for a in halves])
    if sine:
        phase[:2] = phase[2:]
    phase[2:] = 0
    return phase


def _times_mirror_image(values: Sequence[Number]) -> Wide:
    """u(a_1, …, a_p) u(a_−1, …, a_−p)* for every string with a_1 = +1."""
    forward = wide.from_mpmath(values[: len(values) // 2])
    return wide.outer(forward, wide.from_mpmath([value.conjugate() for value in values]))
