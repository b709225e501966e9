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
from harness.reading.tables.rows import depth_if_any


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
    contents, remedies = list[dict[str, str]](), dict[str, Setting]()
    groups: dict[str, str] = {}  # the last label in each column that begins with one
    for record in records:
        own = {"a remark": record.comment}
        marks = (footnote_mark(part) for field in record.fields for part in field.parts)
        own |= {f"the mark {mark!r}": mark for mark in (*record.marks, *marks) if mark}
        for field in spare_fields(record, unspare):
            label = f"the column {field.column.name[:40]!r}"
            own[label] = _content(field.text)
            # These come beside the cell as it stands, so they can only spare a row.
            group, rest = f"its group in {label}", f"the wording of {label}"
            is_label = re.search(r"[^\W\d]", own[label]) and not has_decimals(own[label])
            if is_label and (label in groups or not contents):
                groups[label] = own[label]
            if label in groups and (is_label or not own[label]):
                own[group] = groups[label]
            if is_label:
                own[rest] = re.sub(rf"(?<!\d)0*{depth_if_any(record)}(?!\d)", "", own[label])
            if field in record.fields and not field.column.is_nameless:
                ignore = Setting("column", f"ignore={field.column.name}")
                remedies |= dict.fromkeys((label, group, rest), ignore)
        contents.append(own)
    labels = dict.fromkeys(label for own in contents for label, text in own.items() if text)
    distinct: dict[tuple[object, ...], str] = {}  # most labels are their own group and wording
    for label in labels:
        column = label.removeprefix("its group in ").removeprefix("the wording of ")
        distinct.setdefault((column, *(own.get(label, "") for own in contents)), label)
    return [
        tuple(
            Trait(label, text := own.get(label, ""), remedies.get(label), has_decimals(text))
            for label in distinct.values()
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
