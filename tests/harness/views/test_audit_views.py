import hashlib
import json
import platform
from html.parser import HTMLParser

import pytest

from harness.views import audit_page

HOSTILE = "<script>a</script>|[x](y)\x1b[2J"
TABLE = (
    "p,nu,gamma,beta\n1,0.3033,1/2,pi/8\n2,0.4075,0.3817 0.6655,0.4960 0.2690\n"
    f"3,0.4926,0.3297 0.5688 0.6406,0.5500 0.3675 0.2109\n1,{HOSTILE},0.5,0.4\n"
)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "<b>table&.csv"
    path.write_text(TABLE)
    return path


def test_the_three_files(cli, table, tmp_path):
    outcome = cli("audit", table, "--out", tmp_path / "report")
    files = {path.suffix: path.read_text() for path in (tmp_path / "report").iterdir()}
    assert (outcome.status, sorted(files)) == (1, [".html", ".json", ".md"])

    saved = json.loads(files[".json"])
    assert (saved["format"], saved["version"]) == ("qaoa-audit-report", 1)
    assert saved["files"][0]["sha256"] == hashlib.sha256(TABLE.encode()).hexdigest()
    assert [row["location"]["line"] for row in saved["rows"]] == [2, 3, 4, 5]

    page = Page(files[".html"])
    order = ["One claim is refuted", "0.4926", "Difference against depth", "Provenance"]
    assert sorted(order, key=page.text.index) == order
    assert len(page.addresses) == 4
    assert all(address.startswith("data:image/") for address in page.addresses)

    assert not page.tags & {"script", "b", "link"}
    assert "<script>a</script>" in page.text
    assert "<script>" not in files[".md"]
    assert r"\|\[x\](y)" in files[".md"]
    for text in *files.values(), outcome.stdout:
        assert "\x1b" not in text
        assert str(tmp_path) not in text
    assert platform.node() not in saved["provenance"]["machine"].split()


def test_a_failure_leaves_the_old_report(cli, table, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError("No space left on device")

    (tmp_path / "audit.json").write_text("old")
    monkeypatch.setattr(audit_page, "audit_html", full_disk)
    outcome = cli("audit", table, "--out", tmp_path)
    assert (outcome.status, (tmp_path / "audit.json").read_text()) == (2, "old")
    assert "refuted" in outcome.stdout


def test_a_report_never_overwrites_its_input(cli, tmp_path):
    (tmp_path / "audit.md").write_text(TABLE)
    assert cli("audit", tmp_path / "audit.md", "--out", tmp_path).status == 2
    assert (tmp_path / "audit.md").read_text() == TABLE
