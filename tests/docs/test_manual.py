import doctest
import re
import shlex
from pathlib import Path

import pytest

from tests.docs.command_reference import PAGE, command_reference

ROOT = Path(__file__).parents[2]
PAGES = [
    *sorted(ROOT.glob("*.md")),
    *sorted(ROOT.glob("docs/*.md")),
    ROOT / "reports/findings.md",
    ROOT / "reports/kernel-findings.md",
]


def text(page):
    return page.read_text(encoding="utf-8")


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"(?ms)^```{language}\n(.*?)^```", text(page)))
    ]


def session(page):
    """Each command of the page, with the output that it shows."""
    shown = "".join(re.findall(r"(?ms)^```console\n(.*?)^```", text(page)))
    return re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", shown)


@pytest.mark.parametrize("page", list(filter(session, PAGES)), ids=lambda page: page.name)
def test_the_commands_print_what_the_page_shows(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(r"(?ms)^```\w+ title=(\S+)\n(.*?)^```", text(page)):
        Path(name).write_text(content, encoding="utf-8")
    outcome = None
    for command, shown in session(page):
        if command == "echo $?":
            assert outcome.status == int(shown), outcome.stdout
            continue
        program, *arguments = shlex.split(command)
        outcome = cli(*arguments)
        assert program == "qaoa-audit"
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
