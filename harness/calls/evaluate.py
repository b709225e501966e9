"""One value, from settings as people give them."""

from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path

from harness.calls.angle_file import chosen_angles
from harness.calls.choices import one_of
from harness.compute import evaluation
from harness.compute.methods import Method
from harness.formats.given_angles import GivenAngles
from harness.model.audit_settings import DEFAULT_ACCURACY, DEFAULT_ROW_SECONDS
from harness.model.case import Problem
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.support.numerals import parse_angle, parse_angles, parse_degree


def evaluate(
    gamma: Iterable[float] | float | str | None,
    beta: Iterable[float] | float | str | None,
    *,
    angles: str | PathLike[str] | None,
    p: int | None,
    q: int | None,
    degree: float | str | None,
    convention: str | None,
    gamma_scale: float | None,
    beta_scale: float | None,
    method: str | None,
    gradient: bool,
    accuracy: float | None,
    seconds: float | None,
    tell: Callable[[Message], None],
) -> evaluation.Evaluation:
    """The angles are `gamma` and `beta`, or in the file `angles`. None leaves a setting unset."""
    degree = None if degree is None else str(degree)
    if angles is not None:
        _check_unset(
            gamma=gamma,
            beta=beta,
            convention=convention,
            gamma_scale=gamma_scale,
            beta_scale=beta_scale,
        )
        if not isinstance(angles, str | PathLike):
            raise BadInput(Setting("angles"), " must be the path of an angle file")
        given = chosen_angles(Path(angles), p=p, q=q, degree=degree, tell=tell)
    elif gamma is None or beta is None:
        raise BadInput("give ", Setting("gamma"), " and ", Setting("beta"), ", or an angle file")
    elif p is not None:
        raise BadInput(Setting("p"), " picks a depth in an angle file; leave it out")
    else:
        given = GivenAngles(
            tuple(_angles(gamma, name="gamma")),
            tuple(_angles(beta, name="beta")),
            Problem(2 if q is None else q, parse_degree(degree)),
            Convention(
                one_of(PhaseLayer, convention, name="convention") or PhaseLayer.PAPER,
                1.0 if gamma_scale is None else gamma_scale,
                1.0 if beta_scale is None else beta_scale,
            ),
        )
    return evaluation.evaluate(
        given.gamma,
        given.beta,
        given.problem,
        convention=given.convention,
        method=one_of(Method, method, name="method"),
        gradient=gradient,
        accuracy=DEFAULT_ACCURACY if accuracy is None else accuracy,
        seconds=DEFAULT_ROW_SECONDS if seconds is None else seconds,
        tell=tell,
    )


def _check_unset(**settings: object) -> None:
    for name, given in settings.items():
        if given is not None:
            raise BadInput(
                "an angle file states its angles and their convention; leave out ", Setting(name)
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
