"""The paper's finite-degree iteration on H_D^(m), with its sums done as convolutions.

The sum over b¹, …, b^(q−1) meets them only through the product a b¹ ⋯ b^(q−1). That is a
convolution on the group of strings, which the Walsh-Hadamard transform turns into a product:
O(p² 4^p) for any q. Two facts shrink the arrays. Γ_0 = 0, so a_0 is summed first. Each summand is
even in each string, so a_1 = +1 stands for both signs, with weight 2.
"""

import itertools
from collections.abc import Sequence

from reference.precise.literal import big_gamma, f_function
from reference.settling import Context, Number


def walsh_hadamard(values: Sequence[Number]) -> list[Number]:
    """Applied twice, it multiplies by the length.

    >>> walsh_hadamard([1, 2, 3, 4])
    [10, -2, -4, 0]
    """
    result = list(values)
    for _ in range(len(result).bit_length() - 1):
        pairs = list(zip(result[::2], result[1::2], strict=True))
        result = [x + y for x, y in pairs] + [x - y for x, y in pairs]
    return result


def finite_degree(
    mp: Context, gamma: Sequence[Number], beta: Sequence[Number], *, q: int, degree: int
) -> Number:
    p, d, f, big = len(gamma), degree - 1, f_function(mp, beta), big_gamma(mp, gamma)
    kept = [(1, *rest) for rest in itertools.product((1, -1), repeat=2 * p - 1)]
    up = [(*a[:p], 1, *a[p:]) for a in kept]
    down = [(*a[:p], -1, *a[p:]) for a in kept]
    f_summed = [2 * (f[u] + f[v]) for u, v in zip(up, down, strict=True)]
    f_times_a0 = [2 * (f[u] - f[v]) for u, v in zip(up, down, strict=True)]

    root_d = mp.sqrt(d)
    cosine, sine = zip(*(mp.cos_sin(mp.fdot(big, a) / root_d) for a in up), strict=True)
    kernel = [entry / len(kept) for entry in walsh_hadamard(cosine)]

    h = [mp.one] * len(kept)
    for _ in range(p):
        child = walsh_hadamard([x * y for x, y in zip(f_summed, h, strict=True)])
        bracket = walsh_hadamard([k * c ** (q - 1) for k, c in zip(kernel, child, strict=True)])
        h = [entry**d for entry in bracket]

    root = walsh_hadamard([x * y for x, y in zip(f_times_a0, h, strict=True)])
    total = mp.fdot(walsh_hadamard(sine), [entry**q for entry in root]) / len(kept)
    return (mp.j * mp.sqrt(mp.mpf(d) / (2 * q)) * total).real
