"""One pass through the layers at a fixed truncation."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from iterations.boson import chain
from iterations.boson.covariance import Covariance
from iterations.boson.fock import Complex, Real
from iterations.ladder import Watcher


@dataclass(frozen=True)
class Pass:
    """What one pass found, and what it lost on the way."""

    price: float  # of a Schmidt state; see chain.mix
    energies: Complex  # −√(2/q) Σ_r γ_r G_{r,t+1}^q after each layer t; ν is the last one's Im
    discarded: float  # the weight lost, summed over the layers
    dephasing: float  # see Covariance; 0 without probes
    misfit: float  # see Covariance
    faintest_coupling: float  # see Covariance
    largest_bond: int

    @property
    def nu(self) -> float:
        return float(self.energies[-1].imag)


def evolve(
    gamma: Real, beta: Real, *, q: int, price: float, probe: float = 0.0, watcher: Watcher
) -> Pass:
    """Run all layers, keeping the Schmidt states that are worth their price.

    >>> one = evolve(np.array([0.5]), np.array([math.pi / 8]), q=2, price=1e-12, watcher=max)
    >>> round(one.nu * 2 * math.sqrt(math.e), 12)
    1.0
    """
    covariance = Covariance(gamma, q=q, probe=probe)
    energies = np.empty(len(gamma), dtype=np.complex128)
    state: chain.Chain = []
    discarded, largest_bond = 0.0, 1
    for t, angle in enumerate(beta):
        # The old chain lives until the new, slightly larger one is done, beside its parities.
        checkpoint = functools.partial(_report, watcher, t, 3 * chain.stored_bytes(state))
        state = chain.with_vacuum_mode(state)
        state = chain.displace(state, covariance.amplitudes(t), checkpoint=checkpoint)
        state, lost = chain.mix(state, angle, price=price, checkpoint=checkpoint)
        discarded += lost
        largest_bond = max(largest_bond, chain.largest_bond(state))
        column = covariance.extend(chain.mean_annihilations(state), discarded=discarded)
        energies[t] = -math.sqrt(2 / q) * np.sum(gamma[: t + 1] * column**q)
    return Pass(
        price,
        energies,
        discarded,
        covariance.dephasing,
        covariance.misfit,
        covariance.faintest_coupling(),
        largest_bond,
    )


def _report(watcher: Watcher, layer: int, held_bytes: int, working_bytes: int) -> None:
    watcher(layer, held_bytes + working_bytes)
