"""The correlations G of the spin and the covariance K of its bath, grown by one time a layer.

Both are Gram matrices of unit vectors, G = g g† and K = u u†, and are held as their lower
triangular factors. The means of the bosons give the next row of g, and that gives the next row of
u. Plain triangular solves would divide by γ and by the pivots, which vanish at zero angles and are
tiny for smooth schedules. Here each row is a least-squares fit instead: what the bosons cannot
resolve stays as it was in the row before, and moves ν as little as it moved them.

That fails if K is nearly singular throughout: noise then leaves G with no room for its true next
column. A probe mends it. Each layer displaces its own mode by that much more, which adds
(probe/γ)² to the diagonal of K, and dephases the spin a little.
"""

import math

import numpy as np

from iterations.boson.fock import Complex, Real

# The least damping: the rounding error of the means.
_ROUNDING = 1e-15
_DAMPING_STEP = 1.5
# The noise in a new mode's mean, over the weight discarded. It grows with the square of the mode's
# age, past a youth of this many layers. Tuned at p=20 to 80; they steer the cost, not the limit.
_NOISE_PER_WEIGHT = 0.2
_YOUTH = 6.0
_OLDEST_AGE = 80
_MOST_ADDED_VARIANCE = 0.01  # for layers whose γ is hardly more than the probe


class Covariance:
    """The factors of G and K, up to the layer that the pass has reached."""

    def __init__(self, gamma: Real, *, q: int, probe: float = 0.0) -> None:
        self._gamma, self._q = gamma, q
        strengths = np.maximum(np.append(gamma, gamma[-1]) ** 2, np.finfo(float).tiny)
        self._added = np.minimum(probe**2, _MOST_ADDED_VARIANCE * strengths) / strengths
        self._spin = np.zeros((len(gamma) + 1,) * 2, dtype=np.complex128)  # g
        self._bath = np.zeros_like(self._spin)  # u
        self._spin[0, 0] = self._bath[0, 0] = math.sqrt(1 + self._added[0])
        self.dephasing = float(self._added[:-1] @ gamma**2)  # the probes' variance, over all layers
        self.misfit = 0.0  # the largest residual of any layer's fits

    def amplitudes(self, t: int) -> Complex:
        """γ_t u_tl: how far layer t displaces each mode l."""
        row: Complex = self._gamma[t] * self._bath[t, : t + 1]
        return row

    def faintest_coupling(self) -> float:
        """The least displacement of any direction among the modes, over all layers."""
        return float(
            np.linalg.svd(self._gamma[:, None] * self._bath[:-1, :-1], compute_uv=False)[-1]
        )

    def extend(self, means: Complex, *, discarded: float) -> Complex:
        """Take ⟨b_l⟩ after layer t, and the weight lost so far. Returns the column G_{r,t+1}.

        It solves ⟨b_l⟩ = −i Σ_r γ_r conj(u_rl) conj(G_{r,t+1}), then K_{r,t+1} = G_{r,t+1}^(q−1).
        """
        size = len(means)
        gamma, spin = self._gamma[:size], self._spin[:size, :size]
        couplings = gamma[:, None] * self._bath[:size, :size]
        response = couplings.T @ spin
        # A loss of weight w moves the mean of a mode displaced by α by up to w/α.
        trust = np.minimum(1, np.linalg.norm(couplings, axis=0))
        matrix, target = trust[:, None] * response, trust * (1j * means).conj()
        variance = 1 + self._added[size]
        radius = math.sqrt((1 + variance) / 2)  # half of a probe is always left to the pivot
        steadied = _steadied(matrix, target, previous=spin[-1].conj(), discarded=discarded)
        row = _fit_in_ball(*steadied, radius=radius)
        _append(self._spin, row, variance=variance)
        column: Complex = spin @ row
        # An entrywise power of a Gram matrix is one too, however noisy, so this fit is exact.
        powers = spin.T @ (gamma * column ** (self._q - 1))
        bath_row = _fit_in_ball(response.T, powers, radius=radius)
        _append(self._bath, bath_row, variance=variance)
        residuals = np.linalg.norm([matrix @ row - target, response.T @ bath_row - powers], axis=1)
        self.misfit = max(self.misfit, float(residuals.sum()))
        return column


def _steadied(
    matrix: Complex, target: Complex, *, previous: Complex, discarded: float
) -> tuple[Complex, Complex]:
    """The system matrix v ≈ target, trusting an old mode's mean less and its previous entry more.

    Truncation leaves its noise in the old modes. Taken at face value it would drive them at random,
    which entangles them, which raises the loss and so the noise.
    """
    ages = np.arange(len(target))[::-1]
    wear = 1 + (np.minimum(ages, _OLDEST_AGE) / _YOUTH) ** 2
    pull = _NOISE_PER_WEIGHT * discarded * wear
    return (
        np.vstack([matrix / wear[:, None], np.diag(pull)]),
        np.concatenate([target / wear, pull * previous]),
    )


def _fit_in_ball(matrix: Complex, target: Complex, *, radius: float) -> Complex:
    """Least squares, damped just enough that the solution's norm is at most the radius."""
    left, singular, right = np.linalg.svd(matrix, full_matrices=False)
    projected, damping = singular * (left.conj().T @ target), _ROUNDING
    while np.linalg.norm(fit := projected / (singular**2 + damping**2)) > radius:
        damping *= _DAMPING_STEP
    solution: Complex = right.conj().T @ fit
    return solution


def _append(factor: Complex, row: Complex, *, variance: float) -> None:
    """Give a factor its next row, (conj(row), pivot), whose squared norm is the variance."""
    size = len(row)
    factor[size, :size] = row.conj()
    factor[size, size] = math.sqrt(max(0.0, variance - float(np.linalg.norm(row)) ** 2))
