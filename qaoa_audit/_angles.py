"""`qaoa_audit.angles`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from qaoa_audit._packages import our_packages
from qaoa_audit._pickling import Picklable

if TYPE_CHECKING:
    from harness.atlas.lookup import Answer


class Angles(Picklable):
    """What `angles` found. It prints as the command's output, and is a table in a notebook.

    Attributes:
        gamma, beta: in the convention that was asked for.
        parameters: with `for_`, what that library binds; else None.
        nu, fraction, error, method: None for transferred angles whose value would take long.
            `fraction` is None at infinite degree too, and `error` is in ν.
        estimate: whether the value is approximate.
        origin: "stored", "transferred" or "refined". `note` says more.
    """

    def __init__(self, answer: "Answer") -> None:
        self._answer = answer
        found, value = answer.found, answer.found.value
        self.gamma: list[float] = answer.angles[0]
        self.beta: list[float] = answer.angles[1]
        self.parameters: Any = answer.parameters
        self.nu: float | None = value.nu if value else None
        self.fraction: float | None = found.fraction
        self.error: float | None = value.error if value else None
        self.method: str | None = value.method.value if value else None
        self.estimate: bool = found.is_estimate
        self.origin: str = found.origin.value
        self.note: str = str(found.note)

    def to_json(self) -> dict[str, Any]:
        """What `qaoa-audit angles --json` prints."""
        with our_packages(light=True):
            from harness.formats.lookup import answer_json

            return answer_json(self._answer)

    def __repr__(self) -> str:
        with our_packages(light=True):
            from harness.views.lookup import answer_text

            return answer_text(self._answer, spell=str)

    def _repr_html_(self) -> str:
        with our_packages(light=True):
            from harness.views.lookup import answer_for_notebook

            return answer_for_notebook(self._answer)


def angles(
    p: int,
    *,
    q: int = 2,
    degree: float | str | None = None,
    convention: str | None = None,
    gamma_scale: float = 1.0,
    beta_scale: float = 1.0,
    for_: str | None = None,
    refine: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
    resume: bool = True,
) -> Angles:
    """Good angles from the atlas. The settings are the flags of `qaoa-audit angles`.

    `for_` is `--for`: "qiskit", "pennylane" or "cirq".

    Raises:
        ValueError: the input is bad, or the depth is past the atlas.

    >>> round(angles(p=2, degree=3, for_="qiskit").fraction, 8)
    0.75590646
    """

    @contextmanager
    def computing() -> Iterator[None]:
        from harness.compute.resources import resources

        with resources(threads=threads, max_memory=max_memory, resume=resume):
            yield

    with our_packages(light=True):
        from harness.calls.angles import angles as call
        from harness.support.numerals import parse_degree

        (answer,) = call(
            [p],
            q=q,
            degrees=[parse_degree(None if degree is None else str(degree))],
            convention=convention,
            gamma_scale=gamma_scale,
            beta_scale=beta_scale,
            for_=for_,
            refine=refine,
            computing=computing(),
        )
        return Angles(answer)
