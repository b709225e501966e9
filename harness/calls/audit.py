"""An audit, from its settings to its saved report."""

import math
import shlex
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from harness.audit.paper import audit_paper
from harness.audit.results import AuditResult
from harness.audit.run import audit_claims
from harness.audit.scheduling import Progress
from harness.calls.choices import one_of
from harness.data import PAPER_PATH
from harness.formats.report import report_json
from harness.model.audit_settings import AuditSettings
from harness.model.conventions import PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.quantities import AngleOrder, DegreeMeans, Quantity
from harness.reading.files import read_claims
from harness.support.files import check_writable, replace_file, strict_json
from harness.support.numerals import parse_angle, parse_degree
from harness.support.provenance import Provenance, provenance
from harness.views.audit_markdown import audit_markdown

_REPORT_FILES = ("audit.json", "audit.md", "audit.html")


def audit_settings(
    *,
    table: str | int | None,
    q: int | None,
    degree: float | str | None,
    min_p: int | None,
    max_p: int | None,
    convention: str | None,
    gamma_scale: float | str | None,
    beta_scale: float | str | None,
    quantity: str | None,
    value_scale: float | str | None,
    degree_means: str | None,
    angle_order: str | None,
    outer_keys: str | Sequence[str] | None,
    column: str | Sequence[str],
    encoding: str | None,
    tolerance: float | None,
    row_seconds: float | None,
    accuracy: float | None,
    optimality: bool,
) -> AuditSettings:
    if isinstance(outer_keys, str):
        outer_keys = outer_keys.replace(" ", "").split(",")
    return AuditSettings(
        table=None if table is None else str(table),
        q=q,
        degree=None if degree is None else parse_degree(str(degree)) or math.inf,
        min_p=min_p,
        max_p=max_p,
        convention=one_of(PhaseLayer, convention, name="convention"),
        gamma_scale=_factor(gamma_scale, name="gamma_scale"),
        beta_scale=_factor(beta_scale, name="beta_scale"),
        quantity=one_of(Quantity, quantity, name="quantity"),
        value_scale=_factor(value_scale, name="value_scale"),
        degree_means=one_of(DegreeMeans, degree_means, name="degree_means"),
        angle_order=one_of(AngleOrder, angle_order, name="angle_order"),
        outer_keys=None if outer_keys is None else tuple(outer_keys),
        column=(column,) if isinstance(column, str) else tuple(column),
        encoding=encoding,
        tolerance=AuditSettings.tolerance if tolerance is None else tolerance,
        row_seconds=AuditSettings.row_seconds if row_seconds is None else row_seconds,
        accuracy=AuditSettings.accuracy if accuracy is None else accuracy,
        optimality=optimality,
    )


def _factor(given: float | str | None, *, name: str) -> float | None:
    try:
        return parse_angle(given) if isinstance(given, str) else given
    except BadInput as error:
        raise BadInput(Setting(name), ": ", error.message) from None


def audit(paths: Sequence[Path], settings: AuditSettings, *, progress: Progress) -> AuditResult:
    """With no path, the paper's tables."""
    if paths:
        return audit_claims(
            read_claims(paths, settings, progress=progress), settings, progress=progress
        )
    ours = replace(settings, column=(), encoding=None)
    return audit_paper(
        read_claims([PAPER_PATH], ours, progress=progress), settings, progress=progress
    )


def provenance_of(paths: Sequence[Path], settings: AuditSettings) -> Provenance:
    """For a call from Python: with the command that would repeat it."""
    given = [Setting("column", choice) for choice in settings.column]
    for name, value in vars(settings).items():
        if name != "column" and value != getattr(AuditSettings, name):
            given.append(Setting(name, ",".join(value) if isinstance(value, tuple) else value))
    flags = [word for setting in given for word in shlex.split(setting.as_flag())]
    return provenance(arguments=["audit", *map(str, paths), *flags])


def check_report_folder(folder: Path, *, inputs: Sequence[Path]) -> None:
    check_writable(folder)
    reports = [(folder / name).resolve() for name in _REPORT_FILES]
    for path in inputs:
        if path.resolve() in reports:
            raise BadInput(
                Setting("out", str(folder)), f" would overwrite {path}; choose another folder"
            )


def save_report(result: AuditResult, provenance: Provenance, folder: Path) -> None:
    """All three are drawn before any is replaced, so that they never tell different stories."""
    from harness.views.audit_page import audit_html

    views = (
        strict_json(report_json(result, provenance)),
        audit_markdown(result, provenance),
        audit_html(result, provenance),
    )
    for name, content in zip(_REPORT_FILES, views, strict=True):
        replace_file(folder / name, content)
