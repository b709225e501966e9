"""Drafting a claims file from an audit: our guess at each table, for the user to check."""

import os
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import Table

from harness.audit.results import AuditResult, FileResult, TableResult
from harness.model.format_names import CLAIMS_FORMAT, CLAIMS_VERSION
from harness.model.problem import setting_of
from harness.model.table_name import TableName
from harness.model.verdicts import Verdict
from harness.problems.registry import defaults_of, family_named

_OPENING = (
    "Each entry holds what the audit guessed. Check it against the document.",
    'Then set checked = true, and its rows are judged as stated; or write skip = "the reason".',
    "For a number in a sentence, add a [[claim]] with where, p, value and quantity.",
)
_TO_STATE = ("q = 2", "degree = 3", 'convention = "cut"', 'quantity = "fraction"')
_LONGEST_CAPTION = 400


def claims_draft(result: AuditResult, path: Path) -> str:
    """`path` is where it will stand, as files are named from there."""
    document, entries = tomlkit.document(), tomlkit.aot()
    for line in _OPENING:
        document.add(tomlkit.comment(line))
    document.add("format", CLAIMS_FORMAT).add("version", CLAIMS_VERSION)
    for file in result.files:
        for name in file.table_names:
            tables = [table for table in file.tables if table.name == name]
            for table in tables or [None]:  # type: ignore[list-item]
                entries.append(_entry(result, file, name, table, path))
    return tomlkit.dumps(document.add("table", entries))


def _entry(
    result: AuditResult, file: FileResult, name: TableName, table: TableResult | None, path: Path
) -> Table:
    entry = tomlkit.table()
    for comment in _comments(result, file, name, table):
        for line in _wrapped(comment):
            entry.add(tomlkit.comment(line))
    entry.update(_reference(file, name, path) | {"checked": False})
    if result.settings.encoding:
        entry["encoding"] = result.settings.encoding
    if table is None:
        return entry
    if table.settled:
        entry.update(_guess(table))
        if "graph" in entry:
            entry["graph"] = _from(path, Path(entry["graph"]))
    else:
        for line in _TO_STATE:
            entry.add(tomlkit.comment(line))
    choices = [choice.partition("=")[::2] for choice in result.settings.column]
    columns: dict[str, Any] = {role: column for role, column in choices if role != "ignore"}
    if ignored := [column for role, column in choices if role == "ignore"]:
        columns["ignore"] = ignored
    if columns := columns | ({"value": table.value_column} if table.value_column else {}):
        entry["columns"] = _inline(columns)
    by_number = {other.number: other for other in result.files}
    lenders = [_reference(by_number[n], lender, path) for n, lender in table.lenders]
    lenders = [{k: v for k, v in one.items() if v != entry["file"]} for one in lenders]
    if lenders or table.is_second:
        entry["angles"] = list(map(_inline, lenders)) if len(lenders) != 1 else _inline(lenders[0])
    return entry


def _comments(
    result: AuditResult, file: FileResult, name: TableName, table: TableResult | None
) -> Iterator[str]:
    if name.caption or name.number:
        yield name.titled[:_LONGEST_CAPTION]
    if table is None:
        if any(name == lender for other in result.tables for _, lender in other.lenders):
            yield "Its angles serve another table."
        yield from (part.reason.with_flags() for part in file.passed_over if part.table == name)
        return
    yield f"Guess: {table.reading}." if table.reading else "We have no guess."
    yield f"Evidence: {table.evidence.with_flags()}."
    verdicts = [row.verdict for row in table.rows]
    yield "Rows: " + ", ".join(f"{verdicts.count(v)} {v}" for v in dict.fromkeys(verdicts)) + "."
    for row in [row for row in table.rows if row.verdict is Verdict.INCONCLUSIVE and table.settled][
        :1
    ]:
        yield f"Open at p={row.p}: {row.reason.with_flags().partition('; to insist')[0]}."


def _guess(table: TableResult) -> dict[str, Any]:
    pins = {s.name: s.value for s in table.settings if s not in table.selector}
    family = family_named(table.guess["problem"])
    own = (
        setting_of(name, table.guess[name]) for name in defaults_of(family) if name in table.guess
    )
    # Where the words name another problem, a checked entry needs this key, or else q.
    named = getattr(table.facts.get("problem"), "value", (family.kind,))
    is_disputed = family.kind not in named and not table.guess.keys() & {"q", "graph"}
    kind = {"problem": family.kind} if "problem" in pins or is_disputed else {}
    pins = kind | {one.name: one.value for one in own} | pins
    if not table.has_angles:
        del pins["convention"]
    if not table.has_values:
        return {name: _plain(value) for name, value in pins.items() if name != "quantity"}
    # A header that says "optimal" beside angles is judged on its values alone, unless you say more.
    stance = table.facts.get("stance")
    claim = stance.value if stance and not table.has_angles else "value"
    return {name: _plain(value) for name, value in (pins | {"claim": claim}).items()}


def _plain(value: object) -> object:
    return str(value) if isinstance(value, str) else value


def _reference(file: FileResult, name: TableName, path: Path) -> dict[str, Any]:
    """A label outlives the numbers, which change when a table is added."""
    assert file.source
    is_unique = sum(other.answers_to(name.label) for other in file.table_names) == 1
    table: str | int = name.label if is_unique else name.key
    if "/" in file.name:  # a member of a folder or an archive
        table = f"{file.name.partition('/')[2]}:{table}"
    return {
        "file": _from(path, file.source),
        "table": int(table) if str(table).isdecimal() else table,
    }


def _from(draft: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), draft.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return file.resolve().as_posix()


def _inline(keys: dict[str, Any]) -> object:
    table = tomlkit.inline_table()
    table.update(keys)
    return table


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap("".join(letter if letter.isprintable() else " " for letter in text), 98)
