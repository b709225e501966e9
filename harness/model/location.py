"""Where in a user's file something stands."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Location:
    """As a string, the place within the file.

    >>> str(Location("a.xlsx", part="sheet Runs", line=4, cell="B4")), str(Location("a", line=7))
    ('sheet Runs, B4', '7')
    """

    file: str
    part: str = ""  # a sheet, a page, a notebook cell or a key path
    line: int | None = None  # from 1, within the part if that has lines of its own
    cell: str = ""  # a cell's own name, such as B4 or [3]; it is shown in place of the line

    def __str__(self) -> str:
        line = "" if self.line is None else f"line {self.line}" if self.part else str(self.line)
        return ", ".join(filter(None, (self.part, self.cell or line)))

    def in_words(self, *, besides: str) -> str:
        """For a sentence that has already named the file `besides`.

        >>> Location("a.csv", line=7).in_words(besides="a.csv")
        'line 7'
        """
        place = f"line {self}" if str(self).isdigit() else str(self)
        return ", ".join(
            filter(None, (self.file if self.file != besides or not place else "", place))
        )
