import math
from functools import partial

import numpy as np
import pytest

from harness.checks.catalogue import named
from harness.checks.verification import verify_kernel
from harness.kernels.kernel import LocalKernel
from harness.model.status import ExitStatus
from tests.harness.checks import plain_kernel
from tests.harness.checks.planted_faults import noisy


def diagnosis(function):
    def shallow(gamma, beta, *, q, degree):
        if len(gamma) > 3:
            raise NotImplementedError
        return function(np.array(gamma), np.array(beta), q=q, degree=degree)

    run = verify_kernel(LocalKernel(shallow, name="wrong"), checks=named(["closed-form", "mpmath"]))
    assert run.exit_status is ExitStatus.FAILED
    return run.diagnosis


def with_angles(change):
    return lambda gamma, beta, **graph: plain_kernel.nu(*change(gamma, beta), **graph)


def with_slip(slip):
    return partial(plain_kernel.nu, slip=slip)


def degree_for_d(gamma, beta, *, q, degree):
    return plain_kernel.nu(gamma, beta, q=q, degree=degree and degree + 1)


SLIPS = {
    "the degree for D": degree_for_d,
    "√(D+1)": lambda g, b, q, degree: plain_kernel.nu(
        g * math.sqrt(1 - 1 / (degree or math.inf)), b, q=q, degree=degree
    ),
    "a factor 2 in γ (if that is its convention, give --gamma-scale 2)": with_angles(
        lambda g, b: (2 * g, b)
    ),
    "a factor 1/2 in β": with_angles(lambda g, b: (g, b / 2)),
    "give --gamma-scale -0.5 --beta-scale 0.5": with_angles(lambda g, b: (g / 2, -b / 2)),
    "a wrong sign": with_angles(lambda g, b: (g, -b)),
    "swapped": with_angles(lambda g, b: (b, g)),
    "the layers are reversed": with_angles(lambda g, b: (g[::-1], b[::-1])),
    "the layers of β are reversed": with_angles(lambda g, b: (g, b[::-1])),
    "ignores the last layer": with_slip("last layer ignored"),
    "single precision": with_slip("single precision"),
    "float32": lambda *angles, **graph: np.float32(plain_kernel.nu(*angles, **graph)),
    "raised to the power D": with_slip("power without log1p"),
    "2 times the right ones": lambda *angles, **graph: 2 * plain_kernel.nu(*angles, **graph),
}


@pytest.mark.parametrize("words", SLIPS)
def test_a_known_slip_is_named(words):
    assert words in diagnosis(SLIPS[words])


@pytest.mark.parametrize(
    "function",
    [
        *map(with_slip, ["exponent q in H", "stale last beta", "limit taken early"]),
        noisy(),
        lambda *angles, **graph: plain_kernel.nu(*angles, **graph) + 1e-7,
    ],
)
def test_no_slip_is_invented(function):
    assert diagnosis(function) is None
