"""The correlations G of the spin and the covariance K of its bath, grown by one time a layer.

Both are Gram matrices of unit vectors, G = g g† and K = u u†, and are held as their lower
triangular factors. The means of the bosons give the next row of g, and that gives the next row of
u. Plain triangular solves would divide by γ and by the pivots, which vanish at zero angles and are
tiny for smooth schedules. Here each row is a damped least-squares fit instead: what the bosons
cannot resolve is left to the new mode, and moves ν as little as it moved them.
"""

import math

import numpy as np

from iterations.boson.fock import Complex, Real

# The least damping: the rounding error of the means.
_ROUNDING = 1e-15


class Covariance:
    def __init__(self, gamma: Real, *, q: int) -> None:
        self._gamma, self._q = gamma, q
        self._spin = np.zeros((len(gamma) + 1,) * 2, dtype=np.complex128)  # g
        self._bath = np.zeros_like(self._spin)  # u
        self._spin[0, 0] = self._bath[0, 0] = 1
        self.misfit = 0.0  # the residuals of the fits so far, summed

    def amplitudes(self, t: int) -> Complex:
        """γ_t u_tl: how far layer t displaces each mode l."""
        row: Complex = self._gamma[t] * self._bath[t, : t + 1]
        return row

    def faintest_coupling(self) -> float:
        """The least displacement of any direction among the modes, over all layers."""
        return float(
            np.linalg.svd(self._gamma[:, None] * self._bath[:-1, :-1], compute_uv=False)[-1]
        )

    def extend(self, means: Complex, *, noise: float) -> Complex:
        """Take ⟨b_l⟩ after layer t, known to about `noise`. Returns the column G_{r,t+1}.

        It solves ⟨b_l⟩ = −i Σ_r γ_r conj(u_rl) conj(G_{r,t+1}), then K_{r,t+1} = G_{r,t+1}^(q−1).
        """
        size = len(means)
        gamma, spin = self._gamma[:size], self._spin[:size, :size]
        couplings = gamma[:, None] * self._bath[:size, :size]
        response = couplings.T @ spin
        # A loss of weight w moves the mean of a mode displaced by α by up to w/α.
        trust = np.minimum(1, np.linalg.norm(couplings, axis=0))
        self._fit_row(self._spin, trust[:, None] * response, trust * (1j * means).conj(), noise)
        column: Complex = spin @ self._spin[size, :size].conj()
        # An entrywise power of a Gram matrix is one too, however noisy, so this fit is exact.
        self._fit_row(self._bath, response.T, spin.T @ (gamma * column ** (self._q - 1)), 0.0)
        return column

    def _fit_row(self, factor: Complex, matrix: Complex, target: Complex, noise: float) -> None:
        """Give a factor its next row, the unit vector (conj(v), pivot) with matrix v ≈ target."""
        left, singular, right = np.linalg.svd(matrix)
        projected = left.conj().T @ target
        damping = noise + _ROUNDING
        while np.linalg.norm(fit := projected * singular / (singular**2 + damping**2)) > 1:
            damping *= 2
        size = len(target)
        factor[size, :size] = fit.conj() @ right
        factor[size, size] = math.sqrt(1 - np.linalg.norm(fit) ** 2)
        self.misfit += float(np.linalg.norm(singular * fit - projected))
