"""A right kernel in plain numpy, with a place for each planted slip.

It holds all 4^p strings (a_r, a_−r) as complex arrays. At infinite degree it is the paper's sum,
one column of G at a time; at finite degree it works in the characters of each time.
"""

import math

import numpy as np

DEEPEST = 9
KET, BRA = np.array([1, 1, -1, -1]), np.array([1, -1, 1, -1])  # a_r and a_−r of the four states
BLIP = (KET - BRA) // 2
CHARACTERS = np.array([KET * KET, KET, BRA, KET * BRA])


def nu(gamma, beta, *, q=2, degree=None, slip=None):
    if len(gamma) > DEEPEST:
        raise NotImplementedError(f"p is over {DEEPEST}")
    gamma, beta = _read_angles(np.array(gamma, float), np.array(beta, float), slip)
    if not len(gamma):
        return 0.0
    if slip == "limit taken early" and degree and degree > 10**7:
        degree = None
    if degree is None:
        return float(_infinite(gamma, beta, q, slip))
    return float(_finite(gamma, beta, q, degree, slip))


def _read_angles(gamma, beta, slip):
    match slip:
        case "last layer ignored":
            return gamma[:-1], beta[:-1]
        case "sign of gamma lost":
            return abs(gamma), beta
        case "gamma reduced mod 2pi":
            return np.fmod(gamma, 2 * np.pi), beta
        case "beta reduced mod pi/2":
            return gamma, beta % (np.pi / 2)
        case "tiny gamma flushed":
            return np.where(abs(gamma) < 1e-6, 0, gamma), beta
        case "layer dropped at zero gamma":
            return gamma[gamma != 0], beta[gamma != 0]
        case "layer dropped at zero beta":
            return gamma[beta != 0], beta[beta != 0]
    return gamma, beta


def _weights(beta, slip):
    """Yields Σ b_0 f(b) over the strings of times 1..t, with b_0 at time t + 1."""
    chain = np.full(4, 1.0 if slip == "half missing from f" else 0.5, complex)
    for t, angle in enumerate(beta):
        if slip == "stale last beta" and t == len(beta) - 1 > 0:
            angle = beta[t - 1]
        cos, sin = math.cos(angle), math.sin(angle)
        if slip == "cosine from a square root":
            cos = math.sqrt(1 - sin**2)
        ket = np.array([[cos, 1j * sin], [1j * sin, cos]])
        step = np.kron(ket, ket if slip == "mixer not conjugated" else ket.conj())
        weight = (chain.reshape(-1, 4) * (step[:, 0] - step[:, 3])).ravel()
        if slip == "light strings pruned":
            weight[abs(weight) < 1e-9] = 0
        yield weight.astype(np.complex64) if slip == "single precision" else weight
        if t < len(beta) - 1:
            chain = (chain.reshape(-1, 4, 1) * step).ravel()


def _power(values, exponent, slip):
    return values ** (min(exponent, 3) if slip == "power unrolled to three" else exponent)


def _infinite(gamma, beta, q, slip):
    exponent, column = np.zeros(1, complex), np.zeros(0, complex)
    for t, weight in enumerate(_weights(beta, slip)):
        covariance = _power(column, q if slip == "exponent q in H" else q - 1, slip)
        if slip == "seven fields kept":
            covariance[:-7] = 0
        mirrored = covariance if slip == "covariance not conjugated" else covariance.conj()
        field = np.zeros(1, complex)
        for r in range(t):
            field = np.add.outer(
                field, gamma[r] * (covariance[r] * KET - mirrored[r] * BRA)
            ).ravel()
        cross = np.multiply.outer(2 * gamma[t] * field, BLIP)
        if slip == "exponent clipped":
            cross.real = cross.real.clip(-30, 30)
        damping = (1 if slip == "damping halved" else 2) * (gamma[t] * BLIP) ** 2
        exponent = (exponent[:, None] - cross - damping).ravel()
        terms, column = weight * np.exp(exponent), np.zeros(t + 1, complex)
        for r in range(t + 1):
            terms = terms.reshape(4, -1)
            column[r], terms = terms.sum(axis=1) @ KET, terms.sum(axis=0)
    scale = 0.57735 if slip == "constant mistyped at q=6" and q == 6 else math.sqrt(2 / q)
    return -scale * gamma @ (column ** (q - 1 if slip == "exponent q-1 in nu" else q)).imag


def _each_time(matrices, values):
    for matrix in matrices:
        values = (values.reshape(4, -1).T @ matrix.T).ravel()
    return values


def _phase_kernel(g):
    c, s = math.cos(g), math.sin(g)
    return (CHARACTERS * np.array([[c * c], [-1j * c * s], [1j * c * s], [s * s]])).T


def _raised(excess, d, slip):
    """(1 + excess)^D."""
    if slip == "power without log1p":
        return (1 + excess) ** float(d)
    if d <= 64:
        return (1 + excess) ** d
    x, y = excess.real, excess.imag
    with np.errstate(divide="ignore"):
        modulus = 0.5 * d * np.log1p(np.maximum(x * (2 + x) + y * y, -1))
    return np.exp(modulus + 1j * d * np.arctan2(y, 1 + x))


def _finite(gamma, beta, q, degree, slip):
    d = degree - 1
    if slip == "degree in 16 bits":
        d = min(d, 2**16 - 1)
    children = degree if slip == "degree for D in the power" else d
    if slip == "paths get two children":
        children = max(d, 2)
    angles = gamma / math.sqrt(degree if slip == "root of the degree" else d)
    excess, spectrum, odd = np.zeros(1, complex), np.zeros(1, complex), np.zeros(1, bool)
    kernels = []
    for t, (g, weight) in enumerate(zip(angles, _weights(beta, slip), strict=True)):
        neighbours = _each_time(kernels, _power(spectrum, q - 1, slip))
        if slip == "ninth level not coupled" and t >= 8:
            neighbours *= 0
        sin = 2 * g if slip == "small-angle sine" and d > 1000 else math.sin(2 * g)
        damped = math.cos(2 * g) * excess - 2 * math.sin(g) ** 2
        turned = 1j * sin * neighbours
        excess = np.stack([excess, damped - turned, damped + turned, excess], axis=1).ravel()
        kernels.append(_phase_kernel(g))
        odd = np.not_equal.outer(odd, KET != BRA).ravel()
        spectrum = _each_time([CHARACTERS] * (t + 1), weight * _raised(excess, children, slip))
        spectrum[~odd] = 0
    total = spectrum**q
    for kernel in kernels:
        total = kernel[0] @ total.reshape(4, -1)
    return -math.sqrt(d / (2 * q)) * total[0].real
