"""The closed form at p=1, as a user's kernel."""

import math


def nu(gamma, beta, *, q=2, degree=None):
    if len(gamma) > 1 or degree is not None:
        raise NotImplementedError
    (g,), (b,) = gamma, beta
    z = complex(math.cos(2 * b), math.exp(-2 * g * g) * math.sin(2 * b)) ** q
    return math.sqrt(2 / q) * g * z.imag
