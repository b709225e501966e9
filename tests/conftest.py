import json
import sys
import uuid
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

import pytest

from harness.cli.main import main


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str

    @property
    def json(self):
        return json.loads(self.stdout, parse_constant=pytest.fail)


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run `qaoa-audit` in this process."""

    monkeypatch.delenv("COLUMNS", raising=False)  # the test runner's, which would wrap lines

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["qaoa-audit", *map(str, arguments)])
        # `main` wraps both streams for good; these put them back.
        with (
            redirect_stdout(sys.stdout),
            redirect_stderr(sys.stderr),
            pytest.raises(SystemExit) as stop,
        ):
            main()
        return Outcome(int(stop.value.code or 0), *capsys.readouterr())

    return run


@pytest.fixture(autouse=True, scope="session")
def _no_shared_store(tmp_path_factory):
    """For fixtures wider than one test, which run before `store_folder`."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QAOA_AUDIT_STORE", str(tmp_path_factory.mktemp("store")))
        yield


@pytest.fixture(autouse=True)
def store_folder(tmp_path_factory, monkeypatch):
    """No test sees results that the user or another test saved."""
    folder = tmp_path_factory.getbasetemp() / "stores" / uuid.uuid4().hex
    monkeypatch.setenv("QAOA_AUDIT_STORE", str(folder))
    return folder
