"""Wrong kernels fail."""

import pytest

from harness.checks.catalogue import CHECKS, named
from tests.harness.checks.planted_faults import FAULTS, REPORT

CAUGHT_BY = {
    "closed-form": "degree for D in the power",
    "sk": "covariance not conjugated",
    "mpmath": "power unrolled to three",
    "aer": "paths get two children",
    "enclosure": "seven fields kept",
    "extended": "ninth level not coupled",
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
}


def likeliest_first(fault):
    """The order changes no verdict, and saves running the checks that would pass."""
    rows = [line.strip("| ").split(" | ") for line in REPORT.read_text("utf-8").splitlines()]
    cells = next((row[2:] for row in rows if row[0] == fault), [])
    marked = [check for check, cell in zip(CHECKS, cells, strict=False) if cell == "x"]
    return [*marked, *CHECKS]


@pytest.mark.parametrize("fault", FAULTS)
def test_default_verify_catches(fault):
    assert any(FAULTS[fault].caught_by(likeliest_first(fault)))


@pytest.mark.parametrize("check", [check.name for check in CHECKS])
def test_each_check_catches_a_fault(check):
    assert list(FAULTS[CAUGHT_BY[check]].caught_by(named([check]))) == [check]


def test_the_report_lists_every_fault_and_check():
    text = REPORT.read_text("utf-8")
    assert len(FAULTS) >= 25
    assert f"catches {len(FAULTS)} of these {len(FAULTS)}" in text
    assert all(f"| {name} |" in text for name in (*FAULTS, *CAUGHT_BY))
