"""The optima for q = 2..6, set beside what the paper prints. Every view is drawn from this."""

from dataclasses import asdict
from typing import Any

import numpy as np

from harness.audit.paper import CLASSICAL_BEST, paper_table
from harness.model.bounds import PARISI_VALUES
from harness.model.status import ExitStatus
from harness.reproduction.extrapolation import extrapolations
from iterations.optimiser import Optimum, climb

FORMAT, VERSION = "qaoa-audit-reproduction", 1

PAPER_DEPTHS = {2: 17, 3: 14, 4: 14, 5: 14, 6: 14}  # as far as the paper optimised
FULL_DEPTHS = {2: 20, 3: 18, 4: 18, 5: 18, 6: 18}

_HALF_A_PRINTED_UNIT = 5e-5

Results = dict[str, Any]


def find_optima(depths: dict[int, int]) -> dict[int, list[Optimum]]:
    return {q: list(climb(p, q=q)) for q, p in depths.items()}


def results(optima: dict[int, list[Optimum]]) -> Results:
    comparison = _beside_the_paper(optima[2])
    converged = all(optimum.converged for series in optima.values() for optimum in series)
    holds = converged and all(row["outcome"] != "not reached" for row in comparison)
    return {
        "format": FORMAT,
        "version": VERSION,
        "status": int(ExitStatus.HOLDS if holds else ExitStatus.UNDECIDED),
        "converged": converged,
        "first_above_classical": next((o.p for o in optima[2] if o.nu > CLASSICAL_BEST), None),
        "paper": comparison,
        "series": [
            {
                "q": q,
                "parisi": PARISI_VALUES[q],
                "rows": [asdict(optimum) for optimum in series],
                "extrapolations": extrapolations([optimum.nu for optimum in series]),
            }
            for q, series in optima.items()
        ],
    }


def _beside_the_paper(optima: list[Optimum]) -> list[dict[str, Any]]:
    rows = []
    for optimum, claim in zip(optima, paper_table().claims, strict=False):
        assert claim.value
        gain = optimum.nu - claim.value.value
        outcome = "exceeded" if gain > 0 else "not reached"
        printed = np.array([angle.value for angle in (*claim.gamma, *claim.beta)])
        rows.append(
            {
                "p": optimum.p,
                "nu": optimum.nu,
                "printed": claim.value.text,
                "lower_bound": optimum.p > PAPER_DEPTHS[2],
                "outcome": "reached" if abs(gain) <= _HALF_A_PRINTED_UNIT else outcome,
                "angles_apart": float(np.abs(printed - (optimum.gamma + optimum.beta)).max()),
            }
        )
    return rows
