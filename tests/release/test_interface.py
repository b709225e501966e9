"""The flags and the public names of earlier releases are still there."""

import importlib
import json

import pytest

import qaoa_audit
from tests.release import interface
from tests.release.calls import CALLS, STORED
from tests.release.comparison import assert_kept

# As docs/python.md listed them at 42fbf8a, the first release with `qaoa_audit`.
ROW = "q degree p claimed computed difference verdict reason location"
TABLE = "location reading settled evidence rows"
ANGLES = "gamma beta parameters nu fraction error method estimate origin note"
VALUE = "nu fraction error method d_gamma d_beta"


def each_entry(name):
    """(release, key, entry) for the stored file of this name in each release."""
    files = {release: json.loads((STORED / release / name).read_bytes()) for release in CALLS}
    return [
        pytest.param(key, entry, id=f"{release}-{key}")
        for release, entries in files.items()
        for key, entry in entries.items()
    ]


def lacking(result, names):
    return [name for name in names.split() if not hasattr(result, name)]


@pytest.mark.parametrize(("command", "flags"), each_entry("flags.json"))
def test_every_flag_and_choice_is_still_there(cli, command, flags):
    assert set(flags) <= set(interface.flags(cli(command, "--help").stdout))


def test_the_version_flag_is_still_there(cli):
    assert cli("--version").stdout.startswith("qaoa-audit ")


@pytest.mark.parametrize(("package", "names"), each_entry("names.json"))
def test_every_public_name_is_still_there(package, names):
    module = importlib.import_module(package)
    assert set(names) <= set(module.__all__)
    for name in module.__all__:
        assert hasattr(module, name) or importlib.import_module(f"{package}.{name}")


@pytest.mark.parametrize(("package", "names"), each_entry("names.json"))
def test_every_function_takes_the_calls_that_it_took(package, names):
    def positional(parameters):
        return [name for name, kind in parameters.items() if "positional" in kind]

    for name, old in names.items():
        if old:
            new = interface.parameters(getattr(importlib.import_module(package), name))
            assert old.keys() <= new.keys(), name
            assert positional(new)[: len(positional(old))] == positional(old), name
            assert all("required" in old.get(key, "") for key in new if "required" in new[key]), (
                name
            )


@pytest.mark.parametrize("release", ["42fbf8a"])
class TestResults:
    """Each has its documented attributes, and the JSON of its command."""

    def test_audit(self, stored, tmp_path):
        report, old = qaoa_audit.audit("tables.md"), stored("report-tables.json")
        assert isinstance(report, qaoa_audit.AuditReport)
        assert (report.status, len(report.tables), len(report.passed_over)) == (1, 2, 1)
        for row, was in zip(report.rows, old["rows"], strict=True):
            assert not lacking(row, ROW)
            plain = [name for name in ROW.split() if name not in ("reason", "location")]
            assert_kept({x: was[x] for x in plain}, {x: getattr(row, x) for x in plain})
            assert (row.location.file, row.location.line) == ("tables.md", was["line"])
        assert not [name for table in report.tables for name in lacking(table, TABLE)]
        assert [(len(table.rows), table.settled) for table in report.tables] == [
            (4, True),
            (3, True),
        ]
        assert_kept(old, report.to_json())
        report.save(tmp_path / "out")
        assert all((tmp_path / f"out/audit.{kind}").exists() for kind in ("json", "md", "html"))

    def test_angles(self, stored):
        found = qaoa_audit.angles(2, degree=4, for_="qiskit")
        assert isinstance(found, qaoa_audit.Angles)
        assert not lacking(found, ANGLES)
        assert_kept(stored("lookup-library.json"), found.to_json())

    def test_evaluate(self, stored):
        value = qaoa_audit.evaluate([0.3, 0.5], [0.4, 0.2], degree=3, method="network")
        assert isinstance(value, qaoa_audit.Value)
        assert not lacking(value, VALUE)
        assert_kept(stored("value-network.json"), value.to_json())

    def test_verify(self, stored):
        name = next(
            x["name"] for x in stored("verification.json")["checks"] if x["status"] == "passed"
        )
        verification = qaoa_audit.verify("kernel.py:nu", check=name)
        assert isinstance(verification, qaoa_audit.Verification)
        assert (verification.status, len(verification.checks)) == (0, 1)
        verification.raise_for_status()
        assert verification.to_json()["format"] == "qaoa-audit-verification"
