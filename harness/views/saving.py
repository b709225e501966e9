"""An audit's three files."""

from pathlib import Path

from harness.support.files import replace_file, strict_json
from harness.views import wording
from harness.views.markdown import audit_provenance, markdown_text
from harness.views.page import render_page
from harness.views.plots import audit_plots
from harness.views.wording import Saved


def html_text(document: Saved) -> str:
    sections = []
    for index, file in enumerate(document["files"]):
        rows = wording.rows_of(document, index)
        sections.append(
            {
                "name": file["name"],
                "facts": wording.file_lines(file),
                "failing": [wording.cells(row) for row in wording.failing(rows)],
                "rows": [wording.cells(row) for row in wording.listed(rows)],
                "left_out": wording.left_out(rows),
                "plots": audit_plots(rows),
            }
        )
    return render_page(
        "audit.html",
        title="Audit of " + ", ".join(file["name"] for file in document["files"]),
        provenance=audit_provenance(document),
        outcome=wording.outcome(document),
        summary=wording.summary(document),
        status=document["status"],
        statements=document["statements"],
        headings=wording.HEADINGS,
        legend=wording.LEGEND,
        sections=sections,
    )


def save_report(document: Saved, folder: Path) -> None:
    """All three are drawn before any is replaced, so that they never tell different stories."""
    views = {
        "audit.json": strict_json(document),
        "audit.md": markdown_text(document),
        "audit.html": html_text(document),
    }
    for name, content in views.items():
        replace_file(folder / name, content)
