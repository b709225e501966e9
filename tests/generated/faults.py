"""The kinds of table: honest, with planted wrong rows, or with a slip in every row.

Each function gives the rows for some cases. A None among them is a row that did not come out
clearly wrong, and the table is drawn again.
"""

import math
from dataclasses import replace

from tests.generated import pool

_GROSS = 0.2  # the largest planted miss, as a share of the value


def honest(rng, printer, cases):
    return [printer.right_row(case) for case in cases]


def planted(rng, printer, cases):
    rows = honest(rng, printer, cases)
    count = 1 if rng.random() < 0.7 else rng.randint(1, max(1, len(rows) // 2))
    for index in rng.sample(range(len(rows)), count):
        rows[index] = planted_row(rng, printer, cases[index])
    return rows


def planted_row(rng, printer, case):
    """Half of these are barely wrong. The rest are spread evenly in logarithm, up to gross."""
    least = printer.least_miss(printer.right_row(case))
    room = max(1, _GROSS * abs(printer.truth(case)) / least)
    miss = least * (rng.uniform(1, 2) if rng.random() < 0.5 else room ** rng.random())
    return printer.missing_by(case, rng.choice([-1, 1]) * miss)


def degree_off_by_one(rng, printer, cases):
    """The program ran at one more than the degree that the table states."""
    convention, rows = printer.convention, []
    for case in cases:
        degree = case.degree + 1
        if printer.angles:
            stretch = convention.gamma_scale(degree) / convention.gamma_scale(case.degree)
            gamma = [angle * stretch for angle in case.gamma]
            nu = pool.reference_nu(gamma, case.beta, q=case.q, degree=degree)
        elif degree in pool.FINITE_DEGREES:
            nu = pool.case(case.q, degree, case.p, optimal=True).nu
        else:
            return [None]
        rows.append(printer.wrong_row(case, convention.value(nu, case.q, degree)))
    return rows


def nu_times_root_two(rng, printer, cases):
    return [printer.wrong_row(case, case.nu * math.sqrt(2)) for case in cases]


def nu_as_fraction(rng, printer, cases):
    return [printer.wrong_row(case, case.nu) for case in cases]


def shifted_by_a_row(rng, printer, cases):
    pairs = zip(cases, [*cases[1:], cases[0]], strict=True)
    return [printer.wrong_row(case, printer.truth(below)) for case, below in pairs]


def growing_with_depth(rng, printer, cases):
    least = max(printer.least_miss(printer.right_row(case)) for case in cases)
    first, growth = rng.choice([-1.5, 1.5]) * least, rng.uniform(1.5, 4)
    return [printer.missing_by(case, first * growth ** (case.p - 1)) for case in cases]


SLIPS = (degree_off_by_one, nu_times_root_two, nu_as_fraction, shifted_by_a_row, growing_with_depth)
NEED_FINITE_DEGREE = (degree_off_by_one, nu_as_fraction)


def exposing(kind, convention):
    """The convention, changed so that it states the fact that this kind of table contradicts."""
    changes = {
        degree_off_by_one: {"branching": False},
        nu_times_root_two: {"quantity": "nu"},
        nu_as_fraction: {"quantity": "fraction"},
    }
    return replace(convention, **changes.get(kind, {}))
