"""Unread columns that may say that some rows are about another problem."""

import re
from collections import defaultdict

from harness.reading.tables.facts import Fact, names_other_problem
from harness.reading.tables.names import SETTING_ROLES, Role, words_of
from harness.reading.tables.printed import is_blank, tidy
from harness.reading.tables.records import Field, Record
from harness.reading.tables.rows import depth_if_any

_PARAMETER_NAMES = re.compile(
    r"(?:num |n )?(?:h|h [xz]|n|nodes|vertices|qubits|size|noise|shots|lambda|λ|weights?|colou?rs)"
    r"|.*\b(?:field|noise|instance)\b.*"
)
_REMARK_NAMES = {
    "source",
    "origin",
    "note",
    "notes",
    "comment",
    "ref",
    "reference",
    "status",
    "key",
}
_NOTHING = re.compile(r"0?\.?0*|inf\w*|∞|false|no", re.IGNORECASE)


def unread_cells(record: Record, *, value_name: str) -> dict[str, str]:
    fields = [field for field in (*reversed(record.inherited), *record.fields) if _is_unread(field)]
    return {f.column.name: tidy(f.text) for f in fields if f.column.name != value_name}


def _is_unread(field: Field) -> bool:
    return field.role is Role.UNKNOWN and len(field.parts) == 1


def possible_parameters(
    records: list[Record], *, value_name: str
) -> tuple[list[str], Fact[str] | None]:
    """The columns that tell rows apart; and one whose name or cells suggest another problem."""
    cells = [unread_cells(record, value_name=value_name) for record in records]
    alike = defaultdict(list)
    for record, own in zip(records, cells, strict=True):
        settings = [field.text for role in SETTING_ROLES if (field := record.setting(role))]
        lengths = [len(field.parts) + field.text.count(" ") for field in record.having(Role.GAMMA)]
        alike[*settings, record.keys, depth_if_any(record) or tuple(lengths)].append(own)
    found, other_problem = [], None
    for name in dict.fromkeys(name for own in cells for name in own):
        texts, words = [own.get(name, "") for own in cells], words_of(name)
        is_set = [not (is_blank(text) or _NOTHING.fullmatch(text)) for text in texts]
        is_parameter = _PARAMETER_NAMES.fullmatch(" ".join(words)) and any(is_set)
        if is_parameter or any(map(names_other_problem, set(texts))):
            other_problem = other_problem or Fact(name, "a column", records[0].location)
        tells_apart = any(len({own.get(name) for own in rows}) > 1 for rows in alike.values())
        groups_rows = 1 < len(set(texts)) < len(texts) and not _REMARK_NAMES & set(words)
        if is_parameter or tells_apart or groups_rows:
            found.append(name)
    return found, other_problem
