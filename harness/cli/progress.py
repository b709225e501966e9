"""How far long work has come and how long it will yet take, on standard error."""

import os
import sys
import time
from typing import TYPE_CHECKING

from harness.views.escaping import visible

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 1.0  # shorter work needs no report
_REDRAW_SECONDS = 0.1
_LOG_EVERY_SECONDS = 10.0
_LEAST_GAIN = 0.01  # a smaller share tells nothing of the pace
_UNITS = (3600, "h"), (60, "min")


class ProgressReport:
    """A bar on a terminal, and an occasional line in a log. Call it with a label and a share."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._next_report = time.monotonic() + _QUIET_SECONDS
        self._bar: Progress | None = None
        self._first: tuple[float, float] | None = None  # the time and share of a job's first report

    def __call__(self, label: str, share_done: float) -> None:
        now = time.monotonic()
        if self._first is None or share_done < self._first[1]:
            self._first = now, share_done
        if share_done >= 1:
            self._first = None
            self.clear()
        elif now >= self._next_report:
            left = _time_left(now - self._first[0], share_done - self._first[1], 1 - share_done)
            if self._on_terminal:
                self._next_report = now + _REDRAW_SECONDS
                self._draw(visible(label), share_done, left)
            else:
                self._next_report = now + _LOG_EVERY_SECONDS
                sys.stderr.write(f"{visible(label)}: {share_done:.0%}{left and ', '}{left}\n")

    def clear(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None

    def _draw(self, label: str, share_done: float, left: str) -> None:
        if self._bar is None:
            self._bar = _new_bar()
            self._bar.start()
            self._bar.console.show_cursor()  # a run that is killed could not bring it back
            self._bar.add_task(label, total=1, left=left)
        self._bar.update(
            self._bar.task_ids[0], description=label, completed=share_done, left=left, refresh=True
        )


def _time_left(seconds: float, gained: float, remaining: float) -> str:
    """At the pace since the first report, so that work resumed from disk does not count.

    >>> _time_left(30, 0.25, 0.5), _time_left(60, 0.1, 0.9), _time_left(60, 0, 1)
    ('about 60 s left', 'about 9 min left', '')
    """
    if gained < _LEAST_GAIN or seconds < _QUIET_SECONDS:
        return ""
    left = seconds * remaining / gained
    size, unit = next(((size, unit) for size, unit in _UNITS if left >= 2 * size), (1, "s"))
    return f"about {max(1, round(left / size))} {unit} left"


def _new_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
    from rich.table import Column

    console = Console(stderr=True)
    console.width -= 3  # room for "^C": on a new line, it would leave the bar behind
    return Progress(
        BarColumn(bar_width=20),
        TaskProgressColumn(),
        TextColumn("{task.fields[left]}"),
        TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        expand=True,
    )
