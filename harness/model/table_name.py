"""What a document calls one of its tables, and how a user picks it."""

import re
from dataclasses import dataclass

_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50}


@dataclass(frozen=True)
class TableName:
    """`key` tells it from every other table of its file."""

    key: str
    number: str = ""  # the document's own
    label: str = ""  # a LaTeX label, an HTML id or a sheet's name
    caption: str = ""
    is_table: bool = True  # or a claim that the user wrote down

    @property
    def titled(self) -> str:
        """
        >>> [TableName("2", "2", caption=words).titled for words in ("Cuts.", "Table 2. Cuts.")]
        ['Table 2: Cuts.', 'Table 2. Cuts.']
        """
        if not self.number or re.match(
            rf"(?i)\W*(?:\w+ )?tab\w*\W*{re.escape(self.number)}\b", self.caption
        ):
            return self.caption
        return f"Table {self.number}: {self.caption}".removesuffix(": ")

    def answers_to(self, asked: str) -> bool:
        """
        >>> [TableName("IV.1", "IV", "tab:cut").answers_to(a) for a in ("4", "tab:cut", "IV.2")]
        [True, True, False]
        """
        names = {self.key, self.number, self.label, _arabic(self.number)}
        return asked.strip() in names - {""}


def _arabic(number: str) -> str:
    if not number or set(number) - set(_ROMAN):
        return ""
    values = [_ROMAN[letter] for letter in number]
    following = [*values[1:], 0]
    return str(sum(-a if a < b else a for a, b in zip(values, following, strict=True)))
