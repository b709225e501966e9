"""Named cells to claims. Whatever is wrong with a row stays in that row."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from harness.sources.text import MOST_LAYERS
from harness.tables.claims import Cell, Claim, Record, Unreadable
from harness.tables.columns import Column, Columns
from harness.tables.printed import Printed, is_blank, parse_printed, parse_whole, split_list

_Found = list[tuple[Column, str, Cell]]


class Ambiguous(ValueError):
    """A question about the whole file, which a flag settles."""


def claims_from(
    records: Sequence[Record | Unreadable], columns: Columns
) -> tuple[list[Claim | Unreadable], Column | None, list[str]]:
    """The rows, the column of their values, and notes for the user."""
    readable = [record for record in records if isinstance(record, Record)]
    value, notes = _value_column(readable, columns)
    rows: list[Claim | Unreadable] = []
    for record in _with_depth_keys(records, columns):
        try:
            rows.append(
                record if isinstance(record, Unreadable) else _claim(record, columns, value)
            )
        except Ambiguous:
            raise
        except ValueError as error:
            assert isinstance(record, Record)
            rows.append(Unreadable(record.line, str(error), _depth_if_any(record, columns)))
    return _joined(rows), value, notes


def _found(record: Record, columns: Columns, role: str) -> _Found:
    """The cells that may fill a role, the likeliest first."""
    found = [(c, name, cell) for name, cell in record.cells if (c := columns(name))]
    return sorted((entry for entry in found if entry[0].role == role), key=lambda e: e[0].rank)


def _only(found: _Found) -> tuple[Column, str, Cell]:
    (column, name, cell), *others = found
    for other, other_name, other_cell in others:
        if other.rank == column.rank and other_cell != cell:
            if other_name == name:
                raise ValueError(f"has {name!r} twice, with different contents")
            raise Ambiguous(
                f"both {name!r} and {other_name!r} could be the {column.role}; "
                f"choose with --column {column.role}=NAME"
            )
    return found[0]


def _value_column(records: list[Record], columns: Columns) -> tuple[Column | None, list[str]]:
    """One for the whole file, so that a row which lacks it is not read in other units."""
    offers = [found for record in records if (found := _found(record, columns, "value"))]
    if not offers:
        return None, []
    usual = Counter(found[0][0].name for found in offers).most_common(1)[0][0]
    (column, name, _), *others = next(found for found in offers if found[0][0].name == usual)
    return column, [
        f"the value is read from {name!r}; to audit {other!r} instead, add --column value={other}"
        for _, other, _ in others[:1]
    ]


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else " ".join(cell)


def _setting(record: Record, columns: Columns, role: str, *, least: int) -> float | None:
    found = _found(record, columns, role)
    text = _text(_only(found)[2]) if found else record.settings.get(role)
    if text is None:
        return None
    if is_blank(text):
        advice = "; write inf for an infinite one" if role == "degree" else ""
        raise ValueError(f"{role} is empty{advice}")
    return parse_whole(text, name=role, least=least, infinite=role == "degree")


def _depth_if_any(record: Record, columns: Columns) -> int | None:
    try:
        p = _setting(record, columns, "p", least=1)
    except ValueError:
        return None
    return None if p is None else int(p)


def _refuse_parentheses(text: str) -> None:
    """Spreadsheets can show a negative number so."""
    if re.fullmatch(r"\s*\([\d.,]+\)\s*", text):
        raise ValueError(f"{text.strip()!r} may be negative: write it without parentheses")


def _angles(record: Record, columns: Columns, role: str, *, expected: int | None) -> list[Printed]:
    found = _found(record, columns, role)
    numbered = sorted((e for e in found if e[0].number is not None), key=lambda e: e[0].number or 0)
    if len({column.number for column, _, _ in numbered}) < len(numbered):
        raise ValueError(f"has a numbered {role} twice")
    entries: list[tuple[Column, str]] = []
    for column, _, cell in numbered or ([_only(found)] if found else []):
        parts = [cell] if isinstance(cell, str) else cell
        alone = not numbered and sum(not is_blank(part) for part in parts) == 1
        for part in parts:
            if not alone:
                _refuse_parentheses(part)
            texts = (
                [part] if is_blank(part) else split_list(part, expected=expected if alone else 1)
            )
            entries += [(column, text) for text in texts if numbered or text.strip()]
    while entries and is_blank(entries[-1][1]):
        entries.pop()
    try:
        angles = [parse_printed(text).times(math.pi if c.in_pi else 1) for c, text in entries]
    except ValueError as error:
        raise ValueError(f"{role}: {error}") from None
    if numbered and expected and not any(angle.value for angle in angles[expected:]):
        return angles[:expected]  # padded with zeros to the width of the table
    return angles


def _gamma_and_beta(
    record: Record, columns: Columns, p: int | None
) -> tuple[list[Printed], list[Printed], bool]:
    gamma = _angles(record, columns, "gamma", expected=p)
    beta = _angles(record, columns, "beta", expected=p)
    if record.overflows and len(gamma) != len(beta) and 1 in (len(gamma), len(beta)):
        # The header "gamma,beta" over a ragged tail.
        both = gamma + beta if len(gamma) == 1 else beta + gamma
        first, second = both[: len(both) // 2], both[len(both) // 2 :]
        return (first, second, True) if len(gamma) == 1 else (second, first, False)
    if gamma or beta:
        return gamma, beta, False
    both = _angles(record, columns, "angles", expected=p and 2 * p)
    if len(both) % 2 or (both and p and len(both) != 2 * p):
        raise ValueError(f"has {len(both)} angles, but needs {2 * p if p else 'an even number'}")
    return both[: len(both) // 2], both[len(both) // 2 :], bool(both)


def _value(record: Record, columns: Columns, chosen: Column | None) -> Printed | None:
    found = _found(record, columns, "value")
    same = [entry for entry in found if chosen and entry[0].name == chosen.name]
    if found and not same:
        raise ValueError(
            f"gives {found[0][1]!r}, not the value that the other rows give; "
            f"audit it with --column value={found[0][1]}"
        )
    text = _text(_only(same)[2]) if same else record.value
    try:
        _refuse_parentheses(text or "")
        return None if text is None else parse_printed(text)
    except ValueError as error:
        raise ValueError(f"value: {error}" if text else "the value is empty") from None


def _claim(record: Record, columns: Columns, value_column: Column | None) -> Claim:
    stated = _setting(record, columns, "p", least=1)
    gamma, beta, joined = _gamma_and_beta(record, columns, None if stated is None else int(stated))
    p = int(stated or len(gamma))
    if (gamma or beta) and not len(gamma) == len(beta) == p:
        depth = f"p is {p}, but it " if stated else ""
        raise ValueError(f"{depth}has {len(gamma)} gamma and {len(beta)} beta")
    if not 0 < p <= MOST_LAYERS:
        raise ValueError(f"p is over the limit of {MOST_LAYERS}" if p else "has no p and no angles")
    value = _value(record, columns, value_column)
    if value is None and not gamma:
        raise ValueError("has neither a value nor angles")
    q = _setting(record, columns, "q", least=2)
    return Claim(
        line=record.line,
        p=p,
        value=value,
        gamma=tuple(gamma),
        beta=tuple(beta),
        q=None if q is None else int(q),
        degree=_setting(record, columns, "degree", least=1),
        keys=tuple(parse_whole(key, name="key", least=0, infinite=True) for key in record.keys),
        joined=joined,
        stance=None if gamma else _stance(record, columns),
    )


def _stance(record: Record, columns: Columns) -> str | None:
    names = [name for _, name, _ in _found(record, columns, "value")[:1]]
    for text in *names, record.caption[:2000]:
        optimum = re.search(r"(?<![a-z-])optim(al|um)", text, re.IGNORECASE)
        if re.search(r"lower[ _-]?bound", text, re.IGNORECASE):
            return None if optimum else "bound"
        if optimum and not re.search(r"local|known|found|near", text, re.IGNORECASE):
            return "optimum"
    return None


def _with_depth_keys(
    records: Sequence[Record | Unreadable], columns: Columns
) -> list[Record | Unreadable]:
    """Find the level of unnamed keys that is p: it counts the angles, or else it is innermost."""
    keyed = [record for record in records if isinstance(record, Record) and record.keys]
    votes: Counter[int] = Counter()
    for record in keyed:
        try:
            p = _depth_if_any(record, columns) or len(_gamma_and_beta(record, columns, None)[0])
        except ValueError:
            continue
        levels = range(-1, -len(record.keys) - 1, -1)
        votes.update([level for level in levels if record.keys[level] == str(p)] if p else [-1])
    if not votes or 2 * max(votes.values()) <= len(keyed):
        return list(records)
    level = max(votes, key=lambda level: (votes[level], level))

    def with_depth(record: Record) -> Record:
        keys = list(record.keys)
        depth = {"p": keys.pop(level)} if len(keys) >= -level else {}
        return replace(record, keys=tuple(keys), settings=record.settings | depth)

    return [with_depth(record) if isinstance(record, Record) else record for record in records]


def _joined(rows: list[Claim | Unreadable]) -> list[Claim | Unreadable]:
    """Papers print the values in one table and the angles in another: pair them, where unique."""
    halves: dict[object, list[Claim]] = {}
    for row in rows:
        if isinstance(row, Claim) and (row.value is None or not row.gamma):
            halves.setdefault((row.q, row.degree, row.keys, row.p), []).append(row)
    replaced: dict[int, Claim | None] = {}
    for pair in halves.values():
        if len(pair) == 2 and bool(pair[0].gamma) != bool(pair[1].gamma):
            value, angles = sorted(pair, key=lambda claim: len(claim.gamma))
            replaced[id(value)] = replace(angles, value=value.value, line=value.line)
            replaced[id(angles)] = None
    return [kept for row in rows if (kept := replaced.get(id(row), row))]
