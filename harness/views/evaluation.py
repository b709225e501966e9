"""One value, in words."""

from harness.compute.evaluation import Evaluation
from harness.views.aligned import aligned
from harness.views.notebook import html_table


def _lines(evaluation: Evaluation) -> list[tuple[str, str]]:
    lines = [("nu", f"{evaluation.nu:.15g}")]
    if evaluation.fraction is not None:
        lines.append(("fraction", f"{evaluation.fraction:.15g}"))
    lines.append(("error", f"{evaluation.error:.1e}"))
    lines.append(("method", evaluation.method + ", reusing saved work" * evaluation.reused))
    for name, slopes in ("d_gamma", evaluation.d_gamma), ("d_beta", evaluation.d_beta):
        if slopes:
            lines.append((name, ",".join(f"{slope:.10g}" for slope in slopes)))
    return lines


def evaluation_text(evaluation: Evaluation) -> str:
    return "\n".join(aligned(_lines(evaluation)))


def evaluation_for_notebook(evaluation: Evaluation) -> str:
    names, texts = zip(*_lines(evaluation), strict=True)
    return html_table(names, [texts])
