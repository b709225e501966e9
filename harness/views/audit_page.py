"""An audit as one HTML page."""

from harness.audit.results import AuditResult
from harness.support.provenance import Provenance
from harness.views import audit_wording as wording
from harness.views.audit_opening import opening
from harness.views.audit_plots import audit_plots
from harness.views.page import render_page

_MOST_PLOTTED_TABLES = 12  # those with most refuted rows; each takes about a second to draw


def audit_html(result: AuditResult, provenance: Provenance) -> str:
    ranked = sorted(
        result.tables, key=lambda table: (-len(wording.failing(table)), -len(table.rows))
    )
    plots = {
        id(table): audit_plots(wording.in_order(table)) for table in ranked[:_MOST_PLOTTED_TABLES]
    }
    return render_page(
        "audit.html",
        title="Audit of " + ", ".join(file.name for file in result.files),
        provenance=wording.origin_lines(result, provenance),
        result=result,
        wording=wording,
        opening=opening(result),
        plots_of=lambda table: plots.get(id(table), []),
    )
