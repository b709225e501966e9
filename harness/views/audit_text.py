"""An audit for a terminal or a notebook, with the outcome last."""

from collections.abc import Iterator

from harness.audit.results import AuditResult
from harness.model.verdicts import Verdict
from harness.views import audit_wording as wording
from harness.views.aligned import aligned
from harness.views.escaping import visible
from harness.views.notebook import html_lines, html_table

_STYLES: dict[str, str] = {
    Verdict.REFUTED: "bold red",
    Verdict.UNREADABLE: "yellow",
    Verdict.INCONCLUSIVE: "yellow",
    Verdict.APPROXIMATE: "cyan",
    Verdict.CONFIRMED: "green",
    Verdict.SKIPPED: "dim",
}


def audit_text(result: AuditResult, *, colour: bool = False) -> str:
    """One line a row at any width, so that grep works."""
    lines = []
    for said, rows in _parts(result):
        lines += said
        if rows:
            styles = _STYLES if colour else None
            lines += ["", *aligned([wording.HEADINGS, *rows], right=range(7), styles=styles)]
    return "\n".join(lines) + "\n"


def audit_for_notebook(result: AuditResult) -> str:
    return "".join(
        html_lines(said) + (html_table(wording.HEADINGS, rows) if rows else "")
        for said, rows in _parts(result)
    )


def _parts(result: AuditResult) -> Iterator[tuple[list[str], list[list[str]]]]:
    """Lines of text, each time with the rows that follow them."""

    def labelled(title: str, pairs: list[tuple[str, str]]) -> list[str]:
        return [title, *(f"  {label}: {text}" for label, text in pairs)]

    for file in result.files:
        for table in file.tables:
            if not wording.is_placed(table):
                yield [wording.unplaced_line(file, table), ""], []
                continue
            rows = [wording.cells(row) for row in wording.listed(table)]
            yield labelled(wording.title(file, table), wording.table_lines(table)), rows
            yield [*wording.left_out(table), ""], []
        if said := wording.file_lines(file):
            yield [*labelled(visible(file.name), said), ""], []
    statements = [f"{s.statement}: {s.verdict} ({s.reason})" for s in result.statements]
    yield [*statements, f"{wording.outcome(result)}. {wording.summary(result)}."], []
