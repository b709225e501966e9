"""Vector code for the inner loop of a step: Y = E Z^n over a block and its mirror.

`own` holds Re Z + Im Z and `other` holds Re Z − Im Z, both less `one`, which is 0 or 1.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from iterations.runtime.vectors import WIDTH, Index, Memory, Number, vector_code

# Several vectors at once, so that the chain of squarings does not wait on itself.
GROUP = 4 * WIDTH


class _Complex(NamedTuple):
    """A complex number whose parts may be vectors."""

    real: Number
    imag: Number

    def times(self, other: "_Complex") -> "_Complex":
        return _Complex(
            self.real * other.real - self.imag * other.imag,
            self.real * other.imag + self.imag * other.real,
        )

    def raised_by(self, one: Number) -> "_Complex":
        return _Complex(self.real + one, self.imag)


def _power(z: _Complex, step: Any, exponent: Index, exponent_bits: Index) -> _Complex:
    """(one + z)^exponent by squaring, with `one` held apart: at D = 1e12, z is about 1e-12."""
    one, power = step.one, step.weights.registers(2, GROUP)
    power.store(0, [1 - one, 0.0], GROUP)
    with exponent_bits.times() as done:
        with (exponent >> (exponent_bits + -1 + done * -1)).if_odd():
            x = _Complex(*power.load(0, 2, GROUP))
            product = x.raised_by(one).times(z)
            power.store(0, [product.real + one * x.real, product.imag + one * x.imag], GROUP)
        with (exponent_bits + -1 + done * -1).if_positive():
            real, imag = power.load(0, 2, GROUP)
            square = real * (real + 2 * one) - imag * imag, 2 * imag * (real + one)
            power.store(0, square, GROUP)
    return _Complex(*power.load(0, 2, GROUP)).raised_by(one)


@contextmanager
def _groups(step: Any, own: Memory, other: Memory) -> Iterator[tuple[Index, _Complex]]:
    with step.groups.times() as group:
        (plus,), (minus,) = own.load(group, 1, GROUP), other.load(group, 1, GROUP)
        yield group, _Complex((plus + minus) * 0.5, (plus - minus) * 0.5)


def _inner_weight(step: Any, row: Index, group: Index) -> _Complex:
    return _Complex(*step.weights.load(row * step.groups + group, 2, GROUP))


@vector_code
def weigh_powers(step: Any, own: Memory, other: Memory, row: Index, outer: list[Number]) -> None:
    """Replace `own` and `other` with Re + Im of −iY, at the block and at its mirror."""
    with _groups(step, own, other) as (group, z):
        weight = _inner_weight(step, row, group).times(_Complex(*outer))
        y = _power(z, step, step.exponent, step.exponent_bits).times(weight)
        own.store(group, [y.imag - y.real], GROUP)
        other.store(group, [-y.imag - y.real], GROUP)


@vector_code
def sum_powers(
    step: Any, own: Memory, other: Memory, row: Index, outer: list[Number], total: Memory
) -> None:
    """Add Re Y to the lanes of `total`."""
    subtotal = own.registers(2, GROUP)
    subtotal.store(0, [0.0, 0.0], GROUP)
    with _groups(step, own, other) as (group, z):
        power = _power(z, step, step.exponent, step.exponent_bits)
        subtotal.add(0, power.times(_inner_weight(step, row, group)), GROUP)
    total.add(0, [_Complex(*subtotal.load(0, 2, GROUP)).times(_Complex(*outer)).real], GROUP)


@vector_code
def pull_back_powers(
    step: Any,
    own: Memory,
    other: Memory,
    row: Index,
    outer: list[Number],
    adjoints: list[Memory],
    inner_cotangents: Memory,
    outer_cotangent: Memory,
) -> None:
    """The adjoint of `weigh_powers`: `adjoints` of its outputs become those of its inputs.

    A cotangent c of a complex x means that the result changes by Re(c δx). `outer` ends with
    the block's exponent, and with the share that a block which is its own mirror must take.
    """
    *outer_parts, exponent, share = outer
    outer_weight = _Complex(*outer_parts)
    subtotal = own.registers(2, GROUP)
    subtotal.store(0, [0.0, 0.0], GROUP)
    with _groups(step, own, other) as (group, z):
        plus, minus = (adjoint.load(group, 1, GROUP)[0] for adjoint in adjoints)
        inner_weight = _inner_weight(step, row, group)
        lower = _power(z, step, step.exponent + -1, step.exponent_bits)
        lower = lower.times(_Complex(-plus - minus, minus - plus))
        of_weight = lower.times(z.raised_by(step.one))
        subtotal.add(0, of_weight.times(inner_weight), GROUP)
        of_inner = of_weight.times(_Complex(outer_weight.real * share, outer_weight.imag * share))
        inner_cotangents.add(row * step.groups + group, of_inner, GROUP)
        scale = _Complex(outer_weight.real * exponent * 0.5, outer_weight.imag * exponent * 0.5)
        of_z = lower.times(inner_weight).times(scale)
        adjoints[0].store(group, [of_z.real - of_z.imag], GROUP)
        adjoints[1].store(group, [of_z.real + of_z.imag], GROUP)
    outer_cotangent.store(0, subtotal.load(0, 2, GROUP), GROUP)
