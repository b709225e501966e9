"""Choosing among the ways to call a function that its signature allows, by the values at p=1."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from harness.model.case import Case
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.verification.kernels.answers import Broke
from harness.verification.kernels.contract import Contract, Takes
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.isolated import IsolatedKernel
from harness.verification.kernels.kernel import in_its_convention
from harness.verification.kernels.local import LocalKernel
from harness.verification.kernels.parts import Extra
from harness.verification.kernels.scope import Degrees
from harness.verification.kernels.trial_call import simplest_cases
from harness.verification.kernels.worker import Form
from reference import closed_form

_NEAR = 0.01  # of the gain; with γ and β swapped it is off by a tenth


@dataclass(frozen=True)
class Reading:
    """One way to call a kernel."""

    number: int
    keywords: Sequence[str]
    contract: Contract  # narrowed to the cases that it can be told of
    assumptions: tuple[Message, ...]


def best_reading(started: LocalKernel | IsolatedKernel, contract: Contract) -> Reading:
    """Where none is right, the likeliest that answers."""
    readings = list(_readings(started, contract))
    if len(readings) == 1:
        return readings[0]
    scores = {}
    for reading in readings:
        right, answered, asked = _tried(started, reading)
        scores[reading.number] = right, answered
        if right == asked > 0:
            break
    best = max(readings, key=lambda reading: scores.get(reading.number, (0, 0)))
    summary = started.readings[best.number]
    orders = [one["angles"] for one in started.readings if one["signature"] == summary["signature"]]
    if len(orders) == 1:
        return best
    why = "is right at p=1" if scores[best.number][0] else "its names suggest"
    said = Message(
        f"its parameter {summary['angles']['gamma']} is handed the phase angles γ, and "
        f"{summary['angles']['beta']} the mixer angles β: the order that {why}"
    )
    return replace(best, assumptions=(said, *best.assumptions))


def _readings(started: LocalKernel | IsolatedKernel, contract: Contract) -> Iterator[Reading]:
    keywords = [summary["keywords"] for summary in started.readings]
    _narrowed(contract, max(keywords, key=lambda names: "degree" in names))  # raises if none fits
    for number, names in enumerate(keywords):
        with suppress(BadInput):
            yield Reading(number, names, *_narrowed(contract, names))


def _tried(started: LocalKernel | IsolatedKernel, reading: Reading) -> tuple[int, int, int]:
    """How many of the simplest cases it gets right, answers, and does not decline."""
    contract, right, answered, asked = reading.contract, 0, 0, 0
    ask = in_its_convention(partial(started.ask, reading=reading.number), contract, [])
    for case in simplest_cases(contract):
        answer = None if contract.excludes(case) else ask(case, Form.USUAL)
        asked += isinstance(answer, float | Broke)
        if isinstance(answer, float):
            gain = contract.scale(case).gain(answer)
            answered += 1
            right += math.isclose(gain, _gain_on_a_tree(case), rel_tol=_NEAR)
    return right, answered, asked


def _gain_on_a_tree(case: AnyCase) -> float:
    if isinstance(case, Case):
        return closed_form.nu(case.gamma, case.beta, q=case.q, degree=case.degree)
    degree = max(case.degrees)
    root = math.sqrt(degree - 1)
    nu = closed_form.nu([case.gamma[0] * root / 2], case.beta, degree=degree)
    return len(case.edges) * nu / root


def _narrowed(contract: Contract, keywords: Sequence[str]) -> tuple[Contract, tuple[Message, ...]]:
    """A function without `q` or `degree` is for one of them only. Returns what was assumed, too."""
    scope, assumptions = contract.scope, []
    if contract.takes is Takes.GRAPH:
        return contract, ()
    if "q" not in keywords and scope.q is None:
        scope = replace(scope, q=2)
        assumptions.append(
            Message("it has no parameter q, so it is held to q=2; ", Setting("q"), " names another")
        )
    if (
        "degree" not in keywords
        and scope.degree is Degrees.EVERY
        and contract.extra is not Extra.G_MATRIX
    ):
        if contract.excludes(Case((), (), scope.fit(2, None))):
            raise BadInput(
                "the kernel has no parameter degree: name the one that it is for with ",
                Setting("degree"),
            )
        scope = replace(scope, degree=None)
        assumptions.append(
            Message(
                "it has no parameter degree, so it is held to infinite degree; ",
                *(Setting("degree"), " names another"),
            )
        )
    return replace(contract, scope=scope), tuple(assumptions)
