"""Known slips in a gradient whose value is right."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from harness.model.messages import Message
from harness.verification.checks.results import Measurement
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.parts import Extra

_FEWEST_WRONG = 3
_CLEARLY_WRONG = 100  # tolerances

# The order in which a kernel with that slip gives the right slopes, at depth p.
_ORDERS: dict[str, Callable[[int], list[int]]] = {
    "its gradient has the slopes in β first": lambda p: [*range(p, 2 * p), *range(p)],
    "its gradient is interleaved, as γ₁, β₁, γ₂, …": lambda p: [
        r + half for r in range(p) for half in (0, p)
    ],
    "its gradient has the layers in reverse": lambda p: [
        half + r for half in (0, p) for r in reversed(range(p))
    ],
}


def slip_in_slopes(measurements: Sequence[Measurement]) -> Message | None:
    if not all(m.holds for m in measurements if m.is_one_value):
        return None
    by_case: dict[AnyCase, dict[int, Measurement]] = defaultdict(dict)
    for m in measurements:
        part = m.trial.parts[0] if m.trial.parts and m.expected.origin else None
        if part and part.extra is Extra.GRADIENT and part.index is not None:
            by_case[m.case][part.index] = m
    whole = [
        [found[index] for index in range(2 * case.p)]
        for case, found in by_case.items()
        if len(found) == 2 * case.p
    ]
    wrong = sum(m.error > _CLEARLY_WRONG * m.tolerance for slopes in whole for m in slopes)
    return next(map(Message, _explanations(whole)), None) if wrong >= _FEWEST_WRONG else None


def _explanations(gradients: Sequence[list[Measurement]]) -> Iterator[str]:
    for words, order in _ORDERS.items():
        if all(
            abs(m.answers[0] - slopes[index].right_answer) <= slopes[index].tolerance
            for slopes in gradients
            for m, index in zip(slopes, order(len(slopes) // 2), strict=True)
        ):
            yield words
    factors = {
        angle: _common_factor([m for slopes in gradients for m in _half(slopes, angle)])
        for angle in "γβ"
    }
    if None not in factors.values():
        said = (f"its slopes in {a} are {f or 0:.6g} times" for a, f in factors.items() if f != 1)
        yield " the right ones, and ".join(said) + " the right ones"


def _half(slopes: list[Measurement], angle: str) -> list[Measurement]:
    return slopes[: len(slopes) // 2] if angle == "γ" else slopes[len(slopes) // 2 :]


def _common_factor(slopes: Sequence[Measurement]) -> float | None:
    if all(m.holds for m in slopes):
        return 1
    largest = max(slopes, key=lambda m: abs(m.right_answer))
    factor = largest.answers[0] / largest.right_answer if largest.right_answer else 0.0
    misses = (abs(m.answers[0] - factor * m.right_answer) / m.tolerance for m in slopes)
    return factor if max(misses) <= 2 * (1 + abs(factor)) else None
