"""`qaoa-audit certify`: bounds on ν that are proved, not estimated."""

import re
from importlib.metadata import version
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option, echo

from harness import __version__
from harness.cli import options
from harness.cli.console import print_json, working
from harness.model.status import ExitStatus
from harness.support.numerals import angle_parts, split_angles

if TYPE_CHECKING:
    from reference.enclosure import Enclosure, ExactNumber

_OVER_PI = re.compile(r"(?P<numerator>.+?)/\s*(?:pi|π)\s*", re.IGNORECASE)
_STATUS = {
    "enclosed": ExitStatus.HOLDS,
    "proved": ExitStatus.HOLDS,
    "disproved": ExitStatus.FAILED,
    "undecided": ExitStatus.UNDECIDED,
}


def certify(
    gamma: options.Gamma,
    beta: options.Beta,
    q: options.Q = 2,
    above: Annotated[
        str | None,
        Option(metavar="NUMBER", help="Prove or disprove that ν exceeds this, such as 2/pi."),
    ] = None,
    digits: Annotated[
        int, Option(min=1, metavar="N", help="Bring the bounds closer than 1e-N.")
    ] = 30,
    json: options.Json = False,
    threads: options.Threads = None,
    max_memory: options.MaxMemory = None,
) -> None:
    """Prove bounds on ν at infinite degree, by ball arithmetic.

    Angles are in the paper's convention and are read exactly: 0.1 is one tenth, and pi/8 is not
    rounded. Exit status: 0 enclosed or proved, 1 disproved, 3 undecided.
    """
    from reference import enclosure

    gamma_texts, beta_texts = ([text.strip() for text in split_angles(x)] for x in (gamma, beta))
    gammas = [_exact(text, flag="--gamma") for text in gamma_texts]
    betas = [_exact(text, flag="--beta") for text in beta_texts]
    threshold = None if above is None else _exact_threshold(above)

    bounds = None
    try:
        with working(threads=threads, max_memory=max_memory) as progress:
            bounds = enclosure.enclose(
                gammas, betas, q=q, digits=digits, progress=lambda done: progress("certify", done)
            )
    except enclosure.NotNarrow as failure:
        verdict, statement = "undecided", f"no enclosure: {failure}"
    else:
        verdict, statement = "enclosed", f"the bounds are less than 1e-{digits} apart"
        if threshold is not None:
            verdict = _compare(bounds, enclosure.enclose_number(threshold, digits=digits))
            statement = {
                "proved": f"ν > {above}",
                "disproved": f"ν ≤ {above}",
                "undecided": f"ν is too close to {above}; raise --digits, unless they are equal",
            }[verdict]

    if json:
        print_json(
            {
                "format": "qaoa-audit-certificate",
                "version": 1,
                "q": q,
                "degree": None,
                "p": len(gammas),
                "gamma": gamma_texts,
                "beta": beta_texts,
                "lower": bounds and f"{bounds.lower:f}",
                "upper": bounds and f"{bounds.upper:f}",
                "digits": digits,
                "precision_bits": bounds and bounds.bits,
                "above": above,
                "verdict": verdict,
                "statement": statement,
                "software": {"qaoa-audit": __version__, "python-flint": version("python-flint")},
            }
        )
    else:
        echo(f"q={q}, infinite degree, p={len(gammas)}")
        if bounds:
            echo(f"lower  {bounds.lower:f}\nupper  {bounds.upper:f}")
        echo(f"{verdict}: {statement}")
    raise Exit(_STATUS[verdict])


def _compare(nu: "Enclosure", threshold: "Enclosure") -> str:
    if nu.lower > threshold.upper:
        return "proved"
    return "disproved" if nu.upper <= threshold.lower else "undecided"


def _exact(text: str, *, flag: str, over_pi: bool = False) -> "ExactNumber":
    from reference.enclosure import ExactNumber

    try:
        factor, has_pi, divisor = angle_parts(text)
        return ExactNumber(factor, pi_power=has_pi - over_pi, divisor=divisor)
    except ValueError as error:
        raise ValueError(f"{flag}: {error}") from None


def _exact_threshold(text: str) -> "ExactNumber":
    """Whatever an angle may be, or that divided by π."""
    match = _OVER_PI.fullmatch(text)
    return _exact(match["numerator"] if match else text, flag="--above", over_pi=bool(match))
