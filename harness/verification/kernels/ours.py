"""Our own kernel. It is trusted not to hang or crash, and is asked every case, however slow."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from harness.verification.kernels.answers import Answer, Declined, Gap
from harness.verification.kernels.contract import Contract, Output
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.kernel import Ask, Kernel
from harness.verification.kernels.local import LocalKernel
from harness.verification.kernels.parts import Extra
from harness.verification.kernels.worker import Form

OURS = "iterations:nu"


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
        ask_for_extra={extra: asks[extra] for extra in Extra},
    )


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
