"""Which tables and rows the settings ask for."""

import math
from collections.abc import Sequence
from dataclasses import replace

from harness.model.audit_settings import AuditSettings
from harness.model.case import Problem
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.model.table_name import TableName
from harness.reading.tables.printed_tables import Coverage, PrintedTable

_MOST_LISTED = 12


def is_asked_for(name: TableName | None, file: str, asked: str | None) -> bool:
    """A table's name may follow the end of its file's path, as in main.tex:2."""
    if asked is None or name is None:
        return asked is None
    ends = [file.split("/", count)[-1] + ":" for count in range(file.count("/") + 1)]
    return any(name.answers_to(asked.removeprefix(end)) for end in ends)


def check_table(files: Sequence[Coverage], asked: str | None) -> None:
    """Refuse a name that no table has, or that tables of several files have."""
    names = [(file.document.name, name) for file in files for name in file.names]
    found = {file for file, name in names if is_asked_for(name, file, asked)}
    if asked is not None and len(found) != 1:
        listing = [
            f"{file}:" * (len(files) > 1) + name.key + f" ({name.label})" * bool(name.label)
            for file, name in names
            if file in found or not found
        ]
        said = " is in several files; choose from " if found else " names no table; there are "
        raise BadInput(Setting("table", asked), said, ", ".join(listing[:_MOST_LISTED]))


def with_titles_overruled(
    tables: Sequence[PrintedTable], wanted: Sequence[PrintedTable], settings: AuditSettings
) -> list[PrintedTable]:
    """A given q or degree outranks our reading of a title, unless the tables offer a choice."""
    for name in "q", "degree":
        said = {
            getattr(row, name) or ((fact := getattr(table.facts, name)) and fact.value)
            for table in wanted
            for row in table.readable
        } - {None}
        given = getattr(settings, name)
        is_overruled = given is not None and len(said) == 1 and given not in said
        if is_overruled and (name == "q" or not settings.degree_means):
            tables = [replace(t, facts=replace(t.facts, **{name: None})) for t in tables]
    return list(tables)


def selection_note(kept: int, left_out: Sequence[Problem], settings: AuditSettings) -> Message:
    """Raises BadInput if nothing is left."""
    given, others = [], []
    for name in "q", "degree":
        wanted = getattr(settings, name)
        found = {getattr(problem, name) or math.inf for problem in left_out}
        if wanted is not None:
            given.append(Setting(name, wanted))
            others += [f"{name} " + ", ".join(map(str, sorted(found)))] * (found != {wanted})
    if not kept:
        raise BadInput(*given, f" selects no row: the file has {' and '.join(others)}")
    said = f" selects {kept} of {kept + len(left_out)} rows, and leaves out {' and '.join(others)}"
    return Message(*given, said)
