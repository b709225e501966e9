"""The blocks of one document to tables of records."""

import re
from dataclasses import replace

from harness.reading.sources.document import Grid, Passage, Text, Tree
from harness.reading.tables.assignments import assigned_records, has_assigned_row
from harness.reading.tables.contents import made_up_header
from harness.reading.tables.delimited import delimited_lines
from harness.reading.tables.facts import Facts, facts_in, nearest_first
from harness.reading.tables.grids import grid_records
from harness.reading.tables.lines import Line
from harness.reading.tables.names import ANGLE_ROLES, SETTING_ROLES, Names, Role
from harness.reading.tables.own_formats import own_tables
from harness.reading.tables.printed import has_decimals, is_whole
from harness.reading.tables.records import Field, Record, RecordTable
from harness.reading.tables.reshaping import reshaped
from harness.reading.tables.sections import Section, sections
from harness.reading.tables.trees import Matrix, tree_tables

_TOO_FEW_TO_STAND_ALONE = 2  # rows


class BlockReader:
    """Gathers a document's tables in order, as rows with no header may continue the last one."""

    def __init__(self, names: Names) -> None:
        self.tables: list[RecordTable] = []
        self._names = names
        self._header: Line | None = None
        self._caption: Passage | None = None

    def read(self, block: Grid | Tree | Text) -> None:
        facts = _surrounding_facts(block)
        if isinstance(block, Tree):
            self._read_tree(block, facts)
        elif isinstance(block, Grid):
            self._read_lines(
                [Line.of(line) for line in block.lines], facts, block.caption, typeset=True
            )
        elif (
            not block.prose
            or any(_is_bare_row(line.text) for line in block.lines)
            or has_assigned_row(block.lines, self._names)
        ):
            records, rest = assigned_records(block.lines, self._names)
            if records:
                rows = tuple(replace(record, doubt=block.doubt) for record in records)
                titles = [
                    line
                    for line in rest
                    if (line.location.line or 0) < (rows[0].location.line or 0)
                ]
                stated = nearest_first(_facts_of(title, "the title") for title in reversed(titles))
                self.tables.append(RecordTable(rows[0].location, rows, stated.over(facts)))
            lines = list(delimited_lines(rest, self._names, doubt=block.doubt))
            self._read_lines(lines, facts, block.caption, typeset=False)

    def _read_tree(self, tree: Tree, facts: Facts) -> None:
        if not tree.roots:
            return
        own = own_tables(tree.roots[0], self._names) if len(tree.roots) == 1 else None
        for found in tree_tables(tree.roots, facts, self._names) if own is None else own:
            if isinstance(found, Matrix):
                self._header = None
                self._read_lines(
                    found.lines, found.facts, None, typeset=False, inherited=found.inherited
                )
            else:
                self.tables.append(found)
        self._header = None

    def _read_lines(
        self,
        lines: list[Line],
        facts: Facts,
        caption: Passage | None,
        *,
        typeset: bool,
        inherited: tuple[Field, ...] = (),
    ) -> None:
        for section in sections(lines, self._names):
            borrows = section.header is None and self._fits_last_header(section.body)
            header = section.header or (self._header if borrows else None) or self._made_up(section)
            for shape in reshaped(header, section.body, self._names):
                rows = tuple(
                    replace(row, inherited=row.inherited + inherited)
                    if isinstance(row, Record)
                    else row
                    for row in grid_records(*shape, self._names, typeset=typeset)
                )
                where = (section.header or section.body[0]).location
                table = RecordTable(
                    where, rows, section.facts.over(facts), guessed=not section.header
                )
                if borrows and self._is_continued_by(table, caption):
                    self.tables[-1] = replace(self.tables[-1], rows=self.tables[-1].rows + rows)
                else:
                    self.tables.append(table)
            if section.header:
                self._header, self._caption = section.header, caption

    def _fits_last_header(self, body: list[Line]) -> bool:
        if self._header is None:
            return False
        roles = [self._names(name).role for name in self._header.cells[: self._header.width]]
        has_tail = roles[-1] in ANGLE_ROLES
        first = body[0]
        unfilled = set(roles[first.width :])  # a shallow row leaves its last angles empty
        if first.width > len(roles):
            is_as_wide = has_tail
        else:
            is_as_wide = not unfilled or (
                unfilled <= ANGLE_ROLES and len(first.cells) >= len(roles)
            )
        settings = [
            first.cell(i) for i, role in enumerate(roles) if role in SETTING_ROLES - {Role.SEVERAL}
        ]
        return is_as_wide and first.has_decimals and all(map(is_whole, settings))

    def _is_continued_by(self, table: RecordTable, caption: Passage | None) -> bool:
        last = self.tables[-1]

        def places(of: RecordTable) -> set[tuple[str, ...]]:
            return {tuple(field.text for field in r.having(*SETTING_ROLES)) for r in of.records}

        is_retitled = caption not in (None, self._caption) and not re.search(
            r"(?i)\bcont", caption.text if caption else ""
        )
        stated = [(table.facts.q, last.facts.q), (table.facts.degree, last.facts.degree)]
        return (
            len(table.rows) <= _TOO_FEW_TO_STAND_ALONE
            and not is_retitled
            and all(new is None or (old and old.value == new.value) for new, old in stated)
            and not places(table) & places(last)
        )

    def _made_up(self, section: Section) -> Line:
        readable = [line for line in section.body if not line.fault] or section.body
        widths = [max(line.width, 1) for line in readable]
        names = made_up_header(widths, [line.cell(0) for line in readable], self._names)
        return Line(section.body[0].location, tuple(names))


def _facts_of(passage: Passage, source: str) -> Facts:
    return facts_in(passage.text, source=source, location=passage.location)


def _surrounding_facts(block: Grid | Tree | Text) -> Facts:
    """Of the headings, only the nearest speaks of this table's depth and of its values."""
    caption = [_facts_of(block.caption, "the caption")] if block.caption else []
    nearest, *farther = [_facts_of(heading, "a heading") for heading in block.headings] or [Facts()]
    farther = [replace(facts, p=None, stance=None, quantity=None) for facts in farther]
    return nearest_first([*caption, nearest, *farther])


def _is_bare_row(line: str) -> bool:
    """Whether a line of a paragraph is numbers alone, as where a table was pasted into it."""
    cells = re.findall(r"[^][\s,;|]+", line)
    numbers = [cell for cell in cells if has_decimals(cell) or is_whole(cell)]
    return any(map(has_decimals, cells)) and len(numbers) >= max(2, 0.75 * len(cells))
