from decimal import Decimal
from fractions import Fraction

import flint
import pytest

from reference import enclosure, precise
from reference.enclosure import ExactNumber, columns
from reference.precise import literal, placement
from reference.settling import context
from tests.reference.samples import PAPER, angles

mp = context(120)  # so far past the bounds that its own rounding cannot put it outside them


def assert_encloses(bounds, value, *, digits):
    assert mp.mpf(str(bounds.lower)) <= mp.mpf(value.real) <= mp.mpf(str(bounds.upper))
    assert bounds.width < Fraction(1, 10**digits)


@pytest.mark.parametrize(("p", "q"), [(1, 2), (2, 3), (3, 2), (3, 7), (4, 4)])
def test_it_contains_the_literal_sum_at_exact_decimals(p, q):
    gamma, beta = ([f"{x:.4f}" for x in half] for half in angles(p, q))
    bounds = enclosure.enclose(map(ExactNumber, gamma), map(ExactNumber, beta), q=q, digits=50)
    assert_encloses(bounds, literal.infinite_degree(mp, gamma, beta, q=q).nu, digits=50)


@pytest.mark.parametrize(
    ("p", "q", "gamma_size"),
    [(5, 2, 1), (5, 3, 12), (6, 5, 1), (7, 2, 1), pytest.param(8, 3, 1, marks=pytest.mark.slow)],
)
def test_it_contains_mpmaths_value_where_the_late_run_is_long(p, q, gamma_size):
    gamma, beta = angles(p, q, gamma_size=gamma_size)
    bounds = enclosure.enclose(map(ExactNumber, gamma), map(ExactNumber, beta), q=q, digits=25)
    assert_encloses(bounds, precise.to_digits(gamma, beta, q=q, digits=35), digits=25)


@pytest.mark.parametrize("sign", [1, -1])
def test_pi_is_exact_and_both_signs_round_outward(sign):
    eighth = ExactNumber(str(sign), pi_power=1, divisor="8")
    for digits in 1, 7, 30, 100:
        bounds = enclosure.enclose([ExactNumber("1", divisor="2")], [eighth], digits=digits)
        assert_encloses(bounds, sign / (2 * mp.sqrt(mp.e)), digits=digits)


@pytest.mark.parametrize("bits", [12, 20, 30, 45])
def test_a_low_precision_widens_the_ball_but_keeps_the_value(bits):
    gamma, beta = (text.split(",") for text in PAPER[4][:2])
    with flint.ctx.workprec(bits):
        balls = [[ExactNumber(x).ball() for x in half] for half in (gamma, beta)]
        ball = columns.nu_ball(*balls, q=2, progress=lambda share_done: None)
    truth = placement.infinite_degree(mp, gamma, beta, q=2)
    with flint.ctx.workprec(500):
        assert ball.contains(flint.arb(str(truth)))
        assert 0 < ball.rad() < 2.0 ** (16 - bits)


def test_precision_rises_for_an_angle_that_needs_it():
    plain = enclosure.enclose([ExactNumber("0.5")], [ExactNumber("0.25", pi_power=1, divisor="2")])
    many_turns = ExactNumber("8" + "0" * 59 + "1", pi_power=1, divisor="8")
    turned = enclosure.enclose([ExactNumber("0.5")], [many_turns])
    assert turned.bits > plain.bits
    assert_encloses(turned, 1 / (2 * mp.sqrt(mp.e)), digits=30)


def test_it_says_when_it_cannot_narrow(monkeypatch):
    monkeypatch.setattr(enclosure, "_MAX_BITS", 300)
    with pytest.raises(enclosure.NotNarrow, match="300 bits"):
        enclosure.enclose([ExactNumber("0.5")], [ExactNumber("1e300", pi_power=1)])


def test_a_string_is_a_decimal_and_a_float_is_binary():
    decimal, binary = (enclosure.enclose_number(ExactNumber(x), digits=60) for x in ("0.1", 0.1))
    assert decimal.lower <= Decimal("0.1") <= decimal.upper < binary.lower
    assert binary.lower <= Decimal.from_float(0.1) <= binary.upper


@pytest.mark.parametrize("text", ["nan", "inf", "1e999999999", "[1 +/- 2]", "", None])
def test_only_a_finite_decimal_is_a_number(text):
    with pytest.raises(ValueError, match=r"decimal|finite"):
        ExactNumber(text)
