"""The blocks of one document to tables of records."""

import re
from dataclasses import replace

from harness.model.claims import Fact, Unreadable
from harness.model.location import Location
from harness.model.table_name import TableName
from harness.reading.sources.document import Grid, Passage, Text, Tree
from harness.reading.tables.assignments import assigned_records, has_assigned_row, stray_rows
from harness.reading.tables.contents import made_up_header
from harness.reading.tables.delimited import delimited_lines
from harness.reading.tables.facts import Facts, facts_in, nearest_first, settings_in
from harness.reading.tables.grids import grid_records
from harness.reading.tables.lines import Line
from harness.reading.tables.names import ANGLE_ROLES, SETTING_ROLES, Names, Role
from harness.reading.tables.own_formats import own_tables
from harness.reading.tables.printed import has_decimals, is_whole, tidy, values_in
from harness.reading.tables.records import Record, RecordTable, garbled
from harness.reading.tables.reshaping import reshaped
from harness.reading.tables.sections import Section, sections
from harness.reading.tables.trees import Matrix, tree_tables

_TOO_FEW_TO_STAND_ALONE = 2  # rows
_LONGEST_REMARK = 4000


class BlockReader:
    """Gathers a document's tables in order, as rows with no header may continue the last one."""

    def __init__(self, names: Names) -> None:
        self.tables: list[RecordTable] = []
        self._names = names
        self._header: Line | None = None
        self._caption: Passage | None = None

    def read(self, block: Grid | Tree | Text) -> None:
        known = len(self.tables)
        self._read(block, _surrounding_facts(block))
        own = [
            *[("the caption", block.caption)] * bool(block.caption),
            *(("a note", note) for note in block.notes),
            *(("its heading", heading) for heading in block.headings[:1]),
        ]
        remarks = tuple(_remark(passage, source) for source, passage in own if passage)
        proposals = tuple(_facts_of(passage, "an earlier sentence") for passage in block.earlier)
        name = TableName("", block.number, block.label, block.caption.text if block.caption else "")
        self.tables[known:] = [
            replace(table, name=name, remarks=table.remarks + remarks, proposals=proposals)
            for table in self.tables[known:]
        ]

    def _read(self, block: Grid | Tree | Text, facts: Facts) -> None:
        if isinstance(block, Tree):
            known = len(self.tables)
            self._read_tree(block, facts)
            if block.doubt:
                self.tables[known:] = [_doubted(t, block.doubt) for t in self.tables[known:]]
        elif isinstance(block, Grid):
            lines = _with_sentences_reported([Line.of(line) for line in block.lines])
            self._read_lines(lines, facts, block.caption, typeset=True)
        elif (
            not block.prose
            or any(_is_bare_row(line.text) for line in block.lines)
            or has_assigned_row(block.lines, self._names)
        ):
            records, rest = assigned_records(block.lines, self._names)
            if records:
                strays = {row.location: row for row in stray_rows(records, rest, self._names)}
                rest = [line for line in rest if line.location not in strays]
                doubts = garbled(block.doubt)
                rows: tuple[Record | Unreadable, ...] = (
                    *(replace(r, doubts=doubts + r.doubts) for r in records),
                    *strays.values(),
                )
                start = rows[0].location
                titles = [line for line in rest if (line.location.line or 0) < (start.line or 0)]
                stated = nearest_first(_facts_of(title, "the title") for title in reversed(titles))
                remarks = tuple(_remark(title, "the title") for title in titles[-20:])
                self.tables.append(RecordTable(start, rows, stated.over(facts), remarks=remarks))
            lines = list(delimited_lines(rest, self._names, doubt=block.doubt))
            self._read_lines(lines, facts, block.caption, typeset=False)

    def _read_tree(self, tree: Tree, facts: Facts) -> None:
        if not tree.roots:
            return
        own = own_tables(tree.roots[0], self._names) if len(tree.roots) == 1 else None
        for found in tree_tables(tree.roots, facts, self._names) if own is None else own:
            if isinstance(found, Matrix):
                self._header = None
                self._read_lines(found.lines, found.facts, None, typeset=False, within=found)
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
        within: Matrix | None = None,
    ) -> None:
        inherited, remarks = (within.inherited, within.remarks) if within else ((), ())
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
                texts = [*section.texts, *_notes_beside(section.header, section.body)]
                table = RecordTable(
                    where,
                    rows,
                    section.facts.over(facts),
                    guessed=not section.header,
                    remarks=(*(_remark(ln, "its text") for ln in texts), *remarks),
                    shortened=section.shortened or _dotted_column(header, section.body[0]),
                )
                if borrows and not table.shortened and self._is_continued_by(table, caption):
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


def _doubted(table: RecordTable, doubt: str) -> RecordTable:
    rows = (
        replace(row, doubts=row.doubts + garbled(doubt)) if isinstance(row, Record) else row
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def _facts_of(passage: Passage, source: str) -> Facts:
    return facts_in(passage.text, source=source, location=passage.location)


def _notes_beside(header: Line | None, body: list[Line]) -> list[Line]:
    """A cell to the right of every row is no column's name."""
    width = max((line.width for line in body), default=0)
    is_wider = header and header.width > width and len(header.cells[header.width - 1].split()) > 2
    return [replace(header, cells=header.cells[width:])] if header and is_wider else []


def _remark(passage: Passage | Line, source: str) -> Fact[str]:
    return Fact(tidy(passage.text[:_LONGEST_REMARK]), source, passage.location)


def _with_sentences_reported(lines: list[Line]) -> list[Line]:
    """Among a table's rows, words with a depth and a value may be one more."""
    first = next((index for index, line in enumerate(lines) if line.has_decimals), len(lines))
    fault = "seems to give a depth and a value, but not in the table's columns"
    return lines[:first] + [
        replace(line, fault=fault)
        if line.is_text and values_in(line.text) and "p" in settings_in(line.text)
        else line
        for line in lines[first:]
    ]


def _dotted_column(header: Line, row: Line) -> Location | None:
    columns = zip(header.cells, row.cells, strict=False)
    return header.location if any(tidy(a) == tidy(b) == "..." for a, b in columns) else None


def _surrounding_facts(block: Grid | Tree | Text) -> Facts:
    """Of the headings, only the nearest speaks of this table's depth and of its values."""
    caption = [_facts_of(block.caption, "the caption")] if block.caption else []
    nearest, *farther = [_facts_of(heading, "a heading") for heading in block.headings] or [Facts()]
    farther += [_facts_of(block.title, "the title")] if block.title else []
    farther = [replace(facts, p=None, quantity=None) for facts in farther]
    return nearest_first([*caption, nearest, *farther])


def _is_bare_row(line: str) -> bool:
    """Whether a line of a paragraph is numbers alone, as where a table was pasted into it."""
    cells = re.findall(r"[^][\s,;|]+", line)
    numbers = [cell for cell in cells if has_decimals(cell) or is_whole(cell)]
    return any(map(has_decimals, cells)) and len(numbers) >= max(2, 0.75 * len(cells))
