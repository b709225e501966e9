"""ν at p=1 in closed form, for any q and degree.

With c = cos^D(2γ/√D) and z = (cos 2β + i c sin 2β)^q,

    ν = √(D/2q) sin(2γ/√D) Im z,

and at infinite degree c = exp(−2γ²) and ν = √(2/q) γ Im z. In mpmath, because a float cos^D
loses log10(D) digits.
"""

import math

from reference.inputs import Angles, checked
from reference.settling import FLOAT_DIGITS, Context, Number, as_estimate, digits_lost, settled


def nu(gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None) -> float:
    """
    >>> round(nu([0.5], [math.pi / 8]) * 2 * math.sqrt(math.e), 14)
    1.0
    """
    return estimate(gamma, beta, q=q, degree=degree)[0]


def estimate(
    gamma: Angles, beta: Angles, *, q: int = 2, degree: int | None = None
) -> tuple[float, float]:
    """(ν, its absolute error)."""
    gammas, betas, q, degree = checked(gamma, beta, q, degree)
    if len(gammas) != 1:
        raise NotImplementedError(f"the closed form covers p=1 only, not p={len(gammas)}")
    (value,) = settled(
        lambda mp: [_formula(mp, mp.mpf(gammas[0]), mp.mpf(betas[0]), q=q, degree=degree)],
        digits=FLOAT_DIGITS,
        lost=digits_lost(gammas, q=q, degree=degree),
    )
    return as_estimate(value)


def seconds(p: int, *, q: int = 2, degree: int | None = None) -> float:
    return 0.005 if p == 1 else math.inf


def _formula(mp: Context, gamma: Number, beta: Number, *, q: int, degree: int | None) -> Number:
    if degree is None:
        c = mp.exp(-2 * gamma**2)
        amplitude = mp.sqrt(mp.mpf(2) / q) * gamma
    else:
        d = degree - 1
        c = mp.cos(2 * gamma / mp.sqrt(d)) ** d
        amplitude = mp.sqrt(mp.mpf(d) / (2 * q)) * mp.sin(2 * gamma / mp.sqrt(d))
    z = mp.mpc(mp.cos(2 * beta), c * mp.sin(2 * beta)) ** q
    return amplitude * z.imag
