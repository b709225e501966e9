"""Tables for a terminal or a pipe: one line a row at any width, so that grep works."""

import io
from collections.abc import Collection, Mapping, Sequence

_NEVER_WRAP = 1_000_000  # columns


def aligned(
    rows: Sequence[Sequence[str]],
    *,
    right: Collection[int] = (),
    styles: Mapping[str, str] | None = None,
) -> list[str]:
    """`right` numbers the columns of figures. `styles` colours each cell that is one of its keys.

    >>> print(*aligned([["p", "verdict"], ["12", "[b]"]], right=[0]), sep="\\n")
     p  verdict
    12  [b]
    """
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table.grid(padding=(0, 2))
    for index in range(max(map(len, rows), default=0)):
        table.add_column(justify="right" if index in right else "left", no_wrap=True)
    for row in rows:
        table.add_row(*(Text(cell, (styles or {}).get(cell, "")) for cell in row))
    page = io.StringIO()
    console = Console(
        file=page,
        width=_NEVER_WRAP,
        force_terminal=bool(styles),
        color_system="standard" if styles else None,
    )
    console.print(table)
    return [line.rstrip() for line in page.getvalue().splitlines()]
