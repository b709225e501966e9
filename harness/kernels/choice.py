"""From the flags of a command to a running kernel."""

import math
import shlex
import signal
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from harness.kernels.answers import Answer, Declined
from harness.kernels.kernel import Kernel, our_kernel
from harness.model.case import Case
from harness.model.conventions import Convention, PhaseLayer

DEFAULT_TIMEOUT = 60.0  # long enough for a first call that compiles


@dataclass(frozen=True, kw_only=True)
class KernelChoice:
    function: str | None = None
    command: str | None = None
    convention: Convention = field(default_factory=Convention)
    max_p: int | None = None
    timeout: float = DEFAULT_TIMEOUT
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.function is not None and self.command is not None:
            raise ValueError("give --kernel or --kernel-command, not both")
        if not 0 < self.timeout <= threading.TIMEOUT_MAX:
            raise ValueError(f"--timeout must be a positive number of seconds, not {self.timeout}")
        if self.is_ours and self.convention != Convention():
            raise ValueError(
                "--convention and the scale flags describe the angles that another kernel "
                "takes: give --kernel or --kernel-command too"
            )

    @property
    def is_ours(self) -> bool:
        return self.function is None and self.command is None

    @property
    def flags(self) -> list[str]:
        """The flags that choose this kernel again, quoted for a shell."""
        settings = (
            ("--kernel", self.function, None),
            ("--kernel-command", self.command, None),
            ("--convention", self.convention.layer, PhaseLayer.PAPER),
            ("--gamma-scale", self.convention.gamma_scale, 1),
            ("--beta-scale", self.convention.beta_scale, 1),
            ("--max-p", self.max_p, None),
            ("--timeout", self.timeout, DEFAULT_TIMEOUT),
        )
        return [
            f"{flag} {shlex.quote(str(value))}"
            for flag, value, default in settings
            if value != default
        ]

    @contextmanager
    def running(self) -> Iterator[Kernel]:
        with _unwinding_on_termination(), closing(self._start()) as kernel:
            yield _Converted(kernel, convention=self.convention, max_p=self.max_p)

    def _start(self) -> Kernel:
        from harness.kernels.isolated import IsolatedKernel
        from harness.kernels.pacing import PacedKernel

        if self.function is not None:
            isolated = IsolatedKernel.from_function(
                self.function, timeout=self.timeout, threads=self.threads
            )
        elif self.command is not None:
            isolated = IsolatedKernel.from_command(
                self.command, timeout=self.timeout, threads=self.threads
            )
        else:
            return our_kernel()
        return PacedKernel(isolated, timeout=self.timeout)


class _Converted(Kernel):
    """Hands the kernel its angles in its own convention."""

    def __init__(self, inner: Kernel, *, convention: Convention, max_p: int | None) -> None:
        self.name, self.gradient = inner.name, inner.gradient
        self.seconds_per_check = inner.seconds_per_check
        self.converts_angles = convention != Convention()
        self._inner, self._convention, self._max_p = inner, convention, max_p or math.inf

    def ask(self, case: Case) -> Answer:
        if case.p > self._max_p:
            return Declined("over --max-p", by_us=True)
        if case.degree is None and self._convention.layer is not PhaseLayer.PAPER:
            return Declined(f"the '{self._convention.layer}' convention has no infinite degree")
        angles = self._convention.from_paper(case.gamma, case.beta, degree=case.degree)
        return self._inner.ask(case.with_angles(*angles))


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """A CI job is cancelled by SIGTERM, which by default would leave a hung kernel running."""

    def leave(number: int, _frame: object) -> None:
        raise SystemExit(128 + number)

    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    taken = [n for n in numbers if on_main_thread and signal.getsignal(n) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
