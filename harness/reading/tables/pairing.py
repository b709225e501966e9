"""Papers print values in one table and angles in another, and arrays keep γ apart from β."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from harness.model.messages import Message
from harness.reading.tables.claims import Claim, ClaimTable, Coverage, IfUnfit, Unreadable

_Index = tuple[int, int]  # of a file, and of a table in it


def paired(files: Sequence[Coverage]) -> list[Coverage]:
    """γ finds β anywhere in the call. Values find angles in their own file or bundle, or those."""
    tables = {(f, t): table for f, file in enumerate(files) for t, table in enumerate(file.tables)}
    _join(
        tables,
        wants=lambda claim: bool(claim.gamma) and not claim.beta,
        offers=lambda claim: bool(claim.beta) and not claim.gamma,
        reaches=lambda taker, giver: True,
    )
    from_two = {(f, t) for (f, t), table in tables.items() if table is not files[f].tables[t]}

    def reaches(taker: _Index, giver: _Index) -> bool:
        ours, theirs = files[taker[0]], files[giver[0]]
        return (
            ours is theirs
            or giver in from_two
            or (bool(ours.bundle) and ours.bundle == theirs.bundle)
        )

    _join(
        tables,
        wants=lambda claim: claim.value is not None and not claim.gamma and not claim.beta,
        offers=lambda claim: claim.value is None and bool(claim.gamma and claim.beta),
        reaches=reaches,
    )
    return [
        replace(
            file,
            tables=tuple(
                _whole(table) for (f, _), table in tables.items() if f == number and table.rows
            ),
        )
        for number, file in enumerate(files)
    ]


def _join(
    tables: dict[_Index, ClaimTable],
    *,
    wants: Callable[[Claim], bool],
    offers: Callable[[Claim], bool],
    reaches: Callable[[_Index, _Index], bool],
) -> None:
    """A row takes from the table that serves most of its neighbours; ties go in order."""
    offered: dict[int, list[tuple[_Index, Claim]]] = {}
    for index, table in tables.items():
        for claim in filter(offers, table.claims):
            offered.setdefault(claim.p, []).append((index, claim))
    uses: Counter[_Index] = Counter()
    taken: set[int] = set()
    originals = dict(tables)
    for index, table in originals.items() if offered else ():
        choices = {
            id(claim): _unique_in_their_tables(
                [
                    (giver, other)
                    for giver, other in offered.get(claim.p, ())
                    if giver != index and reaches(index, giver)
                    if _same_problem(claim, table, other, originals[giver])
                ]
            )
            for claim in filter(wants, table.claims)
        }
        served = Counter(giver for found in choices.values() for giver in found)
        order = sorted(served, key=lambda g: (g[0] != index[0], -served[g], uses[g], g))
        rows: list[Claim | Unreadable] = []
        givers = []
        for row in table.rows:
            found = choices.get(id(row), {})
            giver = next((giver for giver in order if giver in found), None)
            if isinstance(row, Claim) and giver is not None:
                givers.append(giver)
                if table.if_unfit is IfUnfit.UNDECIDED_ROWS:
                    taken.add(id(found[giver]))
                row = _merged(row, found[giver])
            rows.append(row)
        if givers:
            uses.update(set(givers))
            tables[index] = _with_rows_from(table, rows, originals[givers[0]])
    for index, table in tables.items():
        if any(id(row) in taken for row in table.rows):
            tables[index] = replace(table, rows=tuple(r for r in table.rows if id(r) not in taken))


def _unique_in_their_tables(found: list[tuple[_Index, Claim]]) -> dict[_Index, Claim]:
    counts = Counter(giver for giver, _ in found)
    return {giver: claim for giver, claim in found if counts[giver] == 1}


def _same_problem(one: Claim, table: ClaimTable, other: Claim, other_table: ClaimTable) -> bool:
    """What only one of the two states does not part them."""
    for name in "q", "degree":
        stated = [
            getattr(claim, name) or ((fact := getattr(of.facts, name)) and fact.value)
            for claim, of in ((one, table), (other, other_table))
        ]
        if None not in stated and stated[0] != stated[1]:
            return False
    known = {other.q, other.degree, *other.keys} - {None}
    return not (one.keys and known) or set(one.keys) <= known


def _merged(claim: Claim, other: Claim) -> Claim:
    return replace(
        claim,
        value=claim.value or other.value,
        gamma=claim.gamma or other.gamma,
        beta=other.beta,
        q=claim.q or other.q,
        degree=claim.degree or other.degree,
        keys=claim.keys or other.keys,
        joined=other.joined,
        doubt=claim.doubt or other.doubt,
    )


def _with_rows_from(
    table: ClaimTable, rows: list[Claim | Unreadable], giver: ClaimTable
) -> ClaimTable:
    theirs = giver.facts
    facts = table.facts.over(theirs.problem_alone())
    facts = replace(facts, beta_unit=theirs.beta_unit or facts.beta_unit)
    if any(claim.gamma for claim in giver.claims):
        facts = replace(facts, gamma_unit=theirs.gamma_unit or facts.gamma_unit)
    place = giver.location.in_words(besides=table.location.file)
    note = Message(f"takes angles from the table at {place}")
    return replace(table, rows=tuple(rows), facts=facts, notes=(*table.notes, note))


def _whole(table: ClaimTable) -> ClaimTable:
    """Half a row that found no other half is unreadable."""

    def checked(claim: Claim) -> Claim | Unreadable:
        if len(claim.gamma) != len(claim.beta):
            said = f"has {len(claim.gamma)} gamma and {len(claim.beta)} beta"
        elif not claim.gamma and claim.value is None:
            said = "has neither a value nor angles"
        else:
            return claim
        return Unreadable(claim.location, Message(said), claim.p)

    return replace(table, rows=tuple(checked(r) if isinstance(r, Claim) else r for r in table.rows))
