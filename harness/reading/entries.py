"""A claims file to claims: each entry finds its table, and no table goes unmentioned."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import MISSING, replace
from difflib import get_close_matches
from functools import cache
from itertools import groupby
from math import isclose
from pathlib import Path

from harness.model.audit_settings import AuditSettings
from harness.model.claims import Claim, ClaimSet, FileClaims, PassedOver
from harness.model.entries import ClaimsFile, Entry, TableEntry, TableReference
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.model.quantities import Quantity
from harness.model.table_name import TableName
from harness.reading.files import Progress, documents_in, without_empty_members
from harness.reading.guessing import guessed_claims
from harness.reading.selection import is_asked_for
from harness.reading.sources.document import Document
from harness.reading.stated_tables import as_stated, stated_claims, table_of, with_angles_of
from harness.reading.tables.extraction import tables_in
from harness.reading.tables.printed_tables import Coverage, IfUnfit, PrintedRow, PrintedTable

_Place = tuple[int, TableName]  # the number of a file, and a table in it


def read_entries(
    claims_file: ClaimsFile, settings: AuditSettings, *, progress: Progress
) -> list[FileClaims]:
    """One for each document that it names, and the last for its own [[claim]] entries."""
    documents = _Documents(claims_file.tables, settings, progress)
    own = [e for e in claims_file.claims if settings.table in (None, e.where)]
    results = documents.claims(has_others=bool(own))
    sets = []
    for entry in own:
        with _at(entry):
            sets.append(stated_claims(as_stated(table_of(entry), entry), entry, settings)[0])
    unchecked = sum(not entry.checked and not entry.skip for entry in claims_file.tables)
    said = f"{unchecked} of its tables are not checked, so their facts count as guessed; "
    notes = [Message(said, "any flag in the advice above is also a key of an entry")] * bool(
        unchecked
    )
    return [
        *results,
        FileClaims(claims_file.name, claims_file.sha256, tuple(sets), (), tuple(notes)),
    ]


@contextmanager
def _at(entry: Entry) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{entry.location.file}: {entry.location}: ", error.message) from None


class _Documents:
    """The documents that a claims file names, read afresh at each run."""

    def __init__(
        self, entries: Sequence[TableEntry], settings: AuditSettings, progress: Progress
    ) -> None:
        self._entries, self._settings, self._progress = entries, settings, progress
        self._documents: list[Document] = []
        for entry in entries:
            for reference in entry.source, *(entry.angles or ()):
                if not self._numbers(reference.file):
                    encoding = entry.facts.get("encoding") or settings.encoding
                    with _at(entry):
                        self._documents += documents_in([reference.file], encoding, progress)
        self._plain = tables_in(self._documents, progress=progress)
        self._read = cache(self._extracted)  # entries of one document mostly name the same columns
        self._sets: dict[_Place, list[ClaimSet]] = {}
        self._passed: dict[_Place, list[PassedOver]] = {}
        self._lent: set[PrintedRow] = set()
        self._left_out: defaultdict[_Place, set[tuple[str | None, str]]] = defaultdict(set)

    def claims(self, *, has_others: bool) -> list[FileClaims]:
        """`has_others`: a [[claim]] is asked for, so that no table need be."""
        places = [(n, name) for n, file in enumerate(self._plain) for name in file.names]
        found = [(entry, self._places(entry.source, entry)) for entry in self._entries]
        lenders = {p for e in self._entries for one in e.angles or () for p in self._places(one, e)}
        asked = set(filter(self._is_asked_for, places))
        if not (asked or has_others) and self._settings.table is not None:
            raise BadInput(Setting("table", self._settings.table), " names no table and no claim")
        stated = {place for e, its in found if e.checked or e.skip for place in its}
        guessed = guessed_claims(
            self._plain,
            replace(self._settings, table=None),
            self._progress,
            lambda number, name: name is not None and (number, name) in asked - stated,
        )
        # Those that take angles go first, so that a table knows which of its own are used.
        for entry, its in sorted(found, key=lambda pair: not pair[0].angles):
            for place in (place for place in its if place in asked):
                with _at(entry):
                    self._take(entry, place, guessed[place[0]])
        for place in asked - {place for _, its in found for place in its}:
            if place not in lenders or self._has_values(place):
                self._report_unmentioned(place, guessed[place[0]])
        skipped = {place for entry, its in found if entry.skip for place in its}
        for place in stated & asked - skipped:
            self._passed[place] += [*self._other_columns(place), *self._unmentioned_rows(place)]
        return without_empty_members(
            self._plain, list(map(self._gathered, range(len(guessed)), guessed)), self._settings
        )

    def _is_asked_for(self, place: _Place) -> bool:
        return is_asked_for(place[1], self._documents[place[0]].name, self._settings.table)

    def _numbers(self, path: Path) -> list[int]:
        return [n for n, one in enumerate(self._documents) if one.source == path.resolve()]

    def _places(self, reference: TableReference, entry: TableEntry) -> list[_Place]:
        """Several only for the parts of one table, or for a whole file that is skipped."""
        places = [(n, name) for n in self._numbers(reference.file) for name in self._plain[n].names]
        names = {place: self._documents[place[0]].name for place in places}
        found = [place for place in places if is_asked_for(place[1], names[place], reference.table)]
        whole = [p for p in found if (reference.table or "").startswith(_member(names[p]) or "?")]
        found = whole or found  # a.csv is not sub/a.csv
        are_one = (
            len({(number, name.number or name.label or name.key) for number, name in found}) == 1
        )
        if are_one or (reference.table is None and entry.skip):
            return found
        listing = [
            _member(names[place]) + known
            for place in found or places
            for known in filter(None, (place[1].key, place[1].label))
        ]
        nearest = get_close_matches(reference.table or "", listing, n=1) * (not found)
        advice = f"did you mean {nearest[0]!r}?" if nearest else f"it has {', '.join(listing[:20])}"
        fault = "several tables; say which" if found else f"no table {reference.table or ''!r}"
        with _at(entry):
            raise BadInput(
                f"{reference.file.name} has {fault}; {advice if listing else 'it has none'}"
            )

    def _take(self, entry: TableEntry, place: _Place, guessed: FileClaims) -> None:
        sets, passed = self._sets.setdefault(place, []), self._passed.setdefault(place, [])
        if entry.skip:
            where, said = self._plain[place[0]].names[place[1]], Message(f"skipped: {entry.skip}")
            passed.append(PassedOver(where, said, False, place[1], skipped_as=entry.skip))
        elif entry.checked:
            sets += self._checked(entry, place, passed)
        else:
            its = _of_column(guessed.sets, place[1], entry)
            if not _agrees(entry, its):
                guessed = self._guessed_afresh(entry, place)
                its = [claims for claims in guessed.sets if claims.table.name == place[1]]
            sets += its
            passed += [part for part in guessed.passed_over if part.table == place[1]]
            named = {_value_name(other.source) for other in self._entries}
            sets += [  # a column that no entry names must not vanish
                claims
                for claims in guessed.sets
                if claims.table.name == place[1] and claims.table.value_column not in named
                if not any(claims is taken for taken in sets)
            ]

    def _guessed_afresh(self, entry: TableEntry, place: _Place) -> FileClaims:
        """The entry's facts narrow the search, as flags do for one table of several."""
        files = list(self._plain)
        files[place[0]] = self._read(place[0], entry.source.columns, entry.p, None)
        settings = replace(self._settings, table=None).with_facts(entry.facts)
        return guessed_claims(
            files,
            settings,
            self._progress,
            lambda n, name: (n, name) == place,
            are_flags_stated=False,
        )[place[0]]

    def _extracted(
        self, number: int, columns: tuple[str, ...], p: int | None, quantity: Quantity | None
    ) -> Coverage:
        if not (columns or p or quantity):
            return self._plain[number]
        document = self._documents[number]
        (file,) = tables_in([document], columns=columns, depth=p, quantity=quantity)
        return replace(file, tables=tuple(replace(table, file=number) for table in file.tables))

    def _columns(
        self, reference: TableReference, place: _Place, p: int | None, quantity: Quantity | None
    ) -> Coverage:
        """The table alone, with the column that is named as its value first."""
        number, name = place
        value, others = _value_name(reference), [c for c in reference.columns if c[:6] != "value="]
        for columns in others, reference.columns:
            file = self._read(number, tuple(columns), p, None if value else quantity)
            tables = [table for table in file.tables if table.name == name]
            named = [table for table in tables if table.value_column == value]
            if value is None or named:
                break
        if value is not None and not named:
            named = [table for table in tables if table.is_chosen]
            if tables and not named:
                listing = ", ".join(repr(t.value_column) for t in tables if t.value_column)
                raise BadInput(f"table {name.key} has no column {value!r}; it has {listing}")
        passed = [part for part in file.passed_over if part.table == name and part.may_hold_claims]
        return replace(
            file, tables=tuple(tables if value is None else named), passed_over=tuple(passed)
        )

    def _checked(
        self, entry: TableEntry, place: _Place, passed: list[PassedOver]
    ) -> list[ClaimSet]:
        file = self._columns(entry.source, place, entry.p, entry.facts.get("quantity"))
        if not file.tables:
            why = file.passed_over[0].reason if file.passed_over else "it has no depth or no values"
            raise BadInput(
                f"table {place[1].key} gives no rows (", why, '); write skip = "the reason"'
            )
        passed += file.passed_over
        sets = []
        for _, (table, *others) in (
            (g, list(c)) for g, c in groupby(file.tables, lambda t: t.grid)
        ):
            if _value_name(entry.source) is None:
                _check_named(table, others, is_about_values="quantity" in entry.facts)
            passed += [_beside(one, is_ours=True) for one in others if _is_ours(one, table)]
            if table.value_column is None:
                table = replace(table, rows=tuple(r for r in table.rows if r not in self._lent))
            if not table.rows:
                continue
            table = as_stated(table, entry)
            if entry.angles is not None:
                table, used = with_angles_of(table, list(self._lenders(entry)))
                self._lent |= used
            claims, left_out = stated_claims(table, entry, self._settings)
            sets.append(claims)
            self._left_out[place] |= {(table.value_column, str(one)) for one in left_out}
        return sets

    def _has_values(self, place: _Place) -> bool:
        return any(
            table.name == place[1] and table.if_unfit is not IfUnfit.COMPARISON and row.value
            for table in self._plain[place[0]].tables
            for row in table.readable
        )

    def _other_columns(self, place: _Place) -> Iterator[PassedOver]:
        """The user has chosen among the columns, so the rest are only listed."""
        judged = {claims.table.value_column for claims in self._sets[place]}
        for table in self._plain[place[0]].tables:
            is_other = table.name == place[1] and table.value_column not in {None, *judged}
            if is_other and _beside(table, is_ours=True) not in self._passed[place]:
                yield _beside(table, is_ours=False)

    def _unmentioned_rows(self, place: _Place) -> Iterator[PassedOver]:
        """Those that one entry's parameters leave out, and that no other entry takes."""
        taken = {
            (claims.table.value_column, str(row.problem))
            for claims in self._sets.get(place, ())
            for row in claims.rows
            if isinstance(row, Claim)
        }
        left = {problem for _, problem in self._left_out[place] - taken}
        if left:
            said = f"no entry is for its rows of {' or '.join(sorted(left))}; add one, or a skip"
            yield PassedOver(self._plain[place[0]].names[place[1]], Message(said), True, place[1])

    def _lenders(self, entry: TableEntry) -> Iterator[PrintedTable]:
        found = [
            next((t for t in file.tables if any(row.gamma for row in t.readable)), None)
            for reference in entry.angles or ()
            for place in self._places(reference, entry)
            for file in [self._columns(reference, place, None, None)]
        ]
        if found and not any(found):  # one with β alone has gone into that of γ
            raise BadInput("the table named under angles has no γ and β that can be read")
        yield from filter(None, found)

    def _report_unmentioned(self, place: _Place, guessed: FileClaims) -> None:
        number, name = place
        parts = [part for part in guessed.passed_over if part.table == name]
        has_rows = any(claims.table.name == name for claims in guessed.sets)
        if has_rows or any(part.may_hold_claims for part in parts):
            said = f'the claims file does not mention it; add a [[table]] with table = "{name.key}"'
            parts = [PassedOver(self._plain[number].names[name], Message(said), True, name)]
        self._passed[place] = parts

    def _gathered(self, number: int, guessed: FileClaims) -> FileClaims:
        places = [(number, name) for name in self._plain[number].names]
        sets = [claims for place in places for claims in self._sets.get(place, ())]
        passed = [part for place in places for part in self._passed.get(place, ())]
        return replace(guessed, sets=tuple(sets), passed_over=tuple(dict.fromkeys(passed)))


def _member(name: str) -> str:
    """What stands before the name of a table in a folder or an archive."""
    return f"{name.partition('/')[2]}:".lstrip(":")


def _value_name(reference: TableReference) -> str | None:
    return next((choice[6:] for choice in reference.columns if choice[:6] == "value="), None)


def _of_column(sets: Sequence[ClaimSet], name: TableName, entry: TableEntry) -> list[ClaimSet]:
    value, its = _value_name(entry.source), [claims for claims in sets if claims.table.name == name]
    return [claims for claims in its if (claims.table.value_column or None) == value]


def _agrees(entry: TableEntry, sets: Sequence[ClaimSet]) -> bool:
    """Whether an entry says no more than the plain audit guesses, as a draft does."""

    def is_same(said: object, guess: object) -> bool:
        are_numbers = isinstance(said, float) and isinstance(guess, float)
        return isclose(said, guess) if are_numbers else said == guess  # type: ignore[arg-type]

    facts = {key: fact for key, fact in entry.facts.items() if key != "encoding"}
    if entry.p or len(entry.source.columns) > bool(_value_name(entry.source)):
        return False
    if not sets:
        return not (facts or entry.source.columns)
    return all(
        is_same(facts[key], claims.table.guess.get(key, MISSING))
        for claims in sets
        for key in facts
    )


def _check_named(
    table: PrintedTable, others: Sequence[PrintedTable], *, is_about_values: bool
) -> None:
    """For an entry that names no column of values. It means the one with a usual name."""
    is_unnamed = table.if_unfit is IfUnfit.COMPARISON or table.value_column is None
    names = [repr(one.value_column) for one in (table, *others) if one.value_column]
    if is_unnamed and names and (is_about_values or table.value_column):
        raise BadInput(f"needs columns = {{ value = NAME }}; the table has {', '.join(names)}")


def _is_ours(other: PrintedTable, judged: PrintedTable) -> bool:
    return other.if_unfit is IfUnfit.NOT_JUDGED or other.value_column == judged.value_column


def _beside(other: PrintedTable, *, is_ours: bool) -> PassedOver:
    said = f"the claims file does not mention its column {other.value_column!r}"
    return PassedOver(other.location, Message(said), is_ours, other.name, not is_ours)
