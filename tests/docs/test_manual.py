import doctest
import re
import shlex
from pathlib import Path

import pytest

from tests.docs.command_reference import PAGE, command_reference

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), ROOT / "reports/findings.md"]


def text(page):
    return page.read_text(encoding="utf-8")


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"(?ms)^```{language}\n(.*?)^```", text(page)))
    ]


@pytest.mark.parametrize("block", blocks("console"))
def test_a_command_prints_what_the_manual_shows(block, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command, shown in re.findall(r"(?ms)^\$ qaoa-audit (.*?)\n(.*?)(?=^\$ |\Z)", block):
        outcome = cli(*shlex.split(command))
        assert outcome.status != 2, outcome.stderr
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, outcome.stdout, flags), outcome.stdout


@pytest.mark.parametrize("block", [b for b in blocks("python") if "import" in b.values[0]])
def test_a_python_example_runs(block):
    exec(block, {})


def test_the_command_reference_is_current():
    assert text(PAGE) == command_reference(), "run python -m tests.docs.command_reference"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text(target).lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
