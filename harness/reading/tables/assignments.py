"""Rows that a log or a settings file writes as name=value, on one line or on several."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from harness.model.claims import Doubt, DoubtAbout, Unreadable
from harness.model.messages import Message
from harness.reading.sources.document import Passage
from harness.reading.tables.names import ANGLE_ROLES, CLAIM_ROLES, SETTING_ROLES, Names, Role
from harness.reading.tables.printed import has_decimals, values_in
from harness.reading.tables.records import Field, Record
from harness.reading.tables.rows import depth_if_any

_NUMBER = r"[-−+]?(?:\d*\.?\d+(?:e[-+]?\d+)?(?:\(\d+\))?%?|inf\b|∞)"
_ASSIGNMENT = re.compile(
    r"(?P<name>(?<![\w.])[^\W\d][\w\u0300-\u036f*]{0,30}(?: [^\W\d]\w{0,30}){0,2}"
    r"(?:/2?(?:pi|π)| ?[(\[](?:rad|deg|%)[)\]])?)"
    r"\s{0,20}[=:]\s{0,20}"
    rf"(?P<text>(?:[\w.]{{0,12}}\()?\[[^][]*\]\)?|{_NUMBER}(?:[,; ] ?(?=[-−]?\d*\.\d){_NUMBER})*)"
)
_TIME = re.compile(r"\d+:\d\d:\d\d[.,]\d+|\d+\.\d+ ?(?:m?s|sec(?:ond)?s?|min(?:ute)?s?|h)\b")
_WORD = re.compile(r"[^\W\d_]{3,}")
_SIGN_OFF = 2  # words: so many end an ordinary log, and say nothing of its last row


def assigned_records(text: Sequence[Passage], names: Names) -> tuple[list[Record], list[Passage]]:
    """The rows, and the text with their lines emptied. A name that comes again begins a new row."""
    records: list[Record] = []
    rest: list[Passage] = []
    fields: list[Field] = []
    words: list[str] = []  # the others on a row's lines, and on those that lead up to it
    between: list[str] = []
    leading: set[str] = set()  # settings that stand above their rows, and so begin the next
    problem: dict[str, Field] = {}  # its parameters hold until they are set again
    notes: dict[int, str] = {}  # the words straight after each row
    last: Passage | None = None  # the line before, if it was a row's

    def close() -> None:
        if any(field.role in CLAIM_ROLES for field in fields) and fields[0].location:
            record = Record(fields[0].location, tuple(fields), tuple(problem.values()))
            records.append(replace(record, comment=" ".join(words)))
        problem.update(_parameters(fields))
        fields.clear()
        words.clear()

    for passage in text:
        found = _assignments(passage, names)
        taken = {field.column.name for field in fields}
        roles, parameters = {field.role for field in found}, set(_parameters(found))
        is_next = any(field.role in CLAIM_ROLES for field in fields) and leading & parameters
        if is_next or any(field.column.name in taken for field in found):
            close()
        if not any(field.role in CLAIM_ROLES for field in (*fields, *found)):
            leading |= parameters
        elif Role.P in roles and roles & CLAIM_ROLES:  # a row on one line
            leading |= {Role.Q, Role.DEGREE, Role.FIELD, Role.COLOURS}
        others = _other_words(passage)
        if last and others and not found and _is_note(passage, last):
            notes[len(records)] = " ".join(others)
        if found:
            words += between * bool(records) + others
        between = [] if found else between + others
        fields += found
        last = passage if found and any(field.role in CLAIM_ROLES for field in fields) else None
        has_claim = any(field.role in CLAIM_ROLES for field in found)
        rest.append(Passage(passage.location, "") if has_claim else passage)
    close()
    counts = Counter(notes.values())
    for index, note in notes.items():
        # A doubt, since a trait of a row that holds would vouch for other rows.
        if counts[note] <= max(1, len(records) / 2):  # what follows most rows is routine
            doubt = Doubt("the line after it may say that it is something else", DoubtAbout.MEANING)
            records[index] = replace(records[index], doubts=(doubt,))
    return records, rest


def _parameters(fields: Sequence[Field]) -> dict[str, Field]:
    """Those that say which problem a row is of."""
    return {
        field.column.gives or field.role: field
        for field in fields
        if field.column.is_setting and (field.column.gives or field.role in (Role.Q, Role.DEGREE))
    }


def _other_words(passage: Passage) -> list[str]:
    return _WORD.findall(_ASSIGNMENT.sub(" ", passage.text).casefold())


def _is_note(line: Passage, row: Passage) -> bool:
    own, above = (len(passage.text) - len(passage.text.lstrip()) for passage in (line, row))
    opening = _WORD.findall(re.split(r"[^\W\d]\w*\s*[=:]\s*[-\[\d]", row.text)[0].casefold())
    return own > above or len(set(_other_words(line)) ^ set(opening)) > _SIGN_OFF


def stray_rows(records: list[Record], rest: list[Passage], names: Names) -> list[Unreadable]:
    """Lines among a log's rows with words, a likely value, and a depth that no row has."""
    depths, start = {str(depth_if_any(record)) for record in records}, records[0].location.line
    said = Message("seems to give a depth and a value, but not as name=value")
    return [
        Unreadable(line.location, said)
        for line in rest
        if (line.location.line or 0) > (start or 0) and not re.match(r"\s*(?:[#%]|//)", line.text)
        if any(
            names(match["name"].split()[-1]).role is Role.P and match["text"] not in depths
            for match in _ASSIGNMENT.finditer(line.text)
        )
        if _other_words(line) and values_in(_TIME.sub(" ", _ASSIGNMENT.sub(" ", line.text)))
    ]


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
        column = next((c for c in columns if c.role is not Role.UNKNOWN or c.gives), columns[-1])
        if column.role in SETTING_ROLES or has_decimals(match["text"]) or not column.place:
            fields.append(Field(column, (match["text"],), passage.location))
    return fields
