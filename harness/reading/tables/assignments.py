"""Rows that a log or a settings file writes as name=value, on one line or on several."""

import re
from collections.abc import Sequence
from dataclasses import replace

from harness.reading.sources.document import Passage
from harness.reading.tables.names import ANGLE_ROLES, CLAIM_ROLES, SETTING_ROLES, Names, Role
from harness.reading.tables.printed import has_decimals, values_in
from harness.reading.tables.records import Field, Record

_NUMBER = r"[-−+]?(?:\d*\.?\d+(?:e[-+]?\d+)?(?:\(\d+\))?%?|inf\b|∞)"
_ASSIGNMENT = re.compile(
    r"(?P<name>(?<![\w.])[^\W\d][\w\u0300-\u036f*]{0,30}(?: [^\W\d]\w{0,30}){0,2}"
    r"(?:/2?(?:pi|π)| ?[(\[](?:rad|deg|%)[)\]])?)"
    r"\s{0,20}[=:]\s{0,20}"
    rf"(?P<text>(?:[\w.]{{0,12}}\()?\[[^][]*\]\)?|{_NUMBER}(?:[,; ] ?(?=[-−]?\d*\.\d){_NUMBER})*)"
)
_TIME = re.compile(r"\d+:\d\d:\d\d[.,]\d+|\d+\.\d+ ?(?:m?s|sec(?:ond)?s?|min(?:ute)?s?|h)\b")


def assigned_records(text: Sequence[Passage], names: Names) -> tuple[list[Record], list[Passage]]:
    """The rows, and the text with their lines emptied. A name that comes again begins a new row."""
    records: list[Record] = []
    rest: list[Passage] = []
    fields: list[Field] = []
    words: list[str] = []  # the others on a row's lines, and on those that lead up to it
    between: list[str] = []
    leading: set[Role] = set()  # settings that stand above their rows, and so begin the next
    problem: dict[Role, Field] = {}  # q and the degree hold until they are set again

    def close() -> None:
        if any(field.role in CLAIM_ROLES for field in fields) and fields[0].location:
            record = Record(fields[0].location, tuple(fields), tuple(problem.values()))
            records.append(replace(record, comment=" ".join(words)))
        problem.update({f.role: f for f in fields if f.role in (Role.Q, Role.DEGREE)})
        fields.clear()
        words.clear()

    for passage in text:
        found = _assignments(passage, names)
        taken = {field.column.name for field in fields}
        roles = {field.role for field in found}
        is_next = any(field.role in CLAIM_ROLES for field in fields) and roles & leading
        if is_next or any(field.column.name in taken for field in found):
            close()
        if not any(field.role in CLAIM_ROLES for field in (*fields, *found)):
            leading |= roles & {Role.Q, Role.DEGREE}
        elif Role.P in roles and roles & CLAIM_ROLES:  # a row on one line
            leading |= {Role.Q, Role.DEGREE}
        others = re.findall(r"[^\W\d_]{3,}", _ASSIGNMENT.sub(" ", passage.text).casefold())
        if found:
            words += between * bool(records) + others
        between = [] if found else between + others
        fields += found
        has_claim = any(field.role in CLAIM_ROLES for field in found)
        rest.append(Passage(passage.location, "") if has_claim else passage)
    close()
    return records, rest


def has_assigned_row(text: Sequence[Passage], names: Names) -> bool:
    """Whether lines with no other words give a value or angles, with a depth or each other."""
    roles = {
        field.role for line in text if _is_terse(line.text) for field in _assignments(line, names)
    }
    is_whole_row = Role.VALUE in roles and bool(roles & ANGLE_ROLES)
    return is_whole_row or (Role.P in roles and bool(roles & CLAIM_ROLES))


def _is_terse(line: str) -> bool:
    others = re.search(r"[^\W\d]", _ASSIGNMENT.sub("", line))
    return not others and all(len(m["name"].split()) < 3 for m in _ASSIGNMENT.finditer(line))


def _assignments(passage: Passage, names: Names) -> list[Field]:
    """Nothing, unless every decimal of the line is assigned: a title or a row may hold one too."""
    line = re.sub(r"\*\*|`", "", passage.text)  # Markdown with no table passes for plain text
    if not ("=" in line or ":" in line) or re.match(r"\s*(?:[#%]|//|\d*[,;|]|\d+\t)", line):
        return []
    line = re.sub(r"(?<=\d)\s*(?::|→|->)\s*(?=[-−]?\d*\.\d+\s*$)", " value=", line)  # p=4: 0.5157
    unassigned = _TIME.sub(" ", _ASSIGNMENT.sub(" ", line))
    is_named = any(
        names(m["name"].split()[-1]).role in CLAIM_ROLES for m in _ASSIGNMENT.finditer(line)
    )
    if any(map(values_in if is_named else has_decimals, re.split(r"[,;|\s]+", unassigned))):
        return []
    fields = []
    for match in _ASSIGNMENT.finditer(line):
        words = match["name"].split()
        columns = [names(" ".join(words[start:])) for start in range(len(words))]
        column = next((c for c in columns if c.role is not Role.UNKNOWN), columns[-1])
        if column.role in SETTING_ROLES or has_decimals(match["text"]) or not column.place:
            fields.append(Field(column, (match["text"],), passage.location))
    return fields
