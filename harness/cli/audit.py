"""`qaoa-audit audit`."""

import math
import os
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from harness.audit import choices as asked
from harness.cli import options
from harness.cli.console import print_json, say, working
from harness.model.conventions import PhaseLayer
from harness.support.files import check_writable
from harness.support.numerals import parse_angle, parse_degree

_SUPPLIES = "Supplies it where the file does not; selects rows where it does."


def _scale(help: str) -> object:
    return Option(metavar="FACTOR", help=help)


def audit(
    files: Annotated[
        list[Path] | None,
        Argument(metavar="[FILE]...", help="CSV, TSV, JSON, JSON Lines, Markdown or LaTeX."),
    ] = None,
    max_p: Annotated[int | None, Option(min=1, help="Skip deeper rows.")] = None,
    min_p: Annotated[int | None, Option(min=1, help="Skip shallower rows.")] = None,
    q: Annotated[int | None, Option("--q", min=2, help=f"Bits per clause. {_SUPPLIES}")] = None,
    degree: Annotated[
        str | None, Option(metavar="N", help=f"Vertex degree, or inf. {_SUPPLIES}")
    ] = None,
    convention: Annotated[
        PhaseLayer | None, Option(help="What the phase angles multiply. Default: inferred.")
    ] = None,
    gamma_scale: Annotated[str | None, _scale("Multiply the file's phase angles first.")] = None,
    beta_scale: Annotated[str | None, _scale("Multiply the file's mixer angles first.")] = None,
    quantity: Annotated[asked.Quantity | None, Option(help="What the file's value is.")] = None,
    value_scale: Annotated[str | None, _scale("Multiply the file's value first.")] = None,
    degree_means: Annotated[
        asked.DegreeMeans | None, Option(help="The file's degree; branching is the paper's D.")
    ] = None,
    angle_order: Annotated[
        asked.AngleOrder | None, Option(help="How a single list holds both kinds of angle.")
    ] = None,
    outer_keys: Annotated[
        str | None,
        Option(metavar="LIST", help="What unnamed keys above p are: q, degree or index."),
    ] = None,
    column: Annotated[
        list[str] | None,
        Option(
            metavar="ROLE=NAME",
            help="Read a column as p, q, degree, value, gamma, beta or angles, or ignore it.",
        ),
    ] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="The file's encoding.")] = None,
    tolerance: Annotated[
        float, Option(help="The largest miss that is approximate, not refuted.")
    ] = asked.DEFAULT_TOLERANCE,
    row_seconds: Annotated[
        float, Option(help="Forecast time allowed for each computation on a row.")
    ] = asked.DEFAULT_ROW_SECONDS,
    accuracy: Annotated[
        float, Option(help="Error in ν to aim for where the exact sum is over budget.")
    ] = asked.DEFAULT_ACCURACY,
    optimality: Annotated[
        bool, Option("--optimality", help="Also ask whether the angles are a local maximum.")
    ] = False,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write audit.json, audit.md and audit.html here.")
    ] = None,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = True,
) -> None:
    """Recompute and judge each row of a table; with no file, the paper's (arXiv:2110.14206)."""
    from harness.tables.columns import Columns
    from harness.tables.read import read_table

    choices = asked.Choices(
        q=q,
        degree=None if degree is None else parse_degree(degree) or math.inf,
        min_p=min_p,
        max_p=max_p,
        layer=convention,
        gamma_scale=_factor(gamma_scale, flag="--gamma-scale"),
        beta_scale=_factor(beta_scale, flag="--beta-scale"),
        quantity=quantity,
        value_scale=_factor(value_scale, flag="--value-scale"),
        degree_means=degree_means,
        angle_order=angle_order,
        outer_keys=None if outer_keys is None else tuple(outer_keys.replace(" ", "").split(",")),
        tolerance=tolerance,
        row_seconds=row_seconds,
        accuracy=accuracy,
        optimality=optimality,
    )
    columns = Columns.from_flags(column or [])
    supplied = [name for name, given in (("q", q), ("degree", degree)) if given is not None]
    tables = [
        read_table(path, columns=columns, encoding=encoding, supplied=supplied)
        for path in files or []
    ]
    if out is not None:
        check_writable(out)
        _refuse_overwriting(out, files or [])

    from harness.audit import paper, run
    from harness.formats.provenance import provenance_json
    from harness.support.provenance import provenance
    from harness.views.terminal import terminal_text

    with working(
        threads=threads, max_memory=max_memory, scheduler=scheduler, resume=resume
    ) as progress:
        if tables:
            audits = [run.audit_table(table, choices, progress=progress) for table in tables]
            document = run.document(audits, choices)
        else:
            audited = run.audit_table(
                paper.paper_table(),
                choices,
                progress=progress,
                courtesy_seconds=paper.WITNESS_SECONDS,
            )
            document = run.document([audited], choices, statements=[paper.headline(audited.rows)])
    if json or out is not None:
        document["provenance"] = provenance_json(provenance())
    if json:
        print_json(document)
    else:
        colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        sys.stdout.write(terminal_text(document, colour=colour))
    if out is not None:
        from harness.views.saving import save_report

        save_report(document, out)
        say(f"wrote audit.json, audit.md and audit.html in {out}")
    raise Exit(document["status"])


def _factor(text: str | None, *, flag: str) -> float | None:
    try:
        return None if text is None else parse_angle(text)
    except ValueError as error:
        raise ValueError(f"{flag}: {error}") from None


def _refuse_overwriting(folder: Path, inputs: list[Path]) -> None:
    reports = [(folder / f"audit.{kind}").resolve() for kind in ("json", "md", "html")]
    for path in inputs:
        if path.resolve() in reports:
            raise ValueError(f"--out {folder} would overwrite {path}; choose another folder")
