"""`qaoa_audit.optimize`."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from qaoa_audit._packages import our_packages
from qaoa_audit._pickling import Picklable

if TYPE_CHECKING:
    from harness.calls.optimize import Search


class Optima(Picklable):
    """What `optimize` found. It prints as the command's output, and is a table in a notebook.

    Attributes:
        gamma, beta: of the deepest optimum, in the convention that was asked for.
        p, nu, fraction, gradient_norm, converged: of the same. `fraction` is None at infinite
            degree.
        rows: for each depth, a dictionary of these but `fraction`, as in the angle file.
        status: as the command exits: 0, or 3 if the deepest search did not converge.
    """

    def __init__(self, search: "Search") -> None:
        self._search = search
        found = self.to_json()
        self.p: int = found["p"]
        self.gamma: list[float] = found["gamma"]
        self.beta: list[float] = found["beta"]
        self.nu: float = found["nu"]
        self.fraction: float | None = found["fraction"]
        self.gradient_norm: float = found["gradient_norm"]
        self.converged: bool = found["converged"]
        self.rows: list[dict[str, Any]] = found["rows"]
        self.status: int = int(search.asked.status)

    def to_json(self) -> dict[str, Any]:
        """What `qaoa-audit optimize --json` prints."""
        with our_packages():
            from harness.formats.angles import optimum_json

            return optimum_json(self._search.asked, self._search.convention, self._search.origin)

    def to_table(self, format: Literal["csv", "latex", "markdown"]) -> str:
        """What `qaoa-audit optimize --format` prints."""
        with our_packages():
            from harness.calls.choices import one_of
            from harness.views.optima import optima_table
            from harness.views.table_format import TableFormat

            form = one_of(TableFormat, format, name="format")
            return optima_table([self._search.asked], self._search.convention, form)

    def __repr__(self) -> str:
        with our_packages():
            from harness.views.optima import optima_text

            return optima_text(self._search.asked, self._search.convention).rstrip()

    def _repr_html_(self) -> str:
        with our_packages():
            from harness.views.optima import optima_for_notebook

            return optima_for_notebook(self._search.asked, self._search.convention)


def optimize(
    p: int,
    *,
    q: int = 2,
    degree: float | str | None = None,
    restarts: int = 0,
    seed: int = 0,
    convention: str = "paper",
    gamma_scale: float = 1.0,
    beta_scale: float = 1.0,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    max_memory: int | str | None = None,
    scheduler: str | None = None,
    resume: bool = True,
) -> Optima:
    """Locally optimal angles at each depth to p. The settings are the flags of the command.

    Raises:
        ValueError: the input is bad or past a limit, or `out` cannot be saved.

    >>> round(optimize(2, degree=3).fraction, 4)
    0.7559
    """
    with our_packages():
        from harness.calls import optimize as call
        from harness.calls.ranges import whole_number
        from harness.compute.resources import resources
        from harness.support.numerals import parse_degree

        settings: dict[str, Any] = {
            "q": q,
            "restarts": restarts,
            "seed": seed,
            "convention": convention,
            "gamma_scale": gamma_scale,
            "beta_scale": beta_scale,
        }
        p = whole_number(p, name="p", least=1)
        only = parse_degree(None if degree is None else str(degree))
        (search,) = call.optimize(
            p,
            degrees=[only],
            out=None if out is None else Path(out),
            computing=resources(
                threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume
            ),
            tell=lambda message: None,
            arguments=call.as_arguments(p=p, degree=only, **settings),
            **settings,
        )
        search.save()
        return Optima(search)
