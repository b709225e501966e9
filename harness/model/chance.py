"""How much a match between two numbers proves."""

import math

_SPREAD = 0.3  # of ν over wrong readings: a match within a tenth of it is one digit of evidence
_FINEST_MATCH = 1e-11


def digits_of_evidence(miss: float) -> float:
    """How unlikely a match to within this much of ν is by chance, in powers of ten.

    >>> round(digits_of_evidence(1.5e-4), 9), digits_of_evidence(1.0)
    (3.0, 0.0)
    """
    return math.log10(max(_SPREAD / (2 * max(miss, _FINEST_MATCH)), 1))
