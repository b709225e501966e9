"""Known slips, each with the answers that a kernel with that slip would give."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from harness.model.case import Case
from harness.model.conventions import Convention, PhaseLayer
from harness.model.messages import Message, Setting
from harness.verification.checks.graph_circuit import cut_gain
from harness.verification.kernels.contract import Contract, Output, Takes
from harness.verification.kernels.graph_case import AnyCase, GraphCase

_GAMMA_FACTORS = {1.0: "", 2.0: "2", 0.5: "1/2", 2**0.5: "√2", 0.5**0.5: "1/√2", math.pi: "π"}
_BETA_FACTORS = {1.0: "", 2.0: "2", 0.5: "1/2", math.pi: "π"}
_VALUE_FACTORS = {1.0: "", -1.0: "minus ", 0.5: "half of "}
_OUTPUTS = {
    Output.NU: "ν",
    Output.FRACTION: "the satisfied fraction",
    Output.ZZ: "⟨Z⋯Z⟩",
    Output.CUT: "the cut weight",
}


@dataclass(frozen=True)
class Slip:
    """`answer` gives None for a case about which the slip says nothing."""

    words: Message
    answer: Callable[[AnyCase], float | None]


def slips(contract: Contract) -> Iterator[Slip]:
    """The simplest first."""
    yield from _other_contracts(contract, differences={1})
    misreadings = _GRAPH_MISREADINGS if contract.takes is Takes.GRAPH else _tree_misreadings()
    for words, misread in (*misreadings, *_LAYER_MISREADINGS):
        yield Slip(Message(words), partial(_misread_answer, contract, misread))
    yield from _other_contracts(contract, differences={2, 3, 4, 5})


_Misreading = tuple[str, Callable[..., AnyCase | None]]


@lru_cache(maxsize=4096)
def _gain(case: AnyCase) -> float:
    import iterations

    if not case.p:
        return 0.0
    if isinstance(case, GraphCase):
        return cut_gain(case)[0]
    return iterations.nu(case.gamma, case.beta, q=case.q, degree=case.degree)


def _answer(contract: Contract, handed: AnyCase) -> float | None:
    """What a right kernel with this contract returns."""
    if contract.has_no_meaning_for(handed):
        return None
    return contract.scale(handed).output(_gain(contract.meant(handed)))


def _misread_answer(
    contract: Contract, misread: Callable[..., AnyCase | None], case: AnyCase
) -> float | None:
    misread_case = misread(contract.handed(case))
    return None if misread_case is None else _answer(contract, misread_case)


def _at_degree(change: Callable[[int], int], case: Case) -> Case | None:
    if case.degree is None:
        return case
    degree = change(case.degree)
    return case.with_problem(q=case.q, degree=degree) if degree >= 2 else None


def _tree_misreadings() -> Iterator[_Misreading]:
    yield "it takes the degree for D, but the degree is D+1", partial(_at_degree, lambda d: d + 1)
    yield (
        "it subtracts 1 from the degree twice: the degree is D+1",
        partial(_at_degree, lambda d: d - 1),
    )
    for degree in None, *range(2, 11):
        advice = Setting("degree", degree or "inf")
        yield (
            Message(f"its values are those of degree {degree or '∞'} (give ", advice, ")"),
            lambda c, degree=degree: c.with_problem(q=c.q, degree=degree),
        )
    for q in range(2, 8):
        yield (
            Message(f"its values are those of q={q} (give ", Setting("q", q), ")"),
            lambda c, q=q: c.with_problem(q=q, degree=c.degree),
        )
    both = Setting("q", 2), Setting("degree", "inf")
    yield (
        Message("its values are those of q=2 and degree ∞ (give ", *both, ")"),
        lambda c: c.with_problem(q=2, degree=None),
    )


_LAYER_MISREADINGS: tuple[_Misreading, ...] = (
    ("γ and β are swapped", lambda c: c.with_angles(c.beta, c.gamma)),
    ("the layers are reversed", lambda c: c.with_angles(c.gamma[::-1], c.beta[::-1])),
    ("the layers of γ are reversed", lambda c: c.with_angles(c.gamma[::-1], c.beta)),
    ("the layers of β are reversed", lambda c: c.with_angles(c.gamma, c.beta[::-1])),
    ("it ignores the last layer", lambda c: c.with_angles(c.gamma[:-1], c.beta[:-1])),
)
_GRAPH_MISREADINGS: tuple[_Misreading, ...] = (
    ("it ignores the weights", lambda c: c.with_edges((u, v, 1.0) for u, v, _ in c.edges)),
    (
        "it ignores the signs of the weights",
        lambda c: c.with_edges((u, v, abs(weight)) for u, v, weight in c.edges),
    ),
)


def _other_contracts(given: Contract, *, differences: set[int]) -> Iterator[Slip]:
    """The kernel is right, but takes or returns something other than was said."""
    old, found = given.convention, []
    for (output, factor), layer, sign, gamma, beta in itertools.product(
        _returned(given.takes), PhaseLayer, (1, -1), _GAMMA_FACTORS, _BETA_FACTORS
    ):
        changes = (
            layer is not old.layer and f"it takes γ in the '{layer}' convention",
            gamma != 1 and f"a factor {_GAMMA_FACTORS[gamma]} in γ",
            beta != 1 and f"a factor {_BETA_FACTORS[beta]} in β",
            sign < 0 and "a wrong sign, in γ, in β or in the value",
            (output, factor) != (given.output, 1)
            and f"it returns {_VALUE_FACTORS[factor]}{_OUTPUTS[output]}",
        )
        if len(words := [each for each in changes if each]) in differences:
            new = Convention(layer, sign * gamma * old.gamma_scale, beta * old.beta_scale)
            found.append((words, replace(given, convention=new, output=output), factor))
    for words, other, factor in sorted(found, key=lambda each: len(each[0])):
        said = Message(", and ".join(words), _advice([*_changed(given, other)], factor))
        yield Slip(said, partial(_answer_under, other, given, factor))


def _returned(takes: Takes) -> Iterator[tuple[Output, float]]:
    """Each quantity, and its multiples that are common as the objective of a minimiser."""
    yield from ((each, 1) for each in Output if each is not Output.CUT or takes is Takes.GRAPH)
    yield Output.FRACTION, -1
    if takes is Takes.GRAPH:
        yield from ((Output.CUT, -1), (Output.ZZ, 0.5))


def _advice(settings: list[Setting], factor: float) -> Message:
    wrap = "" if factor == 1 else f"multiply its value by {1 / factor:g}"
    give = Message(" and " if wrap else "", "give ", *settings) if settings else ""
    return Message(" (if that is its convention, ", wrap, give, ")")


def _answer_under(true: Contract, given: Contract, factor: float, case: AnyCase) -> float | None:
    answer = _answer(true, given.handed(case))
    return None if answer is None else factor * answer


def _changed(given: Contract, other: Contract) -> Iterator[Setting]:
    old, new = given.convention, other.convention
    for name, before, after in (
        ("convention", old.layer, new.layer),
        ("gamma_scale", old.gamma_scale, new.gamma_scale),
        ("beta_scale", old.beta_scale, new.beta_scale),
        ("quantity", given.output, other.output),
    ):
        if before != after:
            yield Setting(name, after)
