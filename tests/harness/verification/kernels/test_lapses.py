"""Declining is honest as long as it depends on the case, and not on what went before."""

import math

import pytest

from harness.model.status import ExitStatus
from harness.verification.checks.verification import verify_kernel
from tests.harness.verification.checks import plain_kernel
from tests.harness.verification.kernels.helpers import running


@pytest.mark.parametrize(
    "declines",
    [
        lambda gamma, beta, degree: math.pi / 2 in beta,
        lambda gamma, beta, degree: min(gamma) < 0,
        lambda gamma, beta, degree: degree and degree % 2,
        lambda gamma, beta, degree: len(gamma) > 1 and any(gamma),  # deeper by a short cut only
    ],
)
def test_a_kernel_may_decline_by_any_steady_rule(declines):
    def nu(gamma, beta, *, q, degree):
        if declines(gamma, beta, degree):
            raise NotImplementedError
        return plain_kernel.nu(gamma, beta, q=q, degree=degree)

    with running(nu, max_p=3) as kernel:
        run = verify_kernel(kernel, names=["hard-cases", "repeated-angles", "sign-symmetry"])
    assert run.status is ExitStatus.HOLDS
    assert any(str(reason) == "NotImplementedError" for reason in run.not_covered)
