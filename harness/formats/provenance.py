"""The `provenance` key that every stored result has."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from harness.support.provenance import Provenance


def provenance_json(provenance: Provenance) -> dict[str, Any]:
    return asdict(provenance)


def provenance_from_json(stored: Mapping[str, Any]) -> Provenance:
    """Keys that a later release adds are left unread."""
    return Provenance(
        date=stored["date"],
        command=stored["command"],
        commit=stored["commit"],
        versions=dict(stored["versions"]),
        machine=stored["machine"],
    )
