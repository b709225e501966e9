"""An audit as plain text: one line a row at any width, so that grep works, and the verdict last."""

from harness.views import wording
from harness.views.escaping import visible
from harness.views.wording import Saved

_COLOURS = {"refuted": "1;31", "confirmed": "32", "approximate": "36", "skipped": "2"}
_DOUBT_COLOUR = "33"


def terminal_text(document: Saved, *, colour: bool = False) -> str:
    lines = []
    for index, file in enumerate(document["files"]):
        rows = wording.rows_of(document, index)
        lines.append(visible(file["name"]))
        lines += [f"  {label}: {text}" for label, text in wording.file_lines(file)]
        table = [wording.cells(row) for row in wording.listed(rows)]
        lines += ["", *_aligned(table, colour=colour)] if table else []
        if any(row["witnesses"] for row in rows):
            lines.append(
                "also by: independent methods, with their distance from the computed value"
            )
        lines += [*wording.left_out(rows), ""]
    for statement in document["statements"]:
        lines.append(f"{statement['statement']}: {statement['verdict']} ({statement['reason']})")
    lines.append(f"{wording.outcome(document)}. {wording.summary(document)}.")
    return "\n".join(lines) + "\n"


def _aligned(table: list[list[str]], *, colour: bool) -> list[str]:
    table = [list(wording.HEADINGS), *table]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = []
    for number, (*figures, verdict, remarks) in enumerate(table):
        padded = verdict.ljust(widths[-2])
        if colour and number:
            padded = f"\x1b[{_COLOURS.get(verdict, _DOUBT_COLOUR)}m{padded}\x1b[0m"
        right = [figure.rjust(width) for figure, width in zip(figures, widths, strict=False)]
        lines.append("  ".join([*right, padded, remarks]).rstrip())
    return lines
