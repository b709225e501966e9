"""Printed rows, right and wrong, and the rule that calls one wrong."""

import itertools
from dataclasses import dataclass, replace

from tests.generated.conventions import Convention
from tests.generated.digits import Digits, last_place
from tests.generated.pool import Case, reference_nu

_TOLERANCE = 1e-6  # the audit's default: a smaller miss is rightly `approximate`
_ERROR_BARS = 5  # a stated error of one last place excuses at most so many
_NEAR_PHASES = {"paper": "root-degree", "root-degree": "paper"}  # no file says which it uses
_CLEARLY = 2  # a wrong row misses by this many times all that could excuse it


@dataclass(frozen=True)
class Row:
    """One claim as printed, with the case that it is about and whether it is wrong."""

    case: Case
    value: str
    gamma: tuple[str, ...]
    beta: tuple[str, ...]
    wrong: bool = False


@dataclass(frozen=True)
class Printer:
    """Turns cases into the rows of one table. Without `angles` it prints values alone."""

    convention: Convention
    values: Digits
    angles: Digits | None

    def truth(self, case):
        return self.convention.value(case.nu, case.q, case.degree)

    def right_row(self, case):
        value = self.values.text(self.truth(case), p=case.p)
        if not self.angles:
            return Row(case, value, (), ())
        gamma_scale = self.convention.gamma_scale(case.degree)
        beta_scale = self.convention.beta_scale()
        gamma = tuple(self.angles.text(angle / gamma_scale, p=case.p) for angle in case.gamma)
        beta = tuple(self.angles.text(angle / beta_scale, p=case.p) for angle in case.beta)
        return Row(case, value, gamma, beta)

    def wrong_row(self, case, value):
        """The row with this value in place of its own, or None if that is not clearly wrong."""
        row = replace(self.right_row(case), value=self.values.text(value, p=case.p), wrong=True)
        miss = min(abs(float(row.value) - each) for each in self._defensible_values(case))
        return row if miss > self.least_miss(row) else None

    def missing_by(self, case, miss):
        """A wrong row that misses by `miss`, or by as little more as makes it clearly wrong."""
        tries = (self.wrong_row(case, self.truth(case) + miss * 1.3**n) for n in itertools.count())
        return next(filter(None, tries))

    def least_miss(self, row):
        """What a row must miss by to be wrong, whether it is taken as rounded or as truncated."""
        case, convention = row.case, self.convention
        per_nu = abs(convention.value(case.nu + 1, case.q, case.degree) - self.truth(case))
        of_value = last_place(row.value) * (1 + _ERROR_BARS * bool(convention.error_bar))
        excused = of_value + per_nu * self._sway_of_nu(row) + _TOLERANCE * max(1, per_nu)
        return _CLEARLY * excused

    def _defensible_values(self, case):
        """The truth, and the value under a convention so near that other rows may fit it too."""
        convention = self.convention
        yield self.truth(case)
        if self.angles and case.degree and convention.phase in _NEAR_PHASES:
            near = replace(convention, phase=_NEAR_PHASES[convention.phase])
            stretch = near.gamma_scale(case.degree) / convention.gamma_scale(case.degree)
            gamma = [angle * stretch for angle in case.gamma]
            nu = reference_nu(gamma, case.beta, q=case.q, degree=case.degree)
            yield convention.value(nu, case.q, case.degree)

    def _sway_of_nu(self, row):
        """How far ν can move when each angle moves by its last place."""
        if not row.gamma:
            return 0
        case, convention = row.case, self.convention
        moves = [last_place(text) * abs(convention.gamma_scale(case.degree)) for text in row.gamma]
        moves += [last_place(text) * abs(convention.beta_scale()) for text in row.beta]
        first_order = sum(abs(slope) * move for slope, move in zip(case.slopes, moves, strict=True))
        # ν goes as sin(2qβ) at most, with an amplitude under ½: half its curvature is under q².
        return first_order + (case.q * sum(moves)) ** 2
