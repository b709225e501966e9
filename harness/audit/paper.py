"""The table of arXiv:2110.14206, and the headline that rests on it."""

import math
from collections.abc import Sequence
from importlib import resources
from typing import Any

from harness.audit.verdicts import Verdict
from harness.tables.claims import Table
from harness.tables.read import read_table

WITNESS_SECONDS = 0.7  # forecast, for each reference on each row
HEADLINE_DEPTH = 11
CLASSICAL_BEST = 2 / math.pi


def paper_table() -> Table:
    with resources.as_file(resources.files("harness.data") / "paper.json") as path:
        return read_table(path)


def headline(rows: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """Judge "p=11 is the first depth above 2/π" by the recomputed rows."""
    statement = {"statement": f"p={HEADLINE_DEPTH} is the first depth above 2/π", "examined": True}
    needed = [row for row in rows if row["p"] <= HEADLINE_DEPTH]
    if any(row["nu"] is None for row in needed):
        reason = f"needs every row up to p={HEADLINE_DEPTH}"
        return statement | {"verdict": str(Verdict.SKIPPED), "reason": reason, "examined": False}
    *shallower, deepest = sorted(needed, key=lambda row: row["p"])
    below = max(shallower, key=lambda row: row["nu"])
    if any(row["verdict"] == Verdict.INCONCLUSIVE for row in needed):
        verdict = Verdict.INCONCLUSIVE
    elif below["nu"] + below["error"] < CLASSICAL_BEST < deepest["nu"] - deepest["error"]:
        verdict = Verdict.CONFIRMED
    else:
        verdict = Verdict.REFUTED
    reason = (
        f"at the printed angles ν is {below['nu']:.6f} for p={below['p']} and "
        f"{deepest['nu']:.6f} for p={HEADLINE_DEPTH}; 2/π is {CLASSICAL_BEST:.6f}"
    )
    return statement | {"verdict": str(verdict), "reason": reason}
