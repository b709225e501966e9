"""The words and figures that every view of an audit shares."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from harness.views.escaping import visible

Saved = dict[str, Any]

HEADINGS = ("line", "q", "degree", "p", "claimed", "computed", "difference", "verdict", "remarks")
LEGEND = (
    "A row is confirmed if it holds to its printed digits (ten at most) once the rounding of value "
    "and angles is allowed for, approximate if it misses by no more than the tolerance, and "
    "refuted if it misses by more. The difference is claimed minus computed. “Also by” names "
    "independent methods, each with its distance from the computed value. “The paper” is "
    "arXiv:2110.14206, and its D is the vertex degree minus one."
)
_FAILING = ("refuted", "unreadable", "inconclusive")


def summary(document: Saved) -> str:
    counts = [f"{count} {verdict}" for verdict, count in document["counts"].items() if count]
    total = len(document["rows"])
    text = f"{total} row{'s' * (total != 1)}: {', '.join(counts)}"
    if flagged := sum(bool(row["flags"]) for row in document["rows"]):
        text += f"; {flagged} flagged"
    if reused := sum(row["reused"] for row in document["rows"]):
        text += f"; {reused} reused from an earlier run (--no-resume recomputes)"
    return text


def outcome(document: Saved) -> str:
    if document["status"] == 0:
        near = document["counts"]["approximate"]
        return "Everything examined holds" + (", some of it only approximately" if near else "")
    if document["status"] == 1:
        refuted = document["counts"]["refuted"]
        return f"{refuted} rows are refuted" if refuted > 1 else "One claim is refuted"
    if not any(row["examined"] for row in document["rows"]):
        return "Nothing was examined"
    return "Nothing is refuted, but something is undecided"


def file_lines(file: Saved) -> list[tuple[str, str]]:
    """Labelled facts on how a file was read."""
    convention = file["convention"]
    lines = [("source", file["citation"])] if file["citation"] else []
    if convention["settled"]:
        lines += [("convention", convention["reading"]), ("evidence", convention["evidence"])]
        lines += [("to pin it", convention["flags"])] if convention["inferred"] else []
    elif convention["needed"]:
        lines += [("convention", f"not settled: {convention['evidence']}")]
        if convention["flags"]:
            lines += [("best guess", convention["reading"]), ("to accept it", convention["flags"])]
        else:
            advice = "check --q and --degree, or give --convention and its scales, and --quantity"
            lines += [("to settle it", advice)]
    return [(label, visible(text)) for label, text in lines + [("note", n) for n in file["notes"]]]


def rows_of(document: Saved, index: int) -> list[Saved]:
    rows = [row for row in document["rows"] if row["file"] == index]
    return sorted(rows, key=lambda r: (r["q"] or math.inf, r["degree"] or math.inf, r["p"] or 0))


def failing(rows: Sequence[Saved]) -> list[Saved]:
    """The worst first; then the rows that are only flagged."""
    failed = [row for row in rows if row["verdict"] in _FAILING]
    failed.sort(key=lambda row: (_FAILING.index(row["verdict"]), -abs(row["difference"] or 0)))
    return failed + [row for row in rows if row["flags"] and row["verdict"] not in _FAILING]


def left_out(rows: Sequence[Saved]) -> list[str]:
    reasons = Counter(row["reason"] for row in rows if not row["examined"])
    return [f"{count} skipped: {reason}" for reason, count in reasons.items()]


def listed(rows: Sequence[Saved]) -> list[Saved]:
    return [row for row in rows if row["examined"] or row["flags"]]


def cells(row: Saved) -> list[str]:
    computed = row["computed"]
    return [
        str(row["line"]),
        str(row["q"] or ""),
        str(row["degree"] or ("inf" if row["q"] else "")),
        str(row["p"] or ""),
        "" if row["claimed"] is None else _claimed(row),
        "" if computed is None else f"{computed:.{_places(row['error'])}f}",
        "" if computed is None else f"{row['difference']:+.1e}",
        row["verdict"],
        visible(remarks(row)),
    ]


def _claimed(row: Saved) -> str:
    return visible(row["printed"]) if len(row["printed"]) <= 14 else f"{row['claimed']:.12g}"


def _places(error: float) -> int:
    """Show one uncertain digit at most."""
    return 10 if error < 1e-10 else max(1, math.ceil(-math.log10(error)))


def remarks(row: Saved) -> str:
    parts = [row["reason"]] if row["reason"] else []
    if row["method"] not in (None, "production"):
        parts.append(f"by {row['method']} ±{row['error']:.0e}, as the exact sum is over budget")
    if row["witnesses"]:
        heard = [f"{w['method']} {_apart(w['apart'])}" for w in row["witnesses"]]
        parts.append("also by " + ", ".join(heard))
    if row["optimality"]:
        parts.append(_optimality(row["optimality"]))
    return "; ".join(parts + row["flags"] + ["reused"] * row["reused"])


def _optimality(found: Saved) -> str:
    if "skipped" in found:
        return f"optimality not examined: {found['skipped']}"
    shape = "negative definite" if found["negative_definite"] else "NOT negative definite"
    return (
        f"gradient {found['gradient_norm']:.1e}, Hessian {shape}, "
        f"nearby angles gain {found['gain']:.1e}"
    )


def _apart(distance: float) -> str:
    return f"({distance:.0e})" if distance else "(0)"
