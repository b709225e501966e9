"""Results survive pickling and copying. `test_project_modules.py` takes them to other processes."""

import copy
import pickle

import pytest

import qaoa_audit
from tests.harness.verification.kernels.helpers import closed_form


def broken(gamma, beta):
    if gamma[0] > 0.9:
        raise KeyError("no such angle")
    return closed_form(gamma, beta) + 0.01


def audited(folder):
    table = folder / "table.md"
    table.write_text(
        "| p | nu | gamma | beta | seconds |\n|---|---|---|---|---|\n"
        "| 1 | 0.3033 | 0.5 | pi/8 | 2.5 |\n| 1 | 0.2 | 0.4 | pi/8 | 2.7 |\n"
        "| 2 | ? | 1 | 1 | 3.1 |\n"
    )
    return qaoa_audit.audit(table, optimality=True)


CALLS = {
    "angles": lambda _: qaoa_audit.angles(2, degree=13, for_="cirq"),
    "evaluate": lambda _: qaoa_audit.evaluate(0.5, 0.3, gradient=True),
    "optimize": lambda _: qaoa_audit.optimize(2, degree=3),
    "audit": audited,
    "our kernel": lambda _: qaoa_audit.verify(max_p=1, check="sk"),
    "a wrong kernel": lambda _: qaoa_audit.verify(lambda gamma, beta: broken(gamma, beta), max_p=1),
}


def shown(result):
    return type(result), repr(result), result._repr_html_(), result.to_json() | {"provenance": None}


@pytest.mark.parametrize("call", CALLS)
def test_a_copy_shows_what_the_result_shows(call, tmp_path):
    result = CALLS[call](tmp_path)
    for twin in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        assert twin is not result
        assert shown(twin) == shown(result)


def test_the_parts_of_a_report_pickle_alone(tmp_path):
    report = audited(tmp_path)
    parts = [report.rows, report.tables, report.passed_over, report.rows[0].location]
    assert pickle.loads(pickle.dumps(parts)) == copy.deepcopy(parts) == parts
