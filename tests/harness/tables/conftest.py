import pytest

from harness.tables.columns import Columns
from harness.tables.read import read_table


@pytest.fixture
def read(tmp_path):
    def run(content, *columns, **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, columns=Columns.from_flags(columns), **options)

    return run
