"""An audit as Markdown, to paste into a review."""

from collections.abc import Sequence

from harness.support.provenance import Provenance
from harness.views import wording
from harness.views.escaping import escaped, markdown_table
from harness.views.provenance import provenance_lines
from harness.views.wording import Saved


def audit_provenance(document: Saved) -> list[tuple[str, str]]:
    hashes = [(f"SHA-256 of {file['name']}", file["sha256"]) for file in document["files"]]
    settings = " ".join(f"--{k.replace('_', '-')} {v:g}" for k, v in document["settings"].items())
    origin = provenance_lines(Provenance(**document["provenance"]))
    return [*hashes, *origin, ("settings", settings)]


def markdown_text(document: Saved) -> str:
    lines = [f"# {wording.outcome(document)}", "", f"{wording.summary(document)}.", ""]
    for statement in document["statements"]:
        said = f"{statement['statement']}: **{statement['verdict']}** ({statement['reason']})."
        lines += [said, ""]
    for index, file in enumerate(document["files"]):
        rows = wording.rows_of(document, index)
        failing = wording.failing(rows)
        lines += [f"## {escaped(file['name'])}", ""]
        if failing:
            lines += ["### Rows that fail or are in doubt", "", *_table(failing), ""]
        lines += [f"- {label}: {escaped(text)}" for label, text in wording.file_lines(file)]
        lines += [f"- {text}" for text in wording.left_out(rows)]
        lines += ["", "### All rows examined", "", *_table(wording.listed(rows)), ""]
    lines += [wording.LEGEND, "", "## Provenance", ""]
    lines += [f"- {escaped(label)}: {escaped(text)}" for label, text in audit_provenance(document)]
    return "\n".join(lines) + "\n"


def _table(rows: Sequence[Saved]) -> list[str]:
    return markdown_table(wording.HEADINGS, [wording.cells(row) for row in rows])
