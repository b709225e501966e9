"""Our own kernel. It is trusted not to hang or crash, and is asked every case, however slow."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module

from harness.model.case import Case
from harness.model.messages import Message
from harness.verification.kernels.answers import Answer, Breakdown, Broke, Declined, Gap
from harness.verification.kernels.contract import Contract, Output
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.kernel import Ask, Kernel
from harness.verification.kernels.local import LocalKernel
from harness.verification.kernels.parts import Extra, Returned
from harness.verification.kernels.worker import Form

OURS = "iterations:nu"
# Taken in turn by the depth, as the passes are planned for them. A baseline holds what they give.
_ACCURACIES = 1e-3, 1e-4, 1e-5, 1e-6


def our_kernel(contract: Contract) -> Kernel:
    import iterations

    def g_matrix(gamma: Sequence[float], beta: Sequence[float], *, q: int, degree: None) -> object:
        return iterations.g_matrix(gamma, beta, q=q)

    asks = {
        None: _asking(iterations.nu, replace(contract, gradient=False, output=Output.NU)),
        Extra.GRADIENT: _asking(
            iterations.nu_and_gradient, replace(contract, gradient=True, output=Output.NU)
        ),
        Extra.G_MATRIX: _asking(
            g_matrix, replace(contract, gradient=False, output=Output.G_MATRIX)
        ),
    }
    return Kernel(
        name=OURS,
        contract=contract,
        ask_within_scope=asks[contract.extra],
        ask_for_extra={extra: asks.get(extra) or partial(_estimated, extra) for extra in Extra},
    )


def _estimated(way: Extra, case: AnyCase, _form: Form) -> Answer:
    from iterations import TooLarge

    assert isinstance(case, Case)
    try:
        value, error = _way(way, case.p)(case.gamma, case.beta, q=case.q, degree=case.degree)
    except (TooLarge, MemoryError, OSError) as refusal:
        return Declined(Message(str(refusal)), Gap.OUT_OF_REACH)
    except Exception as fault:
        return Broke(case, Message(f"raised {type(fault).__name__}: {fault}"))
    if not math.isfinite(value + error):
        return Broke(case, Message(f"returned {value} ± {error}"), Breakdown.BAD_VALUE)
    return Returned.of(value, [float(error)])


def _way(way: Extra, p: int) -> Callable[..., tuple[float, float]]:
    if way.is_approximate:
        estimate = import_module(f"iterations.{way}").estimate
        return partial(estimate, accuracy=_ACCURACIES[p % len(_ACCURACIES)], seconds=math.inf)
    from iterations import exact

    if way is Extra.ROUNDING:
        return exact.estimate
    from iterations.finite.storage import sparing_memory

    return sparing_memory()(exact.estimate)


def _asking(function: Callable[..., object], contract: Contract) -> Ask:
    from iterations import TooLarge

    def call(
        gamma: Sequence[float], beta: Sequence[float], *, q: int, degree: int | None
    ) -> object:
        try:
            return function(gamma, beta, q=q, degree=degree)
        except TooLarge as error:
            raise MemoryError(str(error)) from None

    local = LocalKernel(call, contract, patience=None)

    def ask(case: AnyCase, form: Form) -> Answer:
        """It covers every case, so only this machine's memory makes it decline one."""
        answer = local.ask(case, form)
        return replace(answer, gap=Gap.OUT_OF_REACH) if isinstance(answer, Declined) else answer

    return ask
