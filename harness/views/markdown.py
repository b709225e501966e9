"""An audit as Markdown, to paste into a review."""

import re
from collections.abc import Sequence

from harness.views import wording
from harness.views.wording import Saved


def escaped(text: object) -> str:
    r"""Text that no renderer takes for markup, a link or a mention.

    >>> print(escaped("<b>|[x](y)"))
    &lt;b&gt;\|\[x\](y)
    """
    text = wording.visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_[\]|#~$@]|:(?=//)|(?<=www)\.)", r"\\\1", text)


def markdown_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    lines = [headings, ["---"] * len(headings), *([escaped(cell) for cell in row] for row in rows)]
    return ["| " + " | ".join(line) + " |" for line in lines]


def provenance_lines(provenance: Saved) -> list[tuple[str, str]]:
    versions = ", ".join(f"{name} {number}" for name, number in provenance["versions"].items())
    return [
        ("command", provenance["command"]),
        ("commit", provenance["commit"] or "unknown"),
        ("versions", versions),
        ("machine", provenance["machine"]),
        ("date", provenance["date"]),
    ]


def audit_provenance(document: Saved) -> list[tuple[str, str]]:
    hashes = [(f"SHA-256 of {file['name']}", file["sha256"]) for file in document["files"]]
    settings = " ".join(f"--{k.replace('_', '-')} {v:g}" for k, v in document["settings"].items())
    return [*hashes, *provenance_lines(document["provenance"]), ("settings", settings)]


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
