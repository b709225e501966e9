"""The numbers that LaTeX gives its tables."""

import re
from dataclasses import dataclass

from harness.reading.sources.latex_tokens import TABLE_NUMBERS, TokenStream

_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


@dataclass
class TableCounter:
    """Where a number depends on more than the count, such as on the chapter, it is left empty."""

    _count: int = 0
    _form: str = r"\arabic{table}"

    def follow(self, command: str, stream: TokenStream) -> bool:
        """Whether the command is one that bears on the numbers."""
        if command == r"\documentclass":
            stream.option()
            kind = stream.word()
            if re.match("revtex|IEEEtran|ieeeconf", kind):
                self._form = r"\Roman{table}"
            elif re.search("book|rep(?:or)?t|memoir|thesis", kind):
                self._form = ""
        elif command == TABLE_NUMBERS:
            self._form = stream.word()
        elif command == r"\ContinuedFloat":
            self._count -= 1
        elif command in (r"\setcounter", r"\addtocounter", r"\numberwithin", r"\counterwithin"):
            name, value = stream.word(), stream.word()
            if name == "table" and re.fullmatch(r"-?\d{1,3}", value):
                self._count = int(value) + self._count * (command == r"\addtocounter")
            elif name == "table":
                self._form = ""
        else:
            return False
        return True

    def next(self) -> str:
        self._count += 1
        tens, units = divmod(self._count, 10)
        number = self._form.replace(r"\arabic{table}", str(self._count))
        if 0 <= tens < 4:
            number = number.replace(r"\Roman{table}", "X" * tens + _ROMAN_UNITS[units])
        return "" if "\\" in number else re.sub(r"[{}\s]", "", number)
