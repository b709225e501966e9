"""What the checks see of a kernel."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Self

from harness.model.messages import Message, Setting
from harness.verification.kernels.answers import Answer, Breakdown, Broke, Declined, Gap
from harness.verification.kernels.contract import Contract
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.worker import Form

Ask = Callable[[AnyCase, Form], Answer]
Gradient = Callable[..., tuple[float, Iterable[float], Iterable[float]]]


@dataclass(frozen=True, kw_only=True)
class Kernel:
    """Answers every case with a number, a refusal or a cause of failure, and never raises."""

    name: str
    contract: Contract
    ask_within_scope: Ask
    settings: tuple[Setting, ...] = ()  # those that choose it again
    is_chosen_by_settings: bool = True  # a function object is not
    assumptions: tuple[Message, ...] = ()  # what was read from its signature
    gradient: Gradient | None = None
    seconds_per_check: float = math.inf
    spare_time: Callable[[], Ask] | None = None

    def ask(self, case: AnyCase, form: Form = Form.USUAL) -> Answer:
        """A number is in the kernel's own quantity: see `Contract.scale`."""
        if reason := self.contract.excludes(case):
            return Declined(reason, Gap.NOT_MEANT)
        return self.ask_within_scope(case, form)

    def with_spare_time(self) -> Self | None:
        """For a few of the cases that it was too slow for. None if it is asked every case."""
        return replace(self, ask_within_scope=self.spare_time()) if self.spare_time else None


def in_its_convention(ask: Ask, contract: Contract) -> Ask:
    """Hands a kernel its own angles, and lets it refuse a type of input that it has never taken."""
    taken = {Form.USUAL}

    def converted(case: AnyCase, form: Form) -> Answer:
        handed = contract.handed(case)
        answer = ask(handed, form)
        if isinstance(answer, float):
            taken.add(form)
        if not isinstance(answer, Broke):
            return answer
        raised = answer.how is Breakdown.ERROR
        if raised and form not in taken and not isinstance(ask(handed, Form.USUAL), Broke):
            return Declined(Message(f"it cannot be handed {form.value}"), Gap.NOT_MEANT)
        return replace(answer, case=case)

    return converted
