"""The paper's own optima, for comparison only: no search starts from them."""

import json
from dataclasses import dataclass

from harness.data import PAPER_PATH
from harness.support.numerals import parse_angle


@dataclass(frozen=True)
class PrintedOptimum:
    """One row of the paper's tables for q=2."""

    p: int
    nu: str  # as printed, with its last zeros
    angles: tuple[float, ...]  # every γ, then every β


def printed_optima() -> list[PrintedOptimum]:
    """
    >>> [row.nu for row in printed_optima()[:2]]
    ['0.3033', '0.4075']
    """
    stored = PAPER_PATH.read_bytes()
    return [
        PrintedOptimum(row["p"], row["nu"], tuple(map(parse_angle, row["gamma"] + row["beta"])))
        for row in json.loads(stored, parse_float=str)["rows"]
    ]
