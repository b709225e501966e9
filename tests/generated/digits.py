"""How an author prints numbers."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Decimal

FEWEST, MOST = 3, 16
_STYLES = {"fixed": 6, "stripped": 2, "significant": 1, "savetxt": 1, "fewer-when-deep": 1}
_COUNTS = (3, 4, 4, 4, 4, 5, 5, 6, 6, 6, 7, 8, 8, 9, 10, 10, 11, 12, 13, 14, 15, MOST)


@dataclass(frozen=True)
class Digits:
    """The way that one kind of number, values or angles, is printed throughout a table."""

    count: int
    style: str = "fixed"
    truncated: bool = False

    def text(self, number, *, p):
        """
        >>> Digits(4, "stripped", truncated=True).text(0.64909, p=1)
        '0.649'
        >>> Digits(4, "savetxt").text(0.303265, p=1)
        '3.033000000000000140e-01'
        """
        exact, decimals = Decimal(number), self.count
        if self.style == "significant":
            decimals -= exact.adjusted() + 1
        elif self.style == "fewer-when-deep" and p > 2:
            decimals = max(FEWEST, decimals - 2)
        rounding = ROUND_DOWN if self.truncated else ROUND_HALF_EVEN
        short = exact.quantize(Decimal(1).scaleb(-decimals), rounding)
        if self.style == "savetxt":
            return f"{float(short):.18e}"
        return repr(float(short)) if self.style == "stripped" else f"{short:f}"

    def traits(self, kind):
        found = {f"{kind} digits={self.count if self.count < 5 else '5+'}", f"{kind} {self.style}"}
        return found | ({f"{kind} truncated"} if self.truncated else set())


def last_place(text):
    """The unit of the last digit that is not zero: the coarsest way to take a printed number.

    >>> last_place("0.6490"), last_place("3.033000000000000140e-01")
    (0.001, 0.0001)
    """
    return 10.0 ** min(0, Decimal(repr(float(text))).normalize().as_tuple().exponent)


def draw_digits(rng, *, style=None):
    """The digits of a table's values, and those of its angles."""
    style = style or rng.choices(list(_STYLES), list(_STYLES.values()))[0]
    values = Digits(rng.choice(_COUNTS), style, truncated=rng.random() < 0.15)
    count = values.count if rng.random() < 0.5 else rng.choice(_COUNTS)
    return values, Digits(count, style, truncated=values.truncated and rng.random() < 0.5)
