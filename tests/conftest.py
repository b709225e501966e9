import json
import sys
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

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["qaoa-audit", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(int(stop.value.code or 0), *capsys.readouterr())

    return run
