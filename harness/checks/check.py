"""What a check is made of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from random import Random

from harness.checks.recorded import Record
from harness.checks.tolerances import Tolerance
from harness.compute.methods import Method
from harness.model.case import Case


@dataclass(frozen=True)
class Expected:
    value: float
    error: float = 0.0
    origin: str | None = None  # the reference behind it; a law alone has none


def _zero() -> Expected:
    return Expected(0.0)


@dataclass(frozen=True)
class Trial:
    """Claims that |Σ weight · ν(case) − expected| ≤ bound."""

    terms: tuple[tuple[float, Case], ...]
    expected: Callable[[], Expected] = _zero  # only called if the kernel answers
    bound: float = 0.0
    slope: int | None = None  # judge this entry of (ν, ∂γ…, ∂β…) from the gradient instead

    @property
    def case(self) -> Case:
        return self.terms[0][1]


@dataclass(frozen=True)
class Check:
    name: str
    statement: str
    tolerance: Tolerance
    draw: Callable[[Random], Iterable[Trial]]

    def trials(self, seed: int) -> list[Trial]:
        """Shallowest first. They do not depend on which other checks run."""
        return sorted(self.draw(Random(f"{self.name} {seed}")), key=lambda trial: trial.case.p)


def against(method: Method, case: Case) -> Trial:
    return Trial(((1, case),), partial(_computed, method, case))


def against_record(record: Record, case: Case | None = None) -> Trial:
    """`case`, if given, must have the same ν as the record's."""
    return Trial(((1, case or record.case),), expectation(record))


def expectation(record: Record) -> Callable[[], Expected]:
    return partial(Expected, record.nu, record.error, f"{record.origin}, recorded")


def equal(case: Case, other: Case, *, sign: int = 1) -> Trial:
    return Trial(((1, case), (-sign, other)))


@cache
def _computed(method: Method, case: Case) -> Expected:
    value = method.evaluate(case)
    return Expected(value.nu, value.error, method.value)
