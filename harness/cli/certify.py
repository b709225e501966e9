"""`qaoa-audit certify`: bounds on ν that are proved, not estimated."""

from typing import Annotated

from typer import Option

from harness.cli import options
from harness.cli.console import finish, working
from harness.support.files import strict_json
from harness.support.numerals import split_angles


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
    from harness.compute.certificate import certificate
    from harness.formats.certificate import certificate_json
    from harness.views.certificate import certificate_text

    with working(threads=threads, max_memory=max_memory):
        proof = certificate(
            split_angles(gamma), split_angles(beta), q=q, digits=digits, above=above
        )
    text = strict_json(certificate_json(proof)) if json else certificate_text(proof)
    finish(text, status=proof.status)
