"""Lines of cells, and how to tell a header from a row and from a title."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from harness.model.location import Location
from harness.reading.sources.document import GridLine
from harness.reading.tables.names import ANGLE_ROLES, CLAIM_ROLES, SETTING_ROLES, Names, Role
from harness.reading.tables.printed import has_decimals, is_whole, tidy

_MOST_HEADER_LINES = 3


@dataclass(frozen=True)
class Line:
    """One line of a grid, or of a text that was cut into cells."""

    location: Location
    cells: tuple[str, ...]
    places: tuple[Location, ...] = ()  # of each cell, where they differ
    fault: str = ""
    doubt: str = ""
    marks: tuple[str, ...] = ()
    comment: bool = False
    remark: str = ""  # a comment that it stands under, or that ends it

    @classmethod
    def of(cls, line: GridLine) -> "Line":
        places = tuple(replace(line.location, cell=name) for name in line.cell_names)
        return cls(line.location, line.cells, places, line.fault, line.doubt, line.marks)

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if tidy(cell)]

    @cached_property
    def has_decimals(self) -> bool:
        return any(map(has_decimals, self.filled))

    @property
    def width(self) -> int:
        """Up to its last filled cell."""
        return max((index for index, cell in enumerate(self.cells, 1) if tidy(cell)), default=0)

    @property
    def is_text(self) -> bool:
        """A title, a footnote or a remark, and no row."""
        if self.fault or not self.filled:
            return False
        if self.comment or (
            len(self.filled) == 1 and len(re.findall(r"[^\W\d_]{3}", self.text)) > 2
        ):
            return True
        starts_row = re.match(r"\W*(\d+(?![\d-]*[^\W\d])|pi\b|π)", self.filled[0])
        numeric = self.has_decimals or any(map(is_whole, self.filled))
        return not (starts_row or numeric or re.search(r"\d[.,]\d{3}", self.text))

    @property
    def is_dots(self) -> bool:
        """As data-frame libraries print in place of the rows that they leave out."""
        return bool(self.filled) and all(re.fullmatch(r"\.{2,}", tidy(c)) for c in self.filled)

    @property
    def text(self) -> str:
        return " ".join(self.filled)

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def place(self, index: int) -> Location | None:
        return self.places[index] if index < len(self.places) else None

    def taking(self, indices: list[int]) -> "Line":
        places = tuple(self.place(i) or self.location for i in indices) if self.places else ()
        return replace(self, cells=tuple(map(self.cell, indices)), places=places)


def header_strength(line: Line, names: Names) -> float:
    """How much of a table these cells name; 0 unless they can be its header."""
    if line.fault or len(line.filled) < 2 or line.has_decimals:
        return 0
    columns = [names(cell) for cell in line.filled]
    roles = {column.role for column in columns if column.usual or column.parts or column.chosen}
    roles &= SETTING_ROLES | CLAIM_ROLES
    places = [column for column in columns if column.place and column.role in CLAIM_ROLES]
    if places and not any(column.settings for column in places) and not roles & SETTING_ROLES:
        return 0  # whole numbers, in a row
    if len(roles) + len(places) >= 2 and (roles or len(places) == len(columns) or len(places) > 1):
        return len(roles) + len(places)
    is_named = not any(column.keys for column in columns)
    return 1 if is_named and roles & {Role.P, *ANGLE_ROLES} else 0


def header_at(lines: list[Line], start: int, names: Names) -> tuple[Line, int] | None:
    """The header that begins at this line, and the number of lines that it takes."""
    header, count = lines[start], 1
    if header.fault or header.comment or header.has_decimals:
        return None
    for below in lines[start + 1 : start + _MOST_HEADER_LINES]:
        if not _completes(header, below, names):
            break
        header, count = _stacked(header, below, names), count + 1
    return (header, count) if header_strength(header, names) else None


def _completes(top: Line, below: Line, names: Names) -> bool:
    """Whether a line goes on naming the columns: units, or the parts of a spanning name."""
    if below.fault or below.comment or below.has_decimals or not below.filled:
        return False
    columns = [names(cell) for cell in top.cells]
    if header_strength(below, names) and not any(map(tidy, top.cells[: below.width])):
        return True  # pandas names its index on a line of its own
    if not header_strength(top, names) or all(c.place for c in columns if tidy(c.name)):
        spans = len(top.filled) < top.width <= below.width
        is_setting = len(top.filled) == 2 and is_whole(top.filled[1])
        known = any(column.place or column.usual for column in columns)
        return spans and known and not is_setting and len(below.filled) > 1
    if re.search(r"\d[.,]\d", below.text) and "±" not in below.text:
        return False
    under = [tidy(below.cell(i)) for i, c in enumerate(columns) if c.role in SETTING_ROLES]
    if under and not under[0]:
        return True
    is_units = all(
        re.fullmatch(r"[([].*[])]|rad\w*|deg\w*|[%°-]|s", c.strip()) for c in below.filled
    )
    is_wordy = not re.search(r"\d", below.text) and not header_strength(below, names)
    return len(below.filled) > 1 and (is_units or is_wordy)


def _stacked(top: Line, below: Line, names: Names) -> Line:
    cells, spanning = [], ""
    for upper, lower in zip_longest(top.cells, below.cells, fillvalue=""):
        spanning = upper if tidy(upper) else spanning if tidy(lower) else ""
        if not tidy(lower) or lower == spanning:
            cells.append(spanning)
        elif names(lower).usual and not names(spanning).place:
            cells.append(lower if names(lower).role is not Role.VALUE else f"{lower} ({spanning})")
        elif names(lower).usual:
            cells.append(f"{lower} ({spanning})")
        else:
            cells.append(f"{spanning} {lower}".strip())
    return replace(top, cells=tuple(cell.removesuffix(" ()") for cell in cells))
