"""What `angles` and `atlas` print as JSON."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from harness.atlas.lookup import Answer
from harness.compute.atlas import Atlas


def answer_json(answer: Answer) -> dict[str, Any]:
    """`error` is in ν. The convention and the scales are flags that `evaluate` takes."""
    found, library = answer.found, answer.library
    case, value, source = found.case, found.value, found.source
    gamma, beta = answer.angles
    document = {
        "q": case.q,
        "degree": case.degree,
        "p": case.p,
        "gamma": gamma,
        "beta": beta,
        "convention": str(answer.convention.layer),
        "gamma_scale": answer.convention.gamma_scale,
        "beta_scale": answer.convention.beta_scale,
        "nu": value and value.nu,
        "fraction": found.fraction,
        "method": value and str(value.method),
        "error": value and value.error,
        "estimate": found.is_estimate,
        "origin": str(found.origin),
        "source": source and {"degree": source.case.degree, "p": source.case.p},
        "note": found.note.with_flags(),
    }
    if library is None:
        return document
    return document | {
        "for": str(library),
        "cost_operator": library.cost_operator(case.q),
        "circuit": library.circuit(case.p, case.q),
        "parameters": answer.parameters,
    }


def answers_json(answers: Sequence[Answer]) -> dict[str, Any]:
    """Each row is whole, so that it can be used on its own."""
    return {"rows": [answer_json(answer) for answer in answers]}


def extent_json(atlas: Atlas, path: Path) -> dict[str, Any]:
    return {
        "path": str(path),
        "series": [
            {
                "q": problem.q,
                "degree": problem.degree,
                "exact": [row.case.p for row in atlas.series(problem) if not row.is_estimate],
                "estimates": [row.case.p for row in atlas.series(problem) if row.is_estimate],
            }
            for problem in atlas.problems
        ],
    }
