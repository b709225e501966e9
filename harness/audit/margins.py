"""The margins that several stages share."""

ERROR_MARGIN = 5.0  # an error estimate is no bound: accuse only this many estimates away
STATED_ERRORS = 3.0  # a stated error may be a standard deviation: accuse only this many away
NEGLIGIBLE_ERROR = 0.1  # of the last place: our error may tip a row to "confirmed" only below it


def rough_shortfall(p: int) -> float:
    """By about this much in ν, the angles of an estimate may miss their optimum.

    >>> [f"{rough_shortfall(p):.1e}" for p in (13, 16, 20, 30)]
    ['5.0e-05', '5.0e-05', '1.5e-04', '4.0e-04']
    """
    return 2.5e-5 * max(2, p - 14)
