"""The generator's labels are right. Nothing here runs the audit."""

import math
import random

import pytest

from reference import precise
from tests.generated import faults, pool
from tests.generated.conventions import Convention
from tests.generated.digits import last_place
from tests.generated.tables import draw_table

SIZES = [1, pytest.param(25, marks=pytest.mark.slow)]
ARITHMETIC = 1e-12  # of a value of up to 100, after its conversion


@pytest.mark.parametrize("optimal", [True, False])
@pytest.mark.parametrize(("q", "degree", "p"), [(2, None, 4), (3, 20, 2), (5, 3, 1)])
def test_the_pool_holds_what_another_reference_gives(q, degree, p, optimal):
    case = pool.case(q, degree, p, optimal=optimal)
    nu = precise.nu(case.gamma, case.beta, q=q, degree=degree)
    assert case.nu == pytest.approx(nu, abs=1e-15)
    moved = precise.nu(case.gamma, [*case.beta[:-1], case.beta[-1] + 1e-7], q=q, degree=degree)
    assert case.slopes[-1] == pytest.approx((moved - nu) / 1e-7, rel=0.01, abs=1e-7)
    assert (max(map(abs, case.slopes)) < 1e-4) == optimal


def textbook_zz(phase, beta):
    """⟨ZZ⟩ on a triangle-free 5-regular graph after exp(−iβ ΣX) exp(−i phase ΣZZ)."""
    return math.sin(4 * beta) * math.sin(2 * phase) * math.cos(2 * phase) ** 4


@pytest.mark.parametrize(
    ("convention", "expected"),
    [
        (Convention("pauli", "zz"), textbook_zz(0.3, 0.2)),
        (Convention("cut", "fraction"), (1 - textbook_zz(-0.15, 0.2)) / 2),
        (Convention("cut", "percent"), 50 - 50 * textbook_zz(-0.15, 0.2)),
        (Convention("paper", "minus-nu"), textbook_zz(-0.15, 0.2)),
        (Convention("root-degree", "zz"), textbook_zz(-0.3 / math.sqrt(5), 0.2)),
        (Convention("pauli", "energy-per-vertex"), 2.5 * textbook_zz(0.3, 0.2)),
        (Convention("pauli", "zz", gamma_factor=-2, beta_factor=0.5), textbook_zz(-0.6, 0.1)),
        (Convention("pauli", "zz", unit="pi"), textbook_zz(0.3 * math.pi, 0.2 * math.pi)),
        (Convention("pauli", "zz", unit="degrees"), textbook_zz(*map(math.radians, [0.3, 0.2]))),
    ],
)
def test_conventions_mean_what_the_textbook_formula_says(convention, expected):
    nu = precise.nu([0.3 * convention.gamma_scale(5)], [0.2 * convention.beta_scale()], degree=5)
    assert convention.value(nu, 2, 5) == pytest.approx(expected, abs=ARITHMETIC)


def reach(table, row):
    """The least and the greatest value of angles within a last place of the printed ones.

    They are sought at the row's own angles and at the corners up and down the slope.
    """
    case, convention = row.case, table.convention
    nus = [case.nu]
    if table.has_angles:
        scales = [convention.gamma_scale(case.degree)] * case.p + [convention.beta_scale()] * case.p
        printed = list(zip([*row.gamma, *row.beta], scales, case.slopes, strict=True))
        for way in 1, -1:
            corner = [
                float(text) * scale + way * math.copysign(last_place(text) * scale, slope)
                for text, scale, slope in printed
            ]
            gamma, beta = corner[: case.p], corner[case.p :]
            nus.append(pool.reference_nu(gamma, beta, q=case.q, degree=case.degree))
    values = [convention.value(nu, case.q, case.degree) for nu in nus]
    return min(values), max(values)


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("kind", [faults.planted, *faults.SLIPS])
def test_no_rounding_excuses_a_wrong_row(kind, count):
    for seed in range(count):
        table = draw_table(random.Random(f"{kind.__name__} {seed}"), kind=kind)
        wrong = [row for row in table.rows if row.wrong]
        assert len(wrong) == len(table.rows) if kind in faults.SLIPS else wrong
        for row in wrong:
            least, greatest = reach(table, row)
            excused = last_place(row.value) + 1e-6
            assert not least - excused <= float(row.value) <= greatest + excused


def test_a_right_row_prints_the_digits_of_its_case():
    for seed in range(300):
        table = draw_table(random.Random(seed), kind=faults.honest)
        convention, printer = table.convention, table.printer
        for row in table.rows:
            case = row.case
            numbers = [(row.value, printer.truth(case), printer.values)]
            if table.has_angles:
                gamma = [angle / convention.gamma_scale(case.degree) for angle in case.gamma]
                beta = [angle / convention.beta_scale() for angle in case.beta]
                pairs = zip([*row.gamma, *row.beta], [*gamma, *beta], strict=True)
                numbers += [(text, exact, printer.angles) for text, exact in pairs]
            assert not row.wrong
            for text, exact, digits in numbers:
                allowed = last_place(text) * (1 if digits.truncated else 0.5)
                assert abs(float(text) - exact) <= allowed + ARITHMETIC


@pytest.mark.parametrize(
    ("kind", "column", "stated"),
    [
        (faults.degree_off_by_one, "degree", ["vertex degree"]),
        (faults.nu_times_root_two, "value", ["nu", "ν"]),
        (faults.nu_as_fraction, "value", ["fraction", "cut fraction", "satisfied fraction"]),
    ],
)
def test_a_slip_contradicts_what_its_table_states(kind, column, stated):
    for seed in range(5):
        table = draw_table(random.Random(seed), kind=kind)
        assert getattr(table.names, column) in stated
