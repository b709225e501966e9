"""Writes the tables of checks and of tolerances in docs/verifying.md from the catalogue."""

import re
from pathlib import Path

from harness.support.files import replace_file
from harness.verification.checks.catalogue import CHECKS
from harness.verification.kernels.contract import Takes

PAGE = Path(__file__).parents[4] / "docs" / "verifying.md"


def _table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _checks(checks):
    rows = ((f"`{c.name}`", c.statement, c.reach, c.tolerance.name) for c in checks)
    return _table(("check", "statement", "trials", "tolerance"), rows)


def with_current_tables(text):
    trees, graphs = CHECKS[Takes.ANGLES], CHECKS[Takes.GRAPH]
    tolerances = dict.fromkeys(check.tolerance for check in (*trees, *graphs))
    tables = {
        "checks of trees": _checks(trees),
        "checks of graphs": _checks(check for check in graphs if check not in trees),
        "tolerances": _table(
            ("tolerance", "by default", "reason"),
            ((each.name, f"{each.allowing():g}", each.reason) for each in tolerances),
        ),
    }
    for name, table in tables.items():
        before, mark, after = text.partition(f"<!-- generated: {name} -->\n\n")
        assert mark, name
        text = before + mark + table + re.sub(r"\A(\|.*\n)*", "", after)
    return text


if __name__ == "__main__":
    replace_file(PAGE, with_current_tables(PAGE.read_text("utf-8")))
