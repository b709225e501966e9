"""Bounds on ν at infinite degree that are proved, not estimated."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.model.status import ExitStatus
from harness.support.numerals import angle_parts
from iterations.execution_settings import current
from reference.enclosure import Enclosure, ExactNumber, NotNarrow, enclose, enclose_number

_OVER_PI = re.compile(r"(?P<numerator>.+?)/\s*(?:pi|π)\s*", re.IGNORECASE)


class ProofOutcome(StrEnum):
    """What the bounds show. They are merely enclosed when no threshold was given."""

    ENCLOSED = "enclosed"
    PROVED = "proved"
    DISPROVED = "disproved"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Certificate:
    """The inputs as they were typed, the bounds on ν, and what those prove."""

    q: int
    gamma: tuple[str, ...]
    beta: tuple[str, ...]
    digits: int
    above: str | None
    bounds: Enclosure | None  # None if they could not be narrowed
    verdict: ProofOutcome
    statement: Message

    @property
    def p(self) -> int:
        return len(self.gamma)

    @property
    def status(self) -> ExitStatus:
        if self.verdict is ProofOutcome.DISPROVED:
            return ExitStatus.FAILED
        return ExitStatus.UNDECIDED if self.verdict is ProofOutcome.UNDECIDED else ExitStatus.HOLDS


def certificate(
    gamma: Sequence[str], beta: Sequence[str], *, q: int, digits: int, above: str | None
) -> Certificate:
    """Enclose ν to 1e-`digits`. The angles and the threshold are text, so that none is rounded."""
    gamma, beta = tuple(map(str.strip, gamma)), tuple(map(str.strip, beta))
    gammas = [_exact(text, Setting("gamma")) for text in gamma]
    betas = [_exact(text, Setting("beta")) for text in beta]
    report, bounds = current().progress, None
    try:
        threshold = None if above is None else enclose_number(_threshold(above), digits=digits)
        bounds = enclose(
            gammas, betas, q=q, digits=digits, progress=lambda done: report("certify", done)
        )
    except NotNarrow as failure:
        verdict, statement = ProofOutcome.UNDECIDED, Message(f"no enclosure: {failure}")
    else:
        if threshold is None:
            verdict = ProofOutcome.ENCLOSED
            statement = Message(f"the bounds are less than 1e-{digits} apart")
        elif bounds.lower > threshold.upper:
            verdict, statement = ProofOutcome.PROVED, Message(f"ν > {above}")
        elif bounds.upper <= threshold.lower:
            verdict, statement = ProofOutcome.DISPROVED, Message(f"ν ≤ {above}")
        else:
            verdict = ProofOutcome.UNDECIDED
            statement = Message(
                f"ν is too close to {above}; raise ", Setting("digits"), ", unless they are equal"
            )
    return Certificate(q, gamma, beta, digits, above, bounds, verdict, statement)


def _exact(text: str, setting: Setting, *, over_pi: bool = False) -> ExactNumber:
    try:
        factor, has_pi, divisor = angle_parts(text)
        return ExactNumber(factor, pi_power=has_pi - over_pi, divisor=divisor)
    except ValueError as error:
        raise BadInput(setting, f": {error}") from None


def _threshold(text: str) -> ExactNumber:
    """Whatever an angle may be, or that divided by π."""
    match = _OVER_PI.fullmatch(text)
    return _exact(match["numerator"] if match else text, Setting("above"), over_pi=bool(match))
