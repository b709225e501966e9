"""Every way to compute ν, behind one signature. Heavy imports wait until a method is used."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from importlib import import_module
from types import ModuleType


@dataclass(frozen=True)
class Value:
    nu: float
    error: float  # the method's own estimate of its absolute error in ν
    method: "Method"


class Method(StrEnum):
    PRODUCTION = "production"
    AER = "aer"
    SK = "sk"
    MPMATH = "mpmath"
    CLOSED_FORM = "closed-form"
    ENCLOSURE = "enclosure"
    EXTENDED = "extended"
    BOSON = "boson"

    def evaluate(
        self,
        gamma: Sequence[float],
        beta: Sequence[float],
        *,
        q: int,
        degree: int | None,
        **budget: float,
    ) -> Value:
        """ν at the paper's angles. Raises NotImplementedError where the method does not reach.

        The boson method alone takes a budget: `accuracy` and `seconds`.
        """
        nu, error = self._module().estimate(gamma, beta, q=q, degree=degree, **budget)
        return Value(float(nu), float(error), self)

    def seconds(self, p: int, *, q: int, degree: int | None, **budget: float) -> float:
        """A rough, repeatable forecast of one evaluation; infinite where it does not reach."""
        return float(self._module().seconds(p, q=q, degree=degree, **budget))

    def _module(self) -> ModuleType:
        return import_module(_MODULES[self])


_MODULES = {
    Method.PRODUCTION: "iterations.exact",
    Method.AER: "reference.aer",
    Method.SK: "reference.sk",
    Method.MPMATH: "reference.precise",
    Method.CLOSED_FORM: "reference.closed_form",
    Method.ENCLOSURE: "reference.enclosure",
    Method.EXTENDED: "reference.extended",
    Method.BOSON: "iterations.boson",
}

REFERENCES = (
    Method.CLOSED_FORM,
    Method.SK,
    Method.MPMATH,
    Method.AER,
    Method.ENCLOSURE,
    Method.EXTENDED,
)
