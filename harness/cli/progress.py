"""How far long work has come, on standard error."""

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


class ProgressReport:
    """A bar on a terminal, and an occasional line in a log. Call it with a label and a share."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._next_report = time.monotonic() + _QUIET_SECONDS
        self._bar: Progress | None = None

    def __call__(self, label: str, share_done: float) -> None:
        now = time.monotonic()
        if share_done >= 1:
            self.clear()
        elif now >= self._next_report and self._on_terminal:
            self._next_report = now + _REDRAW_SECONDS
            self._draw(visible(label), share_done)
        elif now >= self._next_report:
            self._next_report = now + _LOG_EVERY_SECONDS
            sys.stderr.write(f"{visible(label)}: {share_done:.0%}\n")

    def clear(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None

    def _draw(self, label: str, share_done: float) -> None:
        if self._bar is None:
            self._bar = _new_bar()
            self._bar.start()
            self._bar.console.show_cursor()  # a run that is killed could not bring it back
            self._bar.add_task(label, total=1)
        self._bar.update(
            self._bar.task_ids[0], description=label, completed=share_done, refresh=True
        )


def _new_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
    from rich.table import Column

    console = Console(stderr=True)
    console.width -= 3  # room for "^C": on a new line, it would leave the bar behind
    return Progress(
        BarColumn(bar_width=20),
        TaskProgressColumn(),
        TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        expand=True,
    )
