"""The statements are tested where they could fail: at p=1, or where ν vanishes, most are empty."""

import pytest
from hypothesis import given

from reference import precise
from tests.paper import cases

INFORMATIVE_NU = 1e-3
LEAST_SHARE = 0.75


@pytest.mark.parametrize("family", cases.FAMILIES, ids=lambda family: family.name)
def test_most_draws_are_informative(family):
    drawn = []

    @cases.profiled
    @given(case=family.strategy)
    def collect(case):
        drawn.append(case)

    collect()
    informative = {
        (gamma, beta)
        for gamma, beta, q, degree in drawn
        if len(gamma) >= 2 and abs(precise.nu(gamma, beta, q=q, degree=degree)) > INFORMATIVE_NU
    }
    assert len(informative) >= LEAST_SHARE * len(drawn) > 0
