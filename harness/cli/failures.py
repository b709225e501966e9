"""What the user is told when a command ends without a result."""

import dis
import sys
import traceback
from contextlib import suppress

from harness.model.errors import Refusal, refusal_message
from harness.model.status import ExitStatus

# These cannot import our errors. They refuse with ValueError and NotImplementedError.
_PLAIN_REFUSERS = ("iterations", "reference")
_OUR_PACKAGES = ("iterations", "reference", "harness", "qaoa_audit")


def reported(error: BaseException) -> ExitStatus:
    """Give the cause in one line, or a traceback if the fault is ours, and return the status."""
    if isinstance(error, KeyboardInterrupt):
        return ExitStatus.INTERRUPTED
    with suppress(MemoryError):  # the status matters more than the message
        cause = _cause(error)
        if cause is None:
            traceback.print_exception(error)
            cause = "this is a fault in qaoa-audit itself, and says nothing about your input"
        sys.stderr.write(f"qaoa-audit: {cause}\n")
    return ExitStatus.UNUSABLE


def _cause(error: BaseException) -> str | None:
    match error:
        case Refusal():
            return error.message.with_flags()
        case ValueError() | NotImplementedError() if _is_plain_refusal(error):
            return refusal_message(error).with_flags()
        case MemoryError():
            return "out of memory; allow this process more, or ask for a smaller depth"
        case OSError():
            return str(error)
        case ImportError() if _package(error.name) not in _OUR_PACKAGES:
            cause = " ".join(str(error.__cause__ or error).split())
            return f"a library cannot be loaded ({cause}); check its installation and free memory"
    return None


def _is_plain_refusal(error: BaseException) -> bool:
    """Whether production or a reference meant it: by a class of its own, or by its own `raise`.

    A slip such as arrays of unequal shape gives a ValueError there too, but from another statement.
    """
    if _package(type(error).__module__) in _PLAIN_REFUSERS:
        return True
    origin = error.__traceback__
    while origin and origin.tb_next:
        origin = origin.tb_next
    return (
        origin is not None
        and _package(origin.tb_frame.f_globals.get("__name__")) in _PLAIN_REFUSERS
        and dis.opname[origin.tb_frame.f_code.co_code[origin.tb_lasti]] == "RAISE_VARARGS"
    )


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]
