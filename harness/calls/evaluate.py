"""One value, from settings as people give them."""

from collections.abc import Callable, Iterable

from harness.calls.choices import one_of
from harness.compute import evaluation
from harness.compute.methods import Method
from harness.model.audit_settings import DEFAULT_ACCURACY, DEFAULT_ROW_SECONDS
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.support.numerals import parse_angle, parse_angles, parse_degree


def evaluate(
    gamma: Iterable[float] | float | str,
    beta: Iterable[float] | float | str,
    *,
    q: int,
    degree: float | str | None,
    convention: str,
    gamma_scale: float,
    beta_scale: float,
    method: str | None,
    gradient: bool,
    accuracy: float | None,
    seconds: float | None,
    tell: Callable[[Message], None],
) -> evaluation.Evaluation:
    layer = one_of(PhaseLayer, convention, name="convention") or PhaseLayer.PAPER
    return evaluation.evaluate(
        _angles(gamma, name="gamma"),
        _angles(beta, name="beta"),
        Problem(q, parse_degree(None if degree is None else str(degree))),
        convention=Convention(layer, gamma_scale, beta_scale),
        method=one_of(Method, method, name="method"),
        gradient=gradient,
        accuracy=DEFAULT_ACCURACY if accuracy is None else accuracy,
        seconds=DEFAULT_ROW_SECONDS if seconds is None else seconds,
        tell=tell,
    )


def _angles(given: Iterable[float] | float | str, *, name: str) -> list[float]:
    if isinstance(given, str):
        return parse_angles(given, flag=name)
    try:
        angles = given if isinstance(given, Iterable) else [given]
        return [
            parse_angle(str(angle)) if isinstance(angle, str | complex) else float(angle)
            for angle in angles
        ]
    except (TypeError, ValueError):
        raise BadInput(Setting(name), " must be a flat list of real numbers") from None
