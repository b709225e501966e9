"""The door of this room: the documents of one call in, what each claims out."""

from collections.abc import Sequence
from itertools import groupby

from harness.model.errors import BadInput
from harness.model.messages import Message, joined
from harness.reading.sources.document import Document, Unread
from harness.reading.sources.limits import MOST_ROWS
from harness.reading.tables.assembly import NAME_THE_COLUMNS, assembled
from harness.reading.tables.blocks import BlockReader
from harness.reading.tables.claims import ClaimTable, Coverage, PassedOver
from harness.reading.tables.names import Names, Role
from harness.reading.tables.pairing import paired
from harness.reading.tables.records import RecordTable


def claims_in(documents: Sequence[Document], *, columns: Sequence[str] = ()) -> list[Coverage]:
    """`columns` are the user's choices, each as ROLE=NAME."""
    names = Names.from_settings(columns)
    found = [_record_tables(document, names) for document in documents]
    _check_chosen([table for tables in found for table in tables], names, documents)
    files = [_coverage(*pair) for pair in zip(documents, found, strict=True)]
    for name, members in groupby(files, key=lambda file: file.bundle or file.name):
        _check_any_table(name, list(members))
    return paired(files)


def _check_any_table(name: str, files: list[Coverage]) -> None:
    if any(file.tables for file in files):
        return
    passed = [part for file in files for part in file.passed_over]
    if part := max(passed, key=lambda part: part.may_hold_claims, default=None):
        cause = Message(f"{part.location.in_words(besides=name)}: ", part.reason)
        cause = cause if part.may_hold_claims else joined(cause, NAME_THE_COLUMNS)
    else:
        cause = Message("it has no header over any numbers; ", NAME_THE_COLUMNS)
    raise BadInput(f"{name}: holds no rows with a depth and a value or angles; ", cause)


def _record_tables(document: Document, names: Names) -> list[RecordTable]:
    reader = BlockReader(names)
    try:
        for block in document.blocks:
            if not isinstance(block, Unread):
                reader.read(block)
    except BadInput as error:
        raise BadInput(f"{document.name}: ", error.message) from None
    if sum(len(table.rows) for table in reader.tables) > MOST_ROWS:
        raise BadInput(f"{document.name}: has more rows than the limit of {MOST_ROWS}; split it")
    return reader.tables


def _check_chosen(tables: list[RecordTable], names: Names, documents: Sequence[Document]) -> None:
    if not names.chosen:
        return
    columns = dict.fromkeys(
        field.column
        for table in tables
        for record in table.records
        for field in (*record.fields, *record.inherited)
    )
    for role, name in names.chosen:
        alone = Names(((role, name),))
        if role is not Role.IGNORED and columns and not any(alone(c.name).chosen for c in columns):
            listing = ", ".join(repr(column.name[:40]) for column in list(columns)[:12])
            raise BadInput(f"{documents[0].name}: has no column {name!r}; it has {listing}")


def _coverage(document: Document, tables: list[RecordTable]) -> Coverage:
    found = [part for table in tables for part in assembled(table)]
    unread = [
        PassedOver(block.location, Message(block.reason), block.may_hold_claims)
        for block in document.blocks
        if isinstance(block, Unread)
    ]
    return Coverage(
        document.name,
        document.sha256,
        document.bundle,
        tables=tuple(part for part in found if isinstance(part, ClaimTable)),
        passed_over=(
            *dict.fromkeys(part for part in found if isinstance(part, PassedOver)),
            *unread,
        ),
        notes=document.notes,
    )
