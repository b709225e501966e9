"""Every way to compute ν, behind one signature. Heavy imports wait until a method is used."""

from dataclasses import dataclass
from enum import StrEnum
from importlib import import_module
from types import ModuleType

from harness.model.case import Case, Problem


@dataclass(frozen=True)
class Value:
    """ν by one method."""

    nu: float
    error: float  # the method's own estimate of its absolute error in ν
    method: "Method"


class Method(StrEnum):
    """A production method or a reference."""

    PRODUCTION = "production"
    AER = "aer"
    SK = "sk"
    MPMATH = "mpmath"
    CLOSED_FORM = "closed-form"
    ENCLOSURE = "enclosure"
    EXTENDED = "extended"
    BOSON = "boson"
    NETWORK = "network"

    @classmethod
    def approximating(cls, problem: Problem) -> "Method":
        """The one that stands in for the exact sum."""
        return cls.BOSON if problem.degree is None else cls.NETWORK

    @property
    def is_approximate(self) -> bool:
        return self in (Method.BOSON, Method.NETWORK)

    def evaluate(self, case: Case, **budget: float) -> Value:
        """Raises NotImplementedError where the method does not reach.

        The budget, `accuracy` and `seconds`, goes to an approximate method alone.
        """
        estimate, budget = self._module().estimate, self._usable(budget)
        nu, error = estimate(case.gamma, case.beta, q=case.q, degree=case.degree, **budget)
        return Value(float(nu), float(error), self)

    def seconds(self, p: int, problem: Problem, **budget: float) -> float:
        """A rough, repeatable forecast of one evaluation; infinite where it does not reach."""
        budget = self._usable(budget)
        return float(self._module().seconds(p, q=problem.q, degree=problem.degree, **budget))

    def _usable(self, budget: dict[str, float]) -> dict[str, float]:
        return budget if self.is_approximate else {}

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
    Method.NETWORK: "iterations.network",
}

REFERENCES = (
    Method.CLOSED_FORM,
    Method.SK,
    Method.MPMATH,
    Method.AER,
    Method.ENCLOSURE,
    Method.EXTENDED,
)
