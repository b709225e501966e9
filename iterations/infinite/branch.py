"""The algebra of one time step of the tree, for vector code.

A state is the operator iA + BZ + ixX + yY on its way from the last time to the first. A costate
is what the subtree below makes of each component, so that their dot product is the subtree's
share of S. Each component is a jet: it carries its derivative along one direction in the fields.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from iterations.runtime.vectors import Lanes, Number


@dataclass(frozen=True)
class Jet:
    """A number with its derivative along one direction."""

    value: Number = 0.0
    tangent: Number = 0.0

    def __add__(self, other: "Jet") -> "Jet":
        return Jet(self.value + other.value, self.tangent + other.tangent)

    def __sub__(self, other: "Jet") -> "Jet":
        return Jet(self.value - other.value, self.tangent - other.tangent)

    def __mul__(self, factor: Number) -> "Jet":
        return Jet(self.value * factor, self.tangent * factor)

    def drifting(self, rate: Number, towards: "Jet") -> "Jet":
        return Jet(self.value, self.tangent + rate * towards.value)


class State(NamedTuple):
    """The operator iA + BZ + ixX + yY, or a costate."""

    A: Jet = Jet()
    B: Jet = Jet()
    x: Jet = Jet()
    y: Jet = Jet()

    def plus(self, other: "State") -> "State":
        return State(*(own + others for own, others in zip(self, other, strict=True)))

    def mixed(self, cos: Number, sin: Number) -> "State":
        """The mixer, by the angle 2β. Its transpose is the same with −sin."""
        return self._replace(B=self.B * cos - self.y * sin, y=self.B * sin + self.y * cos)


class Branch(NamedTuple):
    """A sojourn (xi = 0, blip = 0) or a blip (xi = ±1, cos = sin = 0), maybe lane by lane."""

    xi: Number
    cos: Number  # of φ
    sin: Number
    blip: Number  # ½ exp(−2γ² − ξh)
    h_rate: Number  # the direction that the tangents follow
    phi_rate: Number

    def forward(self, state: State) -> State:
        return self._apply(state, self.sin, self.phi_rate)

    def backward(self, costate: State) -> State:
        return self._apply(costate, -self.sin, -self.phi_rate)

    def _apply(self, state: State, sin: Number, phi_rate: Number) -> State:
        A = state.A * self.cos - state.B * sin
        B = state.B * self.cos + state.A * sin
        u = (state.x - state.y * self.xi) * self.blip
        u = u.drifting(-self.xi * self.h_rate, u)
        return State(A.drifting(-phi_rate, B), B.drifting(phi_rate, A), u, u * -self.xi)


def exp_of_negative(exponent: Lanes) -> Number:
    """e^x to an ulp or two. What lies under e^−700 counts for nothing in any of our sums."""
    # The true exponent is never positive; the upper clip keeps rounding from overflowing.
    x = exponent.clipped(-700.0, 1.0)
    # Adding this rounds to an integer, and leaves the exponent field of 2^n in the lowest bits.
    rounder = 2.0**52 + 1023
    biased = x * (1 / math.log(2)) + rounder
    assert isinstance(biased, Lanes)
    n = biased - rounder
    log2_head, log2_tail = 0.693147180369123816490, 1.90821492927058770002e-10
    remainder = x - n * log2_head - n * log2_tail
    series: Number = 0.0
    for order in reversed(range(14)):
        series = series * remainder + 1 / math.factorial(order)
    return series * biased.bits_shifted_left(52)
