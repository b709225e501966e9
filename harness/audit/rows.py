"""One row on its way from claim to verdict, and its saved form."""

from dataclasses import dataclass, field, replace
from typing import Any

from harness.audit.choices import Choices
from harness.audit.computation import ERROR_MARGIN, Task
from harness.audit.precision import Precision
from harness.audit.readings import Angles, Units
from harness.audit.verdicts import Comparison, Judgement, Truncation, Verdict, judge
from harness.compute.values import seconds_flag
from harness.model.case import Case, Problem
from harness.tables.claims import Claim

AGREEMENT = 1e-11  # in ν: a statevector of many qubits is no better, whatever its estimate says


def saved_row(*, line: int, verdict: Verdict, reason: str, **known: object) -> dict[str, Any]:
    """Every saved row has every key."""
    numbers = "q degree p printed claimed computed difference allowed digits nu error method"
    return {
        "line": line,
        **dict.fromkeys(numbers.split()),
        "verdict": str(verdict),
        "reason": reason,
        "examined": True,
        "reused": False,
        "search": None,
        "optimality": None,
        **{name: [] for name in ("witnesses", "flags", "gamma", "beta")},
        **known,
    }


@dataclass
class Row:
    claim: Claim
    precision: Precision
    q: int
    degree: int | None
    units: Units
    angles: Angles | None
    outcome: tuple[Verdict, str] | None = None  # a verdict that needs no comparison
    examined: bool = True  # False if the flags left it out
    result: dict[str, Any] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)
    best_nu: float | None = None  # set if the angles are from our search, not from the file

    @property
    def _exceeded(self) -> bool:
        return self.best_nu is not None and self.best_nu > self.claimed_nu

    @property
    def _beats_the_optimum(self) -> bool:
        return self._exceeded and self.claim.stance == "optimum"

    @property
    def claimed_nu(self) -> float:
        assert self.claim.value
        return self.units.nu(self.claim.value.value)

    @property
    def nu_unit(self) -> float:
        return self.precision.shown_unit / abs(self.units.slope)

    def task(self, choices: Choices, *, allowances: list[float], courtesy_seconds: float) -> Task:
        assert self.angles
        slope = abs(self.units.slope)
        return Task(
            case=Case(self.angles.gamma, self.angles.beta, Problem(self.q, self.degree)),
            rounding=self.angles.rounding,
            claimed=self.claimed_nu,
            allowances=tuple(allowance / slope for allowance in allowances),
            tolerance=choices.tolerance / slope,
            seconds=choices.row_seconds,
            accuracy=choices.accuracy,
            courtesy_seconds=courtesy_seconds,
            refutable=self.outcome is None and (self.best_nu is None or self._beats_the_optimum),
            optimality=choices.optimality and self.best_nu is None,
        )

    def comparison(self) -> Comparison:
        assert self.claim.value
        slope = abs(self.units.slope)
        return Comparison(
            claimed=self.claim.value.value,
            computed=self.units.value(self.result["nu"]),
            error=slope * self.result["error"],
            precision=self.precision,
            angles_at_least=slope * self.result["reach"]["at_least"],
            angles_at_most=slope * self.result["reach"]["at_most"],
        )

    def judgement(self, choices: Choices, truncates: Truncation) -> Judgement:
        judgement = judge(self.comparison(), tolerance=choices.tolerance, truncates=truncates)
        return judgement if self.best_nu is None else self._of_search(judgement)

    def _of_search(self, judgement: Judgement) -> Judgement:
        """A local search proves that a value can be reached, never that it cannot."""
        verdict = judgement.verdict
        if verdict in (Verdict.CONFIRMED, Verdict.APPROXIMATE):
            search, why = "reached", judgement.reason
        elif not self._exceeded:
            search, why = "not reached", "a local search refutes nothing"
            verdict = Verdict.INCONCLUSIVE
        elif verdict is Verdict.INCONCLUSIVE:
            search, why = "exceeded", judgement.reason
        elif self.claim.stance == "optimum":
            search, why = "exceeded", "the table calls it optimal"
        elif self.claim.stance == "bound":
            search, why, verdict = "exceeded", "it holds as a lower bound", Verdict.CONFIRMED
        else:
            search, why = "exceeded", "it can be attained, but is not the optimum"
            verdict = Verdict.INCONCLUSIVE
        reason = f"{search} by our search" + (f": {why}" if why else "")
        return replace(judgement, verdict=verdict, reason=reason, search=search)

    def saved(self, choices: Choices, truncates: Truncation) -> dict[str, Any]:
        value = self.claim.value
        known: dict[str, Any] = {
            "q": self.q,
            "degree": self.degree,
            "p": self.claim.p,
            "printed": value and value.text,
            "claimed": value and value.value,
            "examined": self.examined,
            "flags": self.flags,
        }
        if "nu" not in self.result:
            verdict, reason = self.outcome or (Verdict.SKIPPED, self.result["skipped"])
            return saved_row(line=self.claim.line, verdict=verdict, reason=reason, **known)
        assert self.angles
        comparison, judgement = self.comparison(), self.judgement(choices, truncates)
        witnesses = self._witnesses()
        known |= {
            "computed": comparison.computed,
            "difference": comparison.claimed - comparison.computed,
            "allowed": judgement.allowed,
            "digits": judgement.digits,
            "nu": self.result["nu"],
            "error": comparison.error,
            "method": self.result["method"],
            "witnesses": witnesses,
            "reused": self.result["reused"],
            "search": judgement.search,
            "optimality": self._optimality(),
            "gamma": list(self.angles.gamma),
            "beta": list(self.angles.beta),
        }
        verdict, reason = self.outcome or (judgement.verdict, judgement.reason)
        if dissent := [witness["method"] for witness in witnesses if not witness["agrees"]]:
            verdict = Verdict.INCONCLUSIVE
            reason = f"our methods disagree ({known['method']} and {dissent[0]}): please report it"
        elif verdict is Verdict.REFUTED and not witnesses:
            needs = self.result["witness_seconds"]
            reason += (
                f"; a second method needs {seconds_flag(needs)}"
                if needs and needs > choices.row_seconds
                else "; no second method reaches it"
            )
        return saved_row(line=self.claim.line, verdict=verdict, reason=reason, **known)

    def _optimality(self) -> dict[str, Any] | None:
        found: dict[str, Any] | None = self.result["optimality"]
        if found and "gain" in found:
            return found | {"gain": found["gain"] * abs(self.units.slope)}
        return found

    def _witnesses(self) -> list[dict[str, Any]]:
        heard = []
        for witness in self.result["witnesses"]:
            apart = abs(witness["nu"] - self.result["nu"])
            margin = AGREEMENT + ERROR_MARGIN * (witness["error"] + self.result["error"])
            heard.append(
                {
                    "method": witness["method"],
                    "computed": self.units.value(witness["nu"]),
                    "apart": apart * abs(self.units.slope),
                    "agrees": apart <= margin,
                }
            )
        return heard
