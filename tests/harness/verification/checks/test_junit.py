"""What a CI service reads says the same as the exit status."""

from xml.etree import ElementTree

import pytest

from harness.views.junit import JUnitCase, save_junit
from tests.harness.verification.kernels.helpers import kernel_source


def test_any_text_survives_and_the_totals_are_counted(tmp_path):
    cases = [
        JUnitCase(name="a<b", failure='ν & "γ"\x1b[0m\ud800\nsecond line', seconds=0.25),
        JUnitCase(name="c", skipped="\x00", seconds=0.5),
        JUnitCase(name="d", output="]]>"),
    ]
    save_junit(tmp_path / "report.xml", "suite", cases)
    (suite,) = ElementTree.parse(tmp_path / "report.xml").getroot()
    totals = [suite.get(key) for key in ("tests", "failures", "skipped", "time")]
    assert totals == ["3", "1", "1", "0.750"]
    failure = suite.find("testcase[@name='a<b']/failure")
    assert failure.get("message") == 'ν & "γ"\ufffd[0m\ufffd'
    assert failure.text.endswith("\nsecond line")
    assert suite.find("testcase[@name='d']/system-out").text == "]]>"


@pytest.mark.parametrize("command", ["verify --check=sk", "regress --q=2 --degree=inf"])
@pytest.mark.parametrize(
    ("error", "tolerance", "status", "marks"),
    [(0, 1e-9, 0, {"passed"}), (1e-6, 1e-9, 1, {"failure"}), (0, 1, 3, set())],
)
def test_the_cases_agree_with_the_status(cli, tmp_path, command, error, tolerance, status, marks):
    (tmp_path / "theirs.py").write_text(kernel_source(after=f"value += {error}"))
    flags = f"--kernel={tmp_path}/theirs.py:nu", f"--tolerance={tolerance}"
    assert cli(*command.split(), *flags, "--junit", tmp_path / "report.xml").status == status
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    found = {
        next((each.tag for each in case if each.tag != "system-out"), "passed")
        for case in cases
        if not case.get("name").startswith("speed")
    }
    assert found - {"skipped"} == marks
