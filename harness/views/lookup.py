"""Good angles, and what an atlas holds, in words."""

import json
from collections.abc import Callable, Sequence
from itertools import groupby

from harness.atlas.extent import depths, spans
from harness.atlas.lookup import Answer, Origin
from harness.compute.atlas import Atlas
from harness.model.conventions import Convention
from harness.model.messages import Message, Setting
from harness.views.aligned import aligned
from harness.views.angle_table import AngleRow, angle_table
from harness.views.notebook import html_table
from harness.views.table_format import TableFormat

_Spelling = Callable[[Message], str]
_EXACT_PLACES = 12


def answer_text(answer: Answer, spell: _Spelling = Message.with_flags) -> str:
    return "\n".join(aligned(_lines(answer, spell)))


def answer_for_notebook(answer: Answer) -> str:
    return html_table(("", ""), _lines(answer, str))


def answers_table(answers: Sequence[Answer], form: TableFormat | None) -> str:
    """The answers share one convention."""
    rows = []
    for found in (answer.found for answer in answers):
        value = found.value
        error = value.error if value and found.is_estimate else None
        rows.append(AngleRow(found.case, value.nu if value else None, error))
    return angle_table(rows, answers[0].convention, form)


def notes_on(answers: Sequence[Answer]) -> list[str]:
    """What a table does not say: which of its rows are no converged optimum, and why."""
    noted: dict[tuple[int | None, str], list[int]] = {}
    for found in (answer.found for answer in answers):
        if found.origin is Origin.TRANSFERRED or found.is_estimate or not found.converged:
            noted.setdefault((found.case.degree, found.note.with_flags()), []).append(found.case.p)
    return [
        f"degree {degree or 'inf'}, p={spans(held)}: {note}"
        for (degree, note), held in noted.items()
    ]


def _lines(answer: Answer, spell: _Spelling) -> list[tuple[str, str]]:
    found, library = answer.found, answer.library
    lines = [("problem", found.case.label)]
    lines += [
        (name, ",".join(f"{angle:.10g}" for angle in angles))
        for name, angles in zip(("gamma", "beta"), answer.angles, strict=True)
    ]
    if library:
        lines += [
            ("cost", library.cost_operator(found.case.q)),
            ("circuit", library.circuit(found.case.p, found.case.q)),
            ("parameters", json.dumps(answer.parameters)),
        ]
    else:
        lines.append(("convention", _convention(answer.convention, spell)))
    if value := found.value:
        # Show one uncertain digit at most.
        places = next((n for n in range(1, _EXACT_PLACES) if 10**-n <= value.error), _EXACT_PLACES)
        lines.append(("nu", f"{value.nu:.{places}f}"))
        if found.fraction is not None:
            lines.append(("fraction", f"{found.fraction:.{places}f}"))
        lines.append(("error", f"{value.error:.1e}"))
        lines.append(("method", value.method + ", an estimate" * found.is_estimate))
    return [*lines, ("note", spell(found.note))]


def _convention(convention: Convention, spell: _Spelling) -> str:
    scales = ("gamma_scale", convention.gamma_scale), ("beta_scale", convention.beta_scale)
    given = spell(Message(*(Setting(name, scale) for name, scale in scales if scale != 1)))
    return convention.layer + f", with {given}" * bool(given)


def extent_text(atlas: Atlas) -> str:
    """One line for each group of problems with the same depths."""
    by_q = [
        (q, spans(problem.degree for problem in alike), held)
        for (q, held), alike in groupby(atlas.problems, lambda each: (each.q, depths(atlas, each)))
    ]
    groups: dict[tuple[str, str], list[int]] = {}
    for q, degrees, held in by_q:
        groups.setdefault((degrees, held), []).append(q)
    rows = [(spans(sizes), *group) for group, sizes in groups.items()]
    return "\n".join(aligned([("q", "degree", "depths"), *rows]))
