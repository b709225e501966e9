"""Tables by the names that their own document gives them."""

import re
from collections.abc import Sequence

from harness.audit.results import AuditResult, FileResult, TableResult
from harness.model.claims import PassedOver

_MOST_LISTED = 8


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def called(result: AuditResult, file: FileResult, table: TableResult | PassedOver) -> str:
    """Such as "Table II", with its file and its column where those tell it from others."""
    name = table.name if isinstance(table, TableResult) else table.table
    with_tables = [other for other in result.files if other.table_names]
    if name and not name.is_table:
        return f"The claim at “{name.key}”"
    if paper := re.search(r"arXiv:[\d.]+\d", getattr(table, "citation", None) or ""):
        return f"The table of {paper[0]}"
    if name and name.number:
        part = name.key.removeprefix(name.number).lstrip(".")
        said = f"Table {name.number}" + f" (part {part})" * bool(part)
    elif len(file.table_names) <= 1:
        said = file.name if file.source or len(with_tables) > 1 else "The table"
    else:
        said = f"The table at {table.location.in_words(besides=file.name)}"
    if said != file.name and len(with_tables) > 1:
        said += f" of {file.name}"
    if isinstance(table, TableResult) and sum(other.name == name for other in file.tables) > 1:
        said += f" ({table.value_column or ('values' if table.has_values else 'angles')})"
    return said


def listed_together(names: Sequence[str]) -> str:
    """
    >>> listed_together(["Table I", "Table II", "Table IV"]), listed_together(["a.csv", "Table 2"])
    ('Tables I, II and IV', 'a.csv and Table 2')
    """
    if len(names) == 1:
        return names[0]
    if len(names) > _MOST_LISTED:
        names = [*names[:_MOST_LISTED], f"{len(names) - _MOST_LISTED} more"]
    first, *others = names
    if all(name.startswith("Table ") for name in names):
        first, others = first.replace("Table", "Tables", 1), [name[6:] for name in others]
    others = ["t" + name[1:] if name.startswith("The ") else name for name in others]
    return f"{', '.join([first, *others[:-1]])} and {others[-1]}"
