import pytest


@pytest.fixture
def audit(cli, tmp_path):
    def run(text, *flags, name="table.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        outcome = cli("audit", tmp_path / name, "--json", *flags)
        assert outcome.status != 2, outcome.stderr
        return outcome.json

    return run
