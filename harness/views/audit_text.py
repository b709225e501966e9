"""An audit as plain text: one line a row at any width, so that grep works, and the verdict last."""

from harness.audit.results import AuditResult
from harness.model.verdicts import Verdict
from harness.views import audit_wording as wording
from harness.views.aligned import aligned
from harness.views.escaping import visible

_STYLES: dict[str, str] = {
    Verdict.REFUTED: "bold red",
    Verdict.UNREADABLE: "yellow",
    Verdict.INCONCLUSIVE: "yellow",
    Verdict.APPROXIMATE: "cyan",
    Verdict.CONFIRMED: "green",
    Verdict.SKIPPED: "dim",
}


def audit_text(result: AuditResult, *, colour: bool = False) -> str:
    lines = []
    for file in result.files:
        for table in file.tables:
            lines.append(wording.title(file, table))
            lines += [f"  {label}: {text}" for label, text in wording.table_lines(table)]
            if rows := [wording.cells(row) for row in wording.listed(table)]:
                styles = _STYLES if colour else None
                lines += ["", *aligned([wording.HEADINGS, *rows], right=range(7), styles=styles)]
            lines += [*wording.left_out(table), ""]
        if said := wording.file_lines(file):
            lines += [visible(file.name), *(f"  {label}: {text}" for label, text in said), ""]
    lines += [f"{s.statement}: {s.verdict} ({s.reason})" for s in result.statements]
    lines.append(f"{wording.outcome(result)}. {wording.summary(result)}.")
    return "\n".join(lines) + "\n"
