"""The choice of passes, for made-up passes whose weight falls as a power of the price."""

import itertools
import math

import numpy as np
import pytest

from iterations.boson.error import extrapolated
from iterations.boson.evolution import Pass
from iterations.boson.prices import planned

P, NU = 32, 0.7


def made_up(truncation, *, power=0.62, misfit=0.0):
    weight = 1e-3 * (truncation.price / 1e-8) ** power
    energies = np.full(P, 1j * (NU + weight))
    return Pass(truncation.price, energies, weight, P * truncation.probe**2, misfit, 1.0, 1)


def climbed(accuracy, **how):
    passes = []
    while plan := planned(passes, p=P, q=2, accuracy=accuracy):
        passes.append(made_up(plan[0], **how))
        if len(passes) >= 3 and extrapolated(passes, q=2)[1] <= accuracy:
            break
    return passes


@pytest.mark.parametrize("accuracy", np.geomspace(1e-7, 1e-4, 13))
def test_the_last_pass_is_little_finer_than_needed(accuracy):
    nu, error = extrapolated(climbed(accuracy), q=2)
    assert abs(nu - NU) <= error
    assert accuracy / 3 < error <= accuracy


@pytest.mark.parametrize("power", [0.1, 0.62, 1.2])
@pytest.mark.parametrize("accuracy", [math.inf, 1e-2, 1e-5, 1e-7, 5e-324])
def test_any_climb_ends_after_three_or_more_distinct_passes(accuracy, power):
    prices = [done.price for done in climbed(accuracy, power=power)]
    assert len(prices) >= 3
    assert prices[-1] >= 1e-16
    assert all(5 < coarse / fine < 200 for coarse, fine in itertools.pairwise(prices))


def test_probes_begin_only_once_the_readout_fails_and_then_stay():
    assert not any(done.dephasing for done in climbed(1e-7))
    probed = [done.dephasing > 0 for done in climbed(1e-7, misfit=1e-4)]
    assert probed == sorted(probed)
    assert (probed[0], probed[-1]) == (False, True)
