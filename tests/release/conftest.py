import json
import shutil

import pytest

from tests.release.calls import STORED

pytest.register_assert_rewrite("tests.release.comparison")


@pytest.fixture
def stored(release, tmp_path, monkeypatch):
    """Work in a copy of the release's files. Gives the JSON of one, as the release wrote it."""
    monkeypatch.chdir(shutil.copytree(STORED / release, tmp_path / "stored"))
    return lambda name: json.loads((STORED / release / name).read_text(encoding="utf-8"))
