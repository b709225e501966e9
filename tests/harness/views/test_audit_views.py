import hashlib
import json
import platform
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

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


MANUSCRIPT = Path(__file__).parents[1] / "audit/cases/evidence/manuscript.tex"
FIRST_SENTENCE = "Table I, p=5 prints 0.8463; its angles give 0.8364."


def test_every_view_opens_with_the_same_sentences(cli, tmp_path):
    outcome = cli("audit", MANUSCRIPT, "--table", 1, "--out", tmp_path, "--junit", tmp_path / "j")
    sentences = json.loads((tmp_path / "audit.json").read_text())["summary"]
    assert sentences == [
        FIRST_SENTENCE,
        "The other rows of Table I hold.",
        "The prose was not checked.",
    ]
    assert outcome.stdout.splitlines()[:3] == sentences
    assert " ".join(sentences) in (tmp_path / "audit.md").read_text()[:200]
    assert " ".join(sentences) in Page((tmp_path / "audit.html").read_text()).text

    whole, *rows = ElementTree.parse(tmp_path / "j").iter("testcase")
    assert FIRST_SENTENCE in whole.find("failure").text
    assert [row.find("failure") is not None for row in rows] == [False] * 4 + [True]


@pytest.mark.parametrize("width", [40, 80, 120])
def test_no_line_is_wider_than_the_terminal(cli, monkeypatch, width):
    whole = cli("audit", MANUSCRIPT, "--no-resume").stdout
    monkeypatch.setenv("COLUMNS", str(width))
    wrapped = cli("audit", MANUSCRIPT, "--no-resume").stdout
    assert max(map(len, wrapped.splitlines())) <= width < max(map(len, whole.splitlines()))
    assert wrapped.replace("remarks", "").split() == whole.replace("remarks", "").split()
