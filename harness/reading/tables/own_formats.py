"""Files that we wrote ourselves, which state their convention."""

from dataclasses import replace

from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.format_names import (
    ANGLES_FORMAT,
    ANGLES_VERSION,
    ATLAS_FORMAT,
    ATLAS_VERSION,
    REPORT_FORMAT,
    REPORT_VERSION,
)
from harness.reading.sources.document import Node
from harness.reading.tables.facts import Facts
from harness.reading.tables.names import Names, Role
from harness.reading.tables.records import RecordTable
from harness.reading.tables.trees import tree_tables

_VERSIONS = {
    ANGLES_FORMAT: ANGLES_VERSION,
    ATLAS_FORMAT: ATLAS_VERSION,
    REPORT_FORMAT: REPORT_VERSION,
}


def own_tables(root: Node, names: Names) -> list[RecordTable] | None:
    """None for anybody else's file. In ours, the value is ν and nothing else is a claim."""
    name, version = root.get("format"), root.get("version")
    if name not in _VERSIONS:
        return None
    if version != str(_VERSIONS[name]):
        raise BadInput(
            f"is version {version} of {name}, and this qaoa-audit reads version "
            f"{_VERSIONS[name]}; upgrade qaoa-audit"
        )
    try:
        convention = Convention(
            PhaseLayer(root.get("convention") or "paper"),
            float(root.get("gamma_scale") or 1),
            float(root.get("beta_scale") or 1),
        )
    except ValueError as error:
        raise BadInput(f"states a convention that cannot be used: {error}") from None
    if not any(role is Role.VALUE for role, _ in names.chosen):
        names = Names((*names.chosen, (Role.VALUE, "nu")))
    if name == ATLAS_FORMAT:  # its estimates claim no more than their error
        names = Names((*names.chosen, (Role.ERROR, "error")))
    kept = tuple(entry for entry in root.children if entry[0] in ("q", "degree", "rows"))
    return [
        replace(table, convention=convention, citation=root.get("citation"))
        for table in tree_tables((replace(root, children=kept),), Facts(), names)
        if isinstance(table, RecordTable)
    ]
