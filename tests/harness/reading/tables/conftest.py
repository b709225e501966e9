import pytest

from harness.model.audit_settings import AuditSettings
from harness.reading.files import printed_tables


@pytest.fixture
def read(tmp_path):
    """All that one file claims."""

    def run(content, *columns):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        (coverage,) = printed_tables([path], AuditSettings(column=columns))
        return coverage

    return run


@pytest.fixture
def rows(read):
    return lambda *arguments: [row for table in read(*arguments).tables for row in table.rows]
