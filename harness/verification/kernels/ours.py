"""Our own kernel. It is trusted not to hang or crash, and is asked every case, however slow."""

from collections.abc import Sequence
from dataclasses import replace

from harness.verification.kernels.answers import Answer, Declined, Gap
from harness.verification.kernels.contract import Contract
from harness.verification.kernels.graph_case import AnyCase
from harness.verification.kernels.kernel import Kernel
from harness.verification.kernels.local import LocalKernel
from harness.verification.kernels.worker import Form

OURS = "iterations:nu"


def our_kernel(contract: Contract) -> Kernel:
    import iterations

    def nu(gamma: Sequence[float], beta: Sequence[float], *, q: int, degree: int | None) -> float:
        try:
            return iterations.nu(gamma, beta, q=q, degree=degree)
        except iterations.TooLarge as error:
            raise MemoryError(str(error)) from None

    local = LocalKernel(nu, contract, patience=None)

    def ask(case: AnyCase, form: Form) -> Answer:
        """It covers every case, so only this machine's memory makes it decline one."""
        answer = local.ask(case, form)
        return replace(answer, gap=Gap.OUT_OF_REACH) if isinstance(answer, Declined) else answer

    return Kernel(
        name=OURS, contract=contract, ask_within_scope=ask, gradient=iterations.nu_and_gradient
    )
