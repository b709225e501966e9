"""`qaoa_audit.evaluate`."""

import warnings
from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, Any

from qaoa_audit._packages import our_packages
from qaoa_audit._pickling import Picklable

if TYPE_CHECKING:
    from harness.compute.evaluation import Evaluation


class Value(Picklable):
    """What `evaluate` found. It prints as the command's output, and is a table in a notebook."""

    def __init__(self, evaluation: "Evaluation") -> None:
        self._evaluation = evaluation
        self.nu: float = evaluation.nu
        self.fraction: float | None = evaluation.fraction  # None at infinite degree
        self.error: float = evaluation.error  # the method's own estimate, in ν
        self.method: str = evaluation.method.value
        self.d_gamma: tuple[float, ...] | None = evaluation.d_gamma
        self.d_beta: tuple[float, ...] | None = evaluation.d_beta

    def to_json(self) -> dict[str, Any]:
        """What `qaoa-audit evaluate --json` prints."""
        with our_packages():
            from harness.formats.evaluation import evaluation_json

            return evaluation_json(self._evaluation)

    def __repr__(self) -> str:
        with our_packages():
            from harness.views.evaluation import evaluation_text

            return evaluation_text(self._evaluation)

    def _repr_html_(self) -> str:
        with our_packages():
            from harness.views.evaluation import evaluation_for_notebook

            return evaluation_for_notebook(self._evaluation)


def evaluate(
    gamma: Iterable[float] | float | str | None = None,
    beta: Iterable[float] | float | str | None = None,
    *,
    angles: str | PathLike[str] | None = None,
    p: int | None = None,
    q: int | None = None,
    degree: float | str | None = None,
    convention: str | None = None,
    gamma_scale: float | None = None,
    beta_scale: float | None = None,
    method: str | None = None,
    gradient: bool = False,
    accuracy: float | None = None,
    seconds: float | None = None,
    threads: int | None = None,
    max_memory: int | str | None = None,
    scheduler: str | None = None,
    resume: bool = True,
) -> Value:
    """ν at the given angles. The settings are the flags of `qaoa-audit evaluate`.

    `angles` is an angle file, in place of `gamma` and `beta`. None leaves `q` and `degree` as that
    file says, so an infinite `degree` is then "inf". With no file they are 2 and infinite.

    It warns if it turns to an approximate method, if that misses the `accuracy`, or if a file's
    γ must be rescaled for another degree.

    Raises:
        ValueError: the input is bad, or past a limit.

    >>> round(evaluate([0.6155], "pi/8", degree=3, convention="cut").fraction, 4)
    0.6925
    """
    said: list[object] = []
    with our_packages():
        from harness.calls.evaluate import evaluate as call
        from harness.compute.resources import resources

        with resources(threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume):
            evaluation = call(
                gamma,
                beta,
                angles=angles,
                p=p,
                q=q,
                degree=degree,
                convention=convention,
                gamma_scale=gamma_scale,
                beta_scale=beta_scale,
                method=method,
                gradient=gradient,
                accuracy=accuracy,
                seconds=seconds,
                tell=said.append,
            )
    for message in said:
        warnings.warn(str(message), stacklevel=2)
    return Value(evaluation)
