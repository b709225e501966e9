"""The front door: a file's kind is told from its contents, never from its name."""

import hashlib
import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from harness.model.angle_file import ANGLES_FORMAT, ANGLES_VERSION
from harness.model.conventions import Convention, PhaseLayer
from harness.sources.text import LONGEST_LINE, MOST_ROWS, decode, read_bytes
from harness.tables.claims import Claim, Record, Table, Unreadable
from harness.tables.columns import Columns
from harness.tables.delimited import delimited_grid
from harness.tables.grids import grid_records
from harness.tables.json_records import json_records
from harness.tables.json_syntax import Node, parse_documents
from harness.tables.markup import LATEX_ROW, MARKDOWN_RULE, latex_grids, markdown_grids
from harness.tables.records import claims_from

_JSON_START = re.compile(
    r"""(?:\s|(?:\#|//|%)[^\n]*+|/\*.*?\*/)*+(?:\{\s*(?:["'}/\#]|\w+\s*:)|\[\s*[][{"'/\#\d])""",
    re.S,
)
_USUAL_COLUMNS = Columns()


def read_table(
    path: Path,
    *,
    columns: Columns = _USUAL_COLUMNS,
    encoding: str | None = None,
    supplied: Collection[str] = (),
) -> Table:
    """Read every row. `supplied` names the roles (q, degree) for which the user gave a flag."""
    try:
        content = read_bytes(path)
        text, guessed = decode(content, encoding=encoding)
        table = Table(path.name, hashlib.sha256(content).hexdigest(), rows=())
        if guessed:
            note = f"not UTF-8, so read as {guessed}; --encoding sets another"
            table = replace(table, notes=(note,))
        return _filled(table, text, columns, supplied)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _filled(table: Table, text: str, columns: Columns, supplied: Collection[str]) -> Table:
    if not text.strip():
        raise ValueError("is empty")
    text = re.sub(r"(?m)^```\w* *$", "", text)  # the fence around something pasted from a chat
    notes = list(table.notes)
    if _JSON_START.match(text) or re.search(r'^\{".*\}$', text[:100_000], re.M):
        if text.count("{") > MOST_ROWS:
            raise ValueError(f"has more objects than the limit of {MOST_ROWS}; split it")
        documents = parse_documents(text)
        if len(documents) == 1 and isinstance(documents[0], Node):
            table = _with_stated_convention(table, documents[0])
        records = list(json_records(documents, columns))
    else:
        records = _tabular_records(text, columns, supplied, notes)
    if len(records) > MOST_ROWS:
        raise ValueError(f"has more rows than the limit of {MOST_ROWS}; split it")
    readable = [record for record in records if isinstance(record, Record)]
    names = list(dict.fromkeys(name for record in readable for name, _ in record.cells))
    listing = ", ".join(repr(name[:40]) for name in names[:12])
    if readable and (missing := columns.missing_from(names + _setting_names(readable, columns))):
        raise ValueError(f"has no column {missing[0]!r}; it has {listing}")
    rows, value, value_notes = claims_from(records, columns)
    if not rows:
        raise ValueError(
            "holds no rows with a depth and a value or angles; if its names are unusual, give "
            "them with --column p=NAME --column value=NAME --column gamma=NAME --column beta=NAME"
        )
    claims = [row for row in rows if isinstance(row, Claim)]
    unknown = ", ".join([repr(name[:40]) for name in names if columns.unknown(name)][:12])
    if claims and unknown and not any(claim.value for claim in claims):
        raise ValueError(f"which of {unknown} is the value? Say so with --column value=NAME")
    if claims and not any(claim.gamma for claim in claims):
        _refuse_hidden_angles(readable, columns)
    return replace(
        table,
        rows=tuple(rows),
        value_column=value.name if value else None,
        notes=(*notes, *value_notes),
    )


def _refuse_hidden_angles(records: list[Record], columns: Columns) -> None:
    """A table without angles is audited another way, so be sure that it has none."""
    for record in records:
        counts = {
            name: len(
                re.findall(r"\d[.,]\d|pi|π", cell if isinstance(cell, str) else " ".join(cell))
            )
            for name, cell in record.cells
            if columns.unknown(name) and not re.search(r"[a-df-hj-oq-z]{2}|=", str(cell).lower())
        }
        suspects = [repr(name) for name, count in counts.items() if count]
        if record.value is None and sum(counts.values()) >= 2:
            raise ValueError(
                f"may hold angles in {', '.join(suspects[:12])}; say so with --column gamma=NAME "
                "--column beta=NAME, or else use --column ignore=NAME"
            )


def _setting_names(records: list[Record], columns: Columns) -> list[str]:
    """The chosen names that stand above the rows, and not in them."""
    return [name for role, name in columns.chosen if any(role in r.settings for r in records)]


def _tabular_records(
    text: str, columns: Columns, supplied: Collection[str], notes: list[str]
) -> list[Record | Unreadable]:
    if text.count("\n") > MOST_ROWS:
        raise ValueError(f"has more lines than the limit of {MOST_ROWS}; split it")
    if max(map(len, text.split("\n"))) > LONGEST_LINE:
        raise ValueError(f"has a line longer than the limit of {LONGEST_LINE} characters")
    grids = list(markdown_grids(text)) if MARKDOWN_RULE.search(text) else []
    if LATEX_ROW.search(text):
        grids += latex_grids(text)
    grids = grids or [delimited_grid(text, columns)]
    records = [record for grid in grids for record in grid_records(grid, columns)]
    notes += [note for grid in grids for note in grid.notes]
    for role in "q", "degree":
        titled = [
            record
            for record in records
            if isinstance(record, Record)
            and role not in columns.roles(name for name, _ in record.cells)
        ]
        stated = {record.settings.get(role) for record in titled}
        if len(stated) == 1 and None not in stated and role in supplied:
            for record in titled:  # a flag outranks our reading of a title
                record.settings = {k: v for k, v in record.settings.items() if k != role}
        elif numbers := sorted(number for number in stated if number):
            notes.append(f"{role} = {', '.join(numbers)} is taken from a title or a heading")
    return records


def _with_stated_convention(table: Table, document: Node) -> Table:
    if document.get("format") != ANGLES_FORMAT:
        return table
    if document.get("version") != str(ANGLES_VERSION):
        raise ValueError(
            f"is version {document.get('version')} of {ANGLES_FORMAT}, and this qaoa-audit reads "
            f"version {ANGLES_VERSION}; upgrade qaoa-audit"
        )
    convention = Convention(
        PhaseLayer(document.get("convention") or "paper"),
        float(document.get("gamma_scale") or 1),
        float(document.get("beta_scale") or 1),
    )
    return replace(table, convention=convention, citation=document.get("citation"))
