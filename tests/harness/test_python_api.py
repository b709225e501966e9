"""`qaoa_audit.audit` and `qaoa_audit.evaluate` give what their commands give."""

import inspect
import json
import math

import numpy as np
import pytest

import qaoa_audit
from harness.cli.audit import audit as audit_command
from harness.cli.evaluate import evaluate as evaluate_command
from iterations import exact
from tests.harness.audit.sample_rows import CUBIC, lines

BEST_AT_ONE = 0.5 / math.sqrt(math.e)


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "<i>.csv"
    path.write_text("p,cut fraction,gamma,beta\n" + lines(CUBIC, wrong=3))
    return path


@pytest.mark.parametrize(
    ("function", "command"),
    [(qaoa_audit.audit, audit_command), (qaoa_audit.evaluate, evaluate_command)],
)
def test_every_flag_is_a_keyword(function, command):
    flags = inspect.signature(command).parameters.keys() - {"files", "file", "json"}
    assert flags == inspect.signature(function).parameters.keys() - {"paths"}


def test_an_audit(cli, table, tmp_path, capsys):
    report = qaoa_audit.audit(table, degree=3, max_p=3, resume=False)
    assert capsys.readouterr() == ("", "")
    assert report.status == 1
    assert [row.verdict for row in report.rows] == ["confirmed", "confirmed", "refuted", "skipped"]
    assert (report.rows[2].location.line, len(report.tables), report.passed_over) == (4, 1, [])
    assert "max_p=3" in report.rows[3].reason

    printed = cli("audit", table, "--degree", 3, "--max-p", 3, "--no-resume", "--json").json
    ours = json.loads(json.dumps(report.to_json(), allow_nan=False))
    assert ours["provenance"]["command"] == "qaoa-audit audit '<i>.csv' --degree 3 --max-p 3"
    assert ours | {"provenance": None} == printed | {"provenance": None}
    assert (
        str(report) + "\n" == cli("audit", table, "--degree", 3, "--max-p", 3, "--no-resume").stdout
    )
    assert "<td>refuted</td>" in report._repr_html_()
    assert "<i>" not in report._repr_html_()

    report.save(tmp_path / "report")
    assert json.loads((tmp_path / "report/audit.json").read_text())["rows"] == printed["rows"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"convention": "cat"}, "convention='cat' is none of paper, cut"),
        ({"convention": "cut"}, "degree"),
        ({"min_p": 3, "max_p": 2}, "min_p=3 is above max_p=2"),
        ({"q": 1}, "q must be a whole number from 2"),
        ({"column": "value=merit"}, "no column 'merit'"),
    ],
)
def test_a_bad_setting_is_named_as_a_keyword(table, settings, message):
    with pytest.raises(ValueError, match=message) as refusal:
        qaoa_audit.audit(table, **settings)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize(
    "beta", [[math.pi / 8], np.array([math.pi / 8]), "pi/8", ["pi/8"], math.pi / 8]
)
def test_a_value(cli, beta):
    value = qaoa_audit.evaluate([0.5], beta, gradient=True)
    assert (value.nu, *value.d_gamma) == pytest.approx((BEST_AT_ONE, 0), abs=1e-14)
    assert (value.fraction, value.method) == (None, "production")
    flags = "--gamma", 0.5, "--beta", "pi/8", "--gradient", "--json"
    assert value.to_json() == cli("evaluate", *flags).json
    assert "<td>0.303265329856317</td>" in value._repr_html_()


@pytest.mark.parametrize(
    ("gamma", "settings"),
    [
        ([[0.5]], {}),
        ([0.5j], {}),
        ([math.nan], {}),
        ([], {}),
        (None, {}),
        ([0.5], {"degree": 1.5}),
        ([0.5], {"method": "aer"}),
    ],
)
def test_bad_input_is_a_value_error(gamma, settings):
    with pytest.raises(ValueError, match=r"gamma|degree"):
        qaoa_audit.evaluate(gamma, [0.3], **settings)


def test_an_approximate_value_comes_with_a_warning(monkeypatch):
    monkeypatch.setattr(exact, "seconds", lambda *_, **__: 1e6)
    with pytest.warns(UserWarning, match="method='production' insists"):
        assert qaoa_audit.evaluate([0.3] * 3, [0.2] * 3, accuracy=1e-3).method == "boson"
