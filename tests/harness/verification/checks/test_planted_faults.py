"""Wrong kernels fail."""

import pytest

from harness.verification.checks.catalogue import CHECKS
from tests.harness.verification.checks.planted_faults import CAUGHT_BY, FAULTS, PAIRS, REPORT


@pytest.mark.parametrize(("check", "fault"), PAIRS)
def test_default_verify_catches(check, fault):
    assert FAULTS[fault].is_caught_by(check)


def test_every_fault_has_a_check_and_every_check_a_fault():
    assert sorted(name for _, name in PAIRS) == sorted(FAULTS)
    assert CAUGHT_BY.keys() == {check.name for checks in CHECKS.values() for check in checks}
    assert all(CAUGHT_BY.values())


def test_the_report_lists_every_fault():
    text = REPORT.read_text("utf-8")
    assert f"catches {len(FAULTS)} of these {len(FAULTS)}" in text
    assert all(f"| {check} | {FAULTS[name].takes} | {name} |" in text for check, name in PAIRS)
