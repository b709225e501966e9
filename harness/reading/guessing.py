"""The tables of one call to claims, each under the reading that its numbers bear out."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import groupby

import iterations
from harness.model.audit_settings import AuditSettings
from harness.model.claims import Claim, ClaimSet, FileClaims, PassedOver, Stated
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.model.problem import Problem
from harness.model.table_name import TableName
from harness.problems.registry import defaults_of, families_for
from harness.reading import selection
from harness.reading.claim_sets import claim_set
from harness.reading.inference.backing import with_angles_borrowed, with_angles_shared_out
from harness.reading.inference.candidates import named_by_user
from harness.reading.inference.choosing import Inference, as_continuation, infer
from harness.reading.inference.rough_values import RoughValues
from harness.reading.sources.document import Text
from harness.reading.tables.printed_tables import Coverage, IfUnfit, PrintedTable

_Progress = Callable[[str, float], None]
_Wanted = Callable[[int, TableName | None], bool]  # by the number of the file


def guessed_claims(
    files: Sequence[Coverage],
    settings: AuditSettings,
    progress: _Progress,
    is_wanted: _Wanted,
    *,
    are_flags_stated: bool = True,
) -> list[FileClaims]:
    """One for each file. A table that is not wanted costs no time, and may still lend angles."""
    call = _Call(files, settings, progress, is_wanted, are_flags_stated)
    groups = [list(g) for _, g in groupby(range(len(files)), key=lambda n: files[n].input_name)]
    tables = call.backed([table for group in groups for table in call.wanted_or_lending(group)])
    results: list[FileClaims] = []
    for group in groups:
        with _naming(files[group[0]].input_name):
            results += call.read(group, [table for table in tables if table.file in group])
    progress("", 1.0)
    return results


class _Call:
    """The tables of one call. Its flags are stated for a table that is named, or is alone."""

    def __init__(
        self,
        files: Sequence[Coverage],
        settings: AuditSettings,
        progress: _Progress,
        is_wanted: _Wanted,
        are_flags_stated: bool,
    ) -> None:
        self._files, self._settings, self._progress = files, settings, progress
        self._wants, self._are_flags_stated = is_wanted, are_flags_stated
        tables = [table for file in files for table in file.tables]
        counted = [table for table in tables if _is_table_of_values(table)] or tables
        self._grids = {(table.file, table.grid) for table in counted}
        leading = (t for t in tables if t.value_column and t.if_unfit is IfUnfit.UNDECIDED_ROWS)
        self._led, self._count = {(table.file, table.grid) for table in leading}, len(tables)
        self._inferences: dict[int, tuple[PrintedTable, Inference]] = {}
        self._other_graphs: defaultdict[int, list[Problem]] = defaultdict(list)
        self._values: dict[object, tuple[float, float]] = {}

    def wanted_or_lending(self, numbers: list[int]) -> list[PrintedTable]:
        """For one file, or for the members of one folder or archive."""
        tables = [table for number in numbers for table in self._files[number].tables]
        wanted = list(filter(self._is_wanted, tables))
        tables = [t for t in tables if self._is_wanted(t) or t.value_column is None]
        tables = selection.with_titles_overruled(tables, wanted, self._settings)
        return list(map(self._of_the_graph, tables))

    def _of_the_graph(self, table: PrintedTable) -> PrintedTable:
        with _naming(table.location.file):
            table, left_out = selection.of_the_graph(table, self._settings)
        self._other_graphs[table.file] += left_out * self._is_wanted(table)
        return table

    def backed(self, tables: list[PrintedTable]) -> list[PrintedTable]:
        """Those that are asked for, each with the angles that back it."""
        tables = with_angles_borrowed(with_angles_shared_out(tables, self._infer), self._infer)
        return list(filter(self._is_wanted, tables))

    def read(self, numbers: list[int], tables: list[PrintedTable]) -> list[FileClaims]:
        obstacles = [self._infer(table).obstacle for table in tables]
        if tables and all(obstacles) and (self._settings.convention or self._settings.quantity):
            raise BadInput(obstacles[0])
        left_out = [problem for number in numbers for problem in self._other_graphs[number]]
        read = [self._file(number, tables, left_out) for number in numbers]
        if left_out:
            kept = sum(len(claims.rows) for file in read for claims in file.sets)
            selection.check_some_kept(kept, left_out, self._settings)
            note = selection.selection_note(kept, left_out, self._settings)
            first = next(number for number, file in enumerate(read) if file.sets)
            read[first] = replace(read[first], notes=(*read[first].notes, note))
        return read

    def _is_wanted(self, table: PrintedTable) -> bool:
        return self._wants(table.file, table.name)

    def _stated(self, table: PrintedTable) -> Stated:
        flags, is_alone = self._settings, self._grids == {(table.file, table.grid)}
        is_named = self._are_flags_stated and bool(flags.table or is_alone)
        if table.stated:
            return Stated.ALL
        if not is_named or table.is_second or table.if_unfit is not IfUnfit.UNDECIDED_ROWS:
            return Stated.NOTHING
        has_convention = flags.convention or not any(row.gamma for row in table.readable)
        given = named_by_user(table, flags)
        needed = defaults_of(families_for(flags.problem, given)[0]).keys() - {"tied", "of_energy"}
        if has_convention and flags.quantity and needed <= given.keys():
            return Stated.ALL
        return Stated.CONVENTION if flags.convention else Stated.NOTHING

    def _selector(self, table: PrintedTable) -> tuple[Setting, ...]:
        """The settings under which the flags would be stated for this column."""
        file = f"{self._files[table.file].document.name}:" * (len(self._files) > 1)
        is_alone = self._settings.table is None and self._grids == {(table.file, table.grid)}
        is_main = table.if_unfit is IfUnfit.UNDECIDED_ROWS and not table.is_second
        is_main = is_main or not table.value_column
        return (
            *[Setting("table", file + table.name.key)] * (not is_alone),
            *[Setting("column", f"value={table.value_column}")] * (not is_main),
            *[Setting("column", f"ignore={name}") for name in table.angle_columns]
            * table.is_second,
        )

    def _infer(self, table: PrintedTable) -> Inference:
        if id(table) not in self._inferences:
            settings, grid = self._settings, (table.file, table.grid)
            is_main = table.if_unfit is IfUnfit.UNDECIDED_ROWS
            if not is_main and grid in self._led:  # the quantity given is that of another column
                settings = replace(settings, quantity=None, value_scale=None)
            values = RoughValues(self._values, row_seconds=settings.row_seconds)
            share = min(len(self._inferences) / self._count, 0.99)
            report = partial(self._progress, f"conventions of {table.location.file}", share)
            report()
            with _naming(table.location.file), iterations.execution(progress=lambda *_: report()):
                found = infer(table, settings, values, self._stated(table), self._selector(table))
            self._inferences[id(table)] = table, found
        return self._inferences[id(table)][1]

    def _file(self, number: int, tables: list[PrintedTable], left_out: list[Problem]) -> FileClaims:
        file, settings = self._files[number], self._settings
        document, sets = file.document, list[ClaimSet]()
        passed = [part for part in file.passed_over if self._wants(number, part.table)]
        before: Inference | None = None
        for table in (table for table in tables if table.file == number):
            found, selector = self._infer(table), self._selector(table)
            if table.if_unfit is IfUnfit.UNDECIDED_ROWS:
                found, before = as_continuation(found, before) if before else found, found
            is_named = bool(table.stated or (self._are_flags_stated and settings.problem))
            claims, others = claim_set(table, found, settings, selector, is_problem_named=is_named)
            if table.if_unfit is IfUnfit.UNDECIDED_ROWS or found.holds_some:
                sets += [claims] * bool(claims.rows)
                left_out += others
            elif not _gave_a_parameter(table, sets):
                is_wanted = any(
                    row.p is None or settings.selects_depth(row.p) for row in claims.rows
                )
                passed.append(_unfit(table, found, selector, is_wanted=is_wanted))
        has_prose = any(isinstance(block, Text) and block.prose for block in document.blocks)
        found_in = document.notes, has_prose, document.source, tuple(file.names), number
        return FileClaims(document.name, document.sha256, tuple(sets), tuple(passed), *found_in)


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{file}: " * (not str(error).startswith(file)), error.message) from None


def _gave_a_parameter(table: PrintedTable, sets: Sequence[ClaimSet]) -> bool:
    """Whether its column, such as `h`, was used by another column of its table."""
    rows = (row for claims in sets if claims.table.name == table.name for row in claims.rows)
    used = {name for row in rows if isinstance(row, Claim) for name in row.problem.parameters}
    return bool(used & table.as_parameters)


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
