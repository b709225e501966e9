import io
import subprocess
import sys
from types import SimpleNamespace

import pytest

from harness.cli import progress

HIDE_CURSOR, SHOW_CURSOR, ERASE_LINE = "\x1b[?25l", "\x1b[?25h", "\x1b[2K"


@pytest.fixture
def reporting(monkeypatch):
    """A report with no quiet start, and the stream that it writes to."""

    def make(*, terminal):
        stream = io.StringIO()
        stream.isatty = lambda: terminal
        monkeypatch.setattr(sys, "stderr", stream)
        monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
        monkeypatch.setenv("TERM", "xterm")
        return progress.ProgressReport(), stream

    return make


def test_a_log_gets_few_plain_lines(reporting):
    report, log = reporting(terminal=False)
    for share in 0.25, 0.5, 1:
        report("a\x1b[2J.csv", share)
    assert log.getvalue() == "a\\x1b[2J.csv: 25%\n"


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(progress, "time", clock)
    return clock


def test_the_time_left_follows_the_pace_of_each_job(clock, reporting):
    report, log = reporting(terminal=False)
    resumed, fresh = [(0, 0.5), (20, 0.6), (60, 0.8), (100, 1)], [(500, 0), (560, 0.1), (620, 0.1)]
    for clock.now, share in resumed + fresh:
        report("work", share)
    assert log.getvalue().splitlines() == [
        "work: 50%",
        "work: 60%, about 80 s left",
        "work: 80%, about 40 s left",
        "work: 0%",
        "work: 10%, about 9 min left",
        "work: 10%, about 18 min left",
    ]


def test_the_bar_tells_the_time_left(clock, reporting):
    report, screen = reporting(terminal=True)
    report("work", 0)
    clock.now = 3600
    report("work", 0.25)
    report("", 1)
    assert "about 3 h left" in screen.getvalue()


@pytest.mark.skipif(sys.platform == "win32", reason="an old Windows console takes no escape codes")
def test_a_terminal_gets_a_bar_that_leaves_nothing_behind(reporting):
    report, screen = reporting(terminal=True)
    report("[/b].csv", 0.25)
    drawn = screen.getvalue()
    report("", 1)
    assert " 25%" in drawn
    assert "[/b].csv" in drawn
    assert drawn.rfind(SHOW_CURSOR) > drawn.rfind(HIDE_CURSOR)
    assert screen.getvalue().endswith(ERASE_LINE)


def test_rich_waits_for_the_first_bar_and_numpy_for_the_first_command():
    script = (
        "import sys, harness.cli.app, harness.cli.progress as progress;"
        "progress.ProgressReport()('work', 0.5); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "typer" in loaded
    assert not {"rich.progress", "numpy"} & set(loaded)
