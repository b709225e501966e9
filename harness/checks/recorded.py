"""Values that cost the references too much to compute in every run. `record.py` makes them."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Self

from harness.model.case import Case

PATH = Path(__file__).with_name("recorded.json")


@dataclass(frozen=True)
class Record:
    case: Case
    nu: float
    error: float  # the reference's own estimate
    origin: str  # the reference, as `evaluate --method` names it
    hard: str | None = None  # what makes the case hard

    @classmethod
    def from_json(cls, entry: dict[str, Any]) -> Self:
        return cls(Case.from_json(entry), *map(entry.__getitem__, _FIELDS))

    def to_json(self) -> dict[str, Any]:
        return self.case.to_json() | {name: getattr(self, name) for name in _FIELDS}


_FIELDS = ("nu", "error", "origin", "hard")


@cache
def records() -> tuple[Record, ...]:
    return tuple(map(Record.from_json, json.loads(PATH.read_text(encoding="utf-8"))["values"]))


def ordinary_records(*origins: str) -> list[Record]:
    return [record for record in records() if record.origin in origins and not record.hard]
