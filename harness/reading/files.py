"""The door of this room: the files of one call in, their claims out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

import iterations
from harness.model.audit_settings import AuditSettings
from harness.model.case import Problem
from harness.model.claims import ClaimSet, FileClaims, PassedOver
from harness.model.errors import BadInput
from harness.model.location import Location
from harness.model.messages import Message, Setting
from harness.reading import selection
from harness.reading.claim_sets import claim_set
from harness.reading.inference.backing import with_angles_borrowed, with_angles_shared_out
from harness.reading.inference.choosing import Inference, as_continuation, infer
from harness.reading.inference.rough_values import RoughValues
from harness.reading.sources.document import Text
from harness.reading.sources.reading import read_documents
from harness.reading.tables.extraction import tables_in
from harness.reading.tables.printed_tables import Coverage, IfUnfit, PrintedTable

_Progress = Callable[[str, float], None]
_MOST_NAMED = 12  # files with no claims


def printed_tables(
    paths: Sequence[Path], settings: AuditSettings, *, progress: _Progress | None = None
) -> list[Coverage]:
    """What each file prints, before any reading."""
    documents = [
        document
        for path in paths
        for document in read_documents(path, encoding=settings.encoding, progress=progress)
    ]
    return tables_in(documents, columns=settings.column, progress=progress)


def read_claims(
    paths: Sequence[Path], settings: AuditSettings, *, progress: _Progress
) -> list[FileClaims]:
    """One for each file. The members of a folder or an archive that hold none share one."""
    files = printed_tables(paths, settings, progress=progress)
    selection.check_table(files, settings.table)
    call = _Call(files, settings, progress)
    groups = [list(group) for _, group in groupby(files, key=_source)]
    tables = call.backed([table for group in groups for table in call.wanted_or_lending(group)])
    results: list[FileClaims] = []
    for group in groups:
        numbers = {table.file for file in group for table in file.tables}
        with _naming(_source(group[0])):
            results += call.read(group, [table for table in tables if table.file in numbers])
    progress("", 1.0)
    return results


class _Call:
    """The tables of one call. Its flags are stated for a table that is named, or is alone."""

    def __init__(self, files: Sequence[Coverage], settings: AuditSettings, progress: _Progress):
        self._settings, self._progress = settings, progress
        self._names = [file.document.name for file in files]
        tables = [table for file in files for table in file.tables]
        counted = [table for table in tables if _is_table_of_values(table)] or tables
        self._grids = {(table.file, table.grid) for table in counted}
        leading = (t for t in tables if t.value_column and t.if_unfit is IfUnfit.UNDECIDED_ROWS)
        self._led, self._count = {(table.file, table.grid) for table in leading}, len(tables)
        self._inferences: dict[int, tuple[PrintedTable, Inference]] = {}
        self._values: dict[object, tuple[float, float]] = {}

    def wanted_or_lending(self, files: list[Coverage]) -> list[PrintedTable]:
        """`files` are one file, or the members of one folder or archive."""
        tables = [table for file in files for table in file.tables]
        wanted = list(filter(self._is_wanted, tables))
        tables = [t for t in tables if self._is_wanted(t) or t.value_column is None]
        return selection.with_titles_overruled(tables, wanted, self._settings)

    def backed(self, tables: list[PrintedTable]) -> list[PrintedTable]:
        """Those that are asked for, each with the angles that back it."""
        tables = with_angles_borrowed(with_angles_shared_out(tables, self._infer), self._infer)
        return list(filter(self._is_wanted, tables))

    def read(self, files: list[Coverage], tables: list[PrintedTable]) -> Iterator[FileClaims]:
        obstacles = [self._infer(table).obstacle for table in tables]
        if tables and all(obstacles) and (self._settings.convention or self._settings.quantity):
            raise BadInput(obstacles[0])
        left_out: list[Problem] = []
        read = [self._file(file, tables, left_out) for file in files]
        if left_out:
            kept = sum(len(claims.rows) for file in read for claims in file.sets)
            note = selection.selection_note(kept, left_out, self._settings)
            first = next(number for number, file in enumerate(read) if file.sets)
            read[first] = replace(read[first], notes=(*read[first].notes, note))
        is_empty = [
            not (file.sets or any(part.may_hold_claims for part in file.passed_over))
            and bool(files[0].document.bundle or self._settings.table)
            for file in read
        ]
        yield from (file for file, empty in zip(read, is_empty, strict=True) if not empty)
        empty = [file for file, empty in zip(read, is_empty, strict=True) if empty]
        if empty and not self._settings.table:
            yield _without_claims(_source(files[0]), empty)

    def _is_wanted(self, table: PrintedTable) -> bool:
        file = self._names[table.file]
        return selection.is_asked_for(table.name, file, self._settings.table)

    def _selector(self, table: PrintedTable) -> tuple[Setting, ...]:
        """The settings under which the flags would be stated for this column."""
        file = f"{self._names[table.file]}:" * (len(self._names) > 1)
        is_alone = self._settings.table is None and self._grids == {(table.file, table.grid)}
        is_main = table.if_unfit is IfUnfit.UNDECIDED_ROWS or not table.value_column
        return (
            *[Setting("table", file + table.name.key)] * (not is_alone),
            *[Setting("column", f"value={table.value_column}")] * (not is_main),
        )

    def _infer(self, table: PrintedTable) -> Inference:
        if id(table) not in self._inferences:
            settings, grid = self._settings, (table.file, table.grid)
            is_main = table.if_unfit is IfUnfit.UNDECIDED_ROWS
            if not is_main and grid in self._led:  # the quantity given is that of another column
                settings = replace(settings, quantity=None, value_scale=None)
            is_named = is_main and bool(settings.table or self._grids == {grid})
            values = RoughValues(self._values, row_seconds=settings.row_seconds)
            share = min(len(self._inferences) / self._count, 0.99)
            report = partial(self._progress, f"conventions of {table.location.file}", share)
            report()
            with _naming(table.location.file), iterations.execution(progress=lambda *_: report()):
                found = infer(table, settings, values, is_named, self._selector(table))
            self._inferences[id(table)] = table, found
        return self._inferences[id(table)][1]

    def _file(
        self, file: Coverage, tables: list[PrintedTable], left_out: list[Problem]
    ) -> FileClaims:
        document, settings = file.document, self._settings
        sets: list[ClaimSet] = []
        numbers = {table.file for table in file.tables}
        passed = [
            part
            for part in file.passed_over
            if selection.is_asked_for(part.table, document.name, settings.table)
        ]
        before: Inference | None = None
        for table in (table for table in tables if table.file in numbers):
            found, selector = self._infer(table), self._selector(table)
            if table.if_unfit is IfUnfit.UNDECIDED_ROWS:
                found, before = as_continuation(found, before) if before else found, found
            claims, others = claim_set(table, found, settings, selector)
            if table.if_unfit is IfUnfit.UNDECIDED_ROWS or found.holds_some:
                sets += [claims] * bool(claims.rows)
                left_out += others
            else:
                is_wanted = any(
                    row.p is None or settings.selects_depth(row.p) for row in claims.rows
                )
                passed.append(_unfit(table, found, selector, is_wanted=is_wanted))
        has_prose = any(isinstance(block, Text) and block.prose for block in document.blocks)
        return FileClaims(
            document.name, document.sha256, tuple(sets), tuple(passed), document.notes, has_prose
        )


def _source(file: Coverage) -> str:
    return file.document.bundle or file.document.name


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{file}: " * (not str(error).startswith(file)), error.message) from None


def _is_table_of_values(table: PrintedTable) -> bool:
    is_comparison = table.if_unfit is IfUnfit.COMPARISON
    return any(row.value and (row.gamma or not is_comparison) for row in table.readable)


def _unfit(
    table: PrintedTable, found: Inference, selector: tuple[Setting, ...], *, is_wanted: bool
) -> PassedOver:
    """A column in which nothing holds is a comparison, unless something says that it is ours."""
    name = table.value_column
    what = f"column {name!r}" if name else "a table"
    if not is_wanted or (table.if_unfit is IfUnfit.COMPARISON and not found.contradiction):
        why = "nothing in it holds" if is_wanted else "no row of it is selected"
        said = Message(f"{what} is not taken for QAOA values: {why}")
        return PassedOver(table.location, said, False, table.name, is_comparison=is_wanted)
    reason = found.evidence if found.contradiction else "its numbers bear out no reading"
    said = Message(f"{what} looks like claims, but ", reason)
    if name:
        drop = Setting("column", f"ignore={name}")
        said = Message(said, "; audit it with ", *selector, ", or drop it with ", drop)
    return PassedOver(table.location, said, True, table.name)


def _without_claims(bundle: str, files: list[FileClaims]) -> FileClaims:
    names = [file.name.removeprefix(f"{bundle}/") for file in files]
    listing = ", ".join(names[:_MOST_NAMED]) + ", …" * bool(names[_MOST_NAMED:])
    said = f"{len(files)} file{' gives' if len(files) == 1 else 's give'} no rows: {listing}"
    passed = PassedOver(Location(bundle), Message(said), may_hold_claims=False)
    comparisons = [part for file in files for part in file.passed_over if part.is_comparison]
    return FileClaims(
        bundle, "", (), (passed, *comparisons), has_prose=any(file.has_prose for file in files)
    )
