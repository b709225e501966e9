"""The margins that several stages share."""

ERROR_MARGIN = 5.0  # an error estimate is no bound: accuse only this many estimates away
STATED_ERRORS = 3.0  # a stated error may be a standard deviation: accuse only this many away
NEGLIGIBLE_ERROR = 0.1  # of the last place: our error may tip a row to "confirmed" only below it
