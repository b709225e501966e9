"""Wrong kernels fail."""

from dataclasses import replace

import pytest

from harness.checks.catalogue import CHECKS, named
from harness.kernels.contract import Takes
from tests.harness.checks.planted_faults import FAULTS, REPORT

CAUGHT_BY = {
    "closed-form": "degree for D in the power",
    "sk": "covariance not conjugated",
    "mpmath": "power unrolled to three",
    "aer": "paths get two children",
    "enclosure": "seven fields kept",
    "extended": "ninth level not coupled",
    "every-degree": "degree 37",
    "optimal-angles": "wrong near the optimum",
    "repeated-angles": "equal layers merged",
    "special-angles": "tangents overflow",
    "input-types": "buffer typed like γ",
    "hard-cases": "tiny gamma flushed",
    "call-history": "cache rounds angles",
    "sign-symmetry": "sign of gamma lost",
    "beta-period": "cosine from a square root",
    "gamma-period": "root of the degree",
    "zero-layer": "stale last beta",
    "layer-merge": "layer dropped at zero beta",
    "bounds": "half missing from f",
    "degree-limit": "power without log1p",
    "depth-tie": "prefix in 16 layers",
    "gradient": "gradient tape too short",
    "boson": "damping halved",
    "cages": "long cycles cut short",
    "light-cones": "weights ignored",
    "small-graphs": "triangles ignored",
    "weights": "signs of weights lost",
    "edge-order": "reversed edges dropped",
    "hard-angles": "gamma reduced mod 2pi with weights",
}


def likeliest_first(fault):
    """The order changes no verdict, and saves running the checks that would pass."""
    checks = CHECKS[fault.takes]
    lines = REPORT.read_text("utf-8").splitlines()
    row = next((line for line in lines if line.startswith(f"| {fault.name} |")), "")
    marked = [c for c, cell in zip(checks, row.split("|")[3:], strict=False) if "x" in cell]
    return [*marked, *checks]


def is_caught(fault, checks):
    """By some of the default trials: those of the depth where a costly kernel goes wrong."""

    def at_that_depth(check):
        def draw(random, contract):
            return (t for t in check.draw(random, contract) if t.case.p == fault.first_depth)

        return replace(check, draw=draw) if fault.first_depth > 1 else check

    return any(fault.caught_by(map(at_that_depth, checks)))


@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_default_verify_catches(fault):
    assert is_caught(fault, likeliest_first(fault))


@pytest.mark.parametrize("check", {c.name: c for takes in Takes for c in CHECKS[takes]})
def test_each_check_catches_a_fault(check):
    fault = FAULTS[CAUGHT_BY[check]]
    assert is_caught(fault, named([check], fault.takes))


def test_the_report_lists_every_fault_and_check():
    text = REPORT.read_text("utf-8")
    assert f"catches {len(FAULTS)} of these {len(FAULTS)}" in text
    assert all(f"| {name} |" in text for name in (*FAULTS, *CAUGHT_BY))
