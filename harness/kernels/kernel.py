"""What the checks see of a kernel, and the simplest kind: a function in this process."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from harness.kernels.answers import Answer, Broke, Declined
from harness.kernels.worker import Function, reply_of
from harness.model.case import Case

Gradient = Callable[..., tuple[float, Iterable[float], Iterable[float]]]
OURS = "iterations:nu"


class Kernel:
    """Answers every case with a number, a refusal or a cause of failure, and never raises."""

    name: str
    gradient: Gradient | None = None
    seconds_per_check = math.inf
    converts_angles = False

    def ask(self, case: Case) -> Answer:
        raise NotImplementedError

    def close(self) -> None:
        """Release whatever the kernel holds."""


class LocalKernel(Kernel):
    """A function that is trusted not to hang or crash. It is asked every case, however slow."""

    def __init__(self, function: Function, *, name: str, gradient: Gradient | None = None) -> None:
        self._function, self.name, self.gradient = function, name, gradient

    def ask(self, case: Case) -> Answer:
        return answer_from(reply_of(self._function, case.to_json()), case)


def our_kernel() -> Kernel:
    import iterations

    return LocalKernel(iterations.nu, name=OURS, gradient=iterations.nu_and_gradient)


def answer_from(reply: dict[str, Any], case: Case) -> Answer:
    """Read one reply of the protocol. Its integers must have been parsed as floats."""
    if reply.get("error"):
        return Broke(case, f"{reply['error']!s:.400}")
    if reply.get("unsupported") not in (None, False):
        return Declined(f"{reply['unsupported']!s:.200}")
    if "nu" not in reply:
        return Broke(case, f'replied {reply!r:.80}, with no "nu", "unsupported" or "error"')
    nu = reply["nu"]
    if not isinstance(nu, float):
        return Broke(case, f"returned {nu!r:.80}, which is not a number")
    return nu if math.isfinite(nu) else Broke(case, f"returned {'NaN' if math.isnan(nu) else nu}")
