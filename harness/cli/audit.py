"""`qaoa-audit audit`."""

import os
import shutil
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from harness.cli import options
from harness.cli.console import finish, say, working
from harness.model import audit_settings as defaults
from harness.model.conventions import PhaseLayer
from harness.model.quantities import AngleOrder, DegreeMeans, Quantity
from harness.support.files import strict_json

_NARROWEST = 20  # columns
_SUPPLIES = "Supplies it where the file does not; selects rows where it does."


def _scale(help: str) -> object:
    return Option(metavar="FACTOR", help=help)


def audit(
    files: Annotated[
        list[Path] | None,
        Argument(
            metavar="[FILE]...", help="Tables, papers, arrays, code, folders, or a claims file."
        ),
    ] = None,
    table: Annotated[
        str | None,
        Option(metavar="NAME", help="Audit one table, by its number, its label or its sheet."),
    ] = None,
    max_p: Annotated[int | None, Option(min=1, help="Skip deeper rows.")] = None,
    min_p: Annotated[int | None, Option(min=1, help="Skip shallower rows.")] = None,
    problem: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="xorsat, ising, independent-set or k-cut. Default: as the table's words say.",
        ),
    ] = None,
    q: Annotated[int | None, Option("--q", min=2, help=f"Bits per clause. {_SUPPLIES}")] = None,
    colours: Annotated[
        int | None, Option(min=2, metavar="K", help=f"The k of k-cut. {_SUPPLIES}")
    ] = None,
    field: Annotated[
        float | None, Option(metavar="H", help=f"The field of ising. {_SUPPLIES}")
    ] = None,
    field_angles: Annotated[
        str | None,
        Option(metavar="free|tied", help="For rows with no angles. Tied: the field times gamma."),
    ] = None,
    degree: Annotated[
        str | None, Option(metavar="N", help=f"Vertex degree, or inf. {_SUPPLIES}")
    ] = None,
    graph: Annotated[
        Path | None, Option(metavar="FILE", help="The finite graph that the values are for.")
    ] = None,
    convention: Annotated[
        PhaseLayer | None, Option(help="What the phase angles multiply. Default: inferred.")
    ] = None,
    gamma_scale: Annotated[str | None, _scale("Multiply the file's phase angles first.")] = None,
    beta_scale: Annotated[str | None, _scale("Multiply the file's mixer angles first.")] = None,
    field_scale: Annotated[str | None, _scale("Multiply its field angles by this too.")] = None,
    quantity: Annotated[Quantity | None, Option(help="What the file's value is.")] = None,
    value_scale: Annotated[str | None, _scale("Multiply the file's value first.")] = None,
    denominator: Annotated[
        str | None,
        Option(metavar="LIST", help="What a ratio was divided by: 0.9241, or 3=0.9241,4=0.8682."),
    ] = None,
    degree_means: Annotated[
        DegreeMeans | None, Option(help="The file's degree; branching is the paper's D.")
    ] = None,
    angle_order: Annotated[
        AngleOrder | None, Option(help="How a single list holds both kinds of angle.")
    ] = None,
    outer_keys: Annotated[
        str | None,
        Option(metavar="LIST", help="What unnamed keys above p are: q, degree or index."),
    ] = None,
    column: Annotated[
        list[str] | None,
        Option(
            metavar="ROLE=NAME",
            help="Read a column as p, q, degree, field, colours, value, gamma, beta, field_angles"
            " or angles, or ignore it.",
        ),
    ] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="The file's encoding.")] = None,
    tolerance: Annotated[
        float, Option(help="The largest miss that is approximate, not refuted.")
    ] = defaults.DEFAULT_TOLERANCE,
    row_seconds: Annotated[
        float, Option(help="Forecast time allowed for each computation on a row.")
    ] = defaults.DEFAULT_ROW_SECONDS,
    accuracy: Annotated[
        float, Option(help="Error in ν to aim for where the exact sum is over budget.")
    ] = defaults.DEFAULT_ACCURACY,
    optimality: Annotated[
        bool, Option("--optimality", help="Also ask whether the angles are a local maximum.")
    ] = False,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write audit.json, audit.md and audit.html here.")
    ] = None,
    write_claims: Annotated[
        Path | None, Option(metavar="FILE", help="Also draft a claims file, which must be new.")
    ] = None,
    junit: Annotated[
        Path | None, Option(metavar="FILE", dir_okay=False, help="Also write JUnit XML.")
    ] = None,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Recompute and judge each row of a table; with no file, the paper's (arXiv:2110.14206)."""
    from harness.calls import audit as call
    from harness.calls.problem_flags import given_parameters
    from harness.support.provenance import provenance
    from harness.views.audit_text import audit_text

    settings = call.audit_settings(
        table=table,
        problem=problem,
        parameters=given_parameters(
            q=q,
            degree=degree,
            colours=colours,
            field=field,
            field_angles=field_angles,
            graph=graph,
            tell=say,
        ),
        min_p=min_p,
        max_p=max_p,
        convention=convention,
        gamma_scale=gamma_scale,
        beta_scale=beta_scale,
        field_scale=field_scale,
        quantity=quantity,
        value_scale=value_scale,
        denominator=denominator,
        degree_means=degree_means,
        angle_order=angle_order,
        outer_keys=outer_keys,
        column=column or (),
        encoding=encoding,
        tolerance=tolerance,
        row_seconds=row_seconds,
        accuracy=accuracy,
        optimality=optimality,
    )
    if out is not None:
        call.check_report_folder(out, inputs=files or [])
    if write_claims:
        call.check_draft(write_claims, inputs=files or [])
    if junit:
        call.clear_junit(junit, draft=write_claims)
    with working(
        threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume
    ) as progress:
        result = call.audit(files or [], settings, progress=progress)

    def save() -> None:
        if write_claims:
            call.save_draft(result, write_claims)
            say(f"wrote {write_claims}: check each entry, then audit that file")
        if junit:
            call.save_junit_report(result, junit)
        if out:
            call.save_report(result, provenance(), out)
            say(f"wrote audit.json, audit.md and audit.html in {out}")

    if json:
        text = strict_json(call.report(result, provenance()))
    else:
        is_terminal = sys.stdout.isatty()
        width = (
            shutil.get_terminal_size().columns if is_terminal or "COLUMNS" in os.environ else None
        )
        text = audit_text(
            result,
            colour=is_terminal and not os.environ.get("NO_COLOR"),
            width=width and max(width, _NARROWEST),
        )
    finish(text, status=result.status, save=save)
