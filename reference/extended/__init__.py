"""The paper's finite-degree iteration in double-double: a second method at depths past mpmath's."""

import math

from reference.inputs import Angles, checked
from reference.resources import require_memory

MAX_DEPTH = 13
NOISE = 2.0**-94  # about a thousand roundings of a double-double
_MAX_BRANCHING = 10**15  # (q − 1) D times the noise must stay far below 1
_LARGEST_USEFUL_ERROR = 1e-9  # past this the value judges nobody
_BYTES_PER_STRING = 8 * 32  # arrays alive at once, of four floats an entry
_COMPILING_SECONDS = 2.0


def nu(gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None) -> float:
    return estimate(gamma, beta, q=q, degree=degree)[0]


def estimate(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None
) -> tuple[float, float]:
    """(ν, its absolute error).

    The error is measured: a second run adds noise far above the rounding at every step, and the
    iteration amplifies that noise as it does the rounding.
    """
    gamma, beta, q, degree = checked(gamma, beta, q, degree)
    p = len(gamma)
    if degree is None or math.isinf(seconds(p, q=q, degree=degree)):
        raise NotImplementedError(
            f"double-double covers finite degree with (q-1)(degree-1) up to {_MAX_BRANCHING:.0e}, "
            f"to p={MAX_DEPTH}"
        )
    require_memory(
        _BYTES_PER_STRING * 2 ** (2 * p - 1),
        job=f"double-double at p={p}",
        libraries=["numba", "scipy.linalg"],
    )

    from reference.extended.iteration import finite_degree  # imports numba

    value = finite_degree(gamma, beta, q=q, degree=degree)
    disturbed = finite_degree(gamma, beta, q=q, degree=degree, noise=NOISE)
    error = float(abs(value - disturbed)) + q * degree * NOISE + math.ulp(float(value))
    if not error <= _LARGEST_USEFUL_ERROR:
        raise NotImplementedError("double-double loses its digits at these angles")
    return float(value), error


def seconds(p: int, *, q: int = 2, degree: int | None = None) -> float:
    if degree is None or p > MAX_DEPTH or (q - 1) * (degree - 1) > _MAX_BRANCHING:
        return math.inf
    products = math.log2(q * degree)
    return _COMPILING_SECONDS + 2.5e-8 * p * (p + products) * 4.0**p
