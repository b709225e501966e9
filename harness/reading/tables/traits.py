"""A row's other cells and marks. Any of them may be a parameter of another problem."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from harness.model.claims import Trait
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.reading.tables.names import ANGLE_ROLES, SETTING_ROLES, Role
from harness.reading.tables.printed import (
    footnote_mark,
    has_decimals,
    is_blank,
    parse_printed,
    split_list,
    tidy,
)
from harness.reading.tables.records import Field, Record


def spare_fields(record: Record, unspare: Collection[str]) -> list[Field]:
    """Those that give neither its problem nor its angles, nor belong to the `unspare` series."""
    used = [record.setting(role) for role in SETTING_ROLES - {Role.GIRTH}]
    for fields in map(record.having, ANGLE_ROLES):
        used += [field for field in fields if field.column.rank == fields[0].column.rank]
    inherited = [field for field in reversed(record.inherited) if field.role is Role.UNKNOWN]
    return [
        field
        for field in (*inherited, *record.fields)
        if field not in used and field.role is not Role.IGNORED
        if field.column.series not in unspare
    ]


def traits_of(records: Sequence[Record], unspare: Collection[str]) -> list[tuple[Trait, ...]]:
    """Each row gets every trait that any has, since to lack a mark is to differ too."""
    contents, remedies = [], {}
    for record in records:
        own = {"a remark": record.comment}
        marks = (footnote_mark(part) for field in record.fields for part in field.parts)
        own |= {f"the mark {mark!r}": mark for mark in (*record.marks, *marks) if mark}
        for field in spare_fields(record, unspare):
            label = f"the column {field.column.name[:40]!r}"
            own[label] = _content(field.text)
            if field in record.fields and not field.column.is_nameless:
                remedies[label] = Setting("column", f"ignore={field.column.name}")
        contents.append(own)
    labels = dict.fromkeys(label for own in contents for label, text in own.items() if text)
    return [
        tuple(
            Trait(label, text := own.get(label, ""), remedies.get(label), has_decimals(text))
            for label in labels
        )
        for own in contents
    ]


def _content(text: str) -> str:
    """
    >>> _content("0.0"), _content("[0, 0.00]"), _content("n/a"), _content("BFGS")
    ('0', '0', '', 'bfgs')
    """
    if is_blank(text):
        return ""
    if not re.search(r"[^\W\de]", text):
        with suppress(BadInput):
            numbers = {parse_printed(part).value + 0.0 for part in split_list(text)}
            return " ".join(f"{number:.15g}" for number in sorted(numbers))
    return tidy(text).casefold()
