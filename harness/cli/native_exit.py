"""Compiled libraries may end the process themselves: OpenBLAS, out of memory, exits with 1."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager

from harness.model.status import ExitStatus

_MESSAGE = b"qaoa-audit: a compiled library ended the process, most likely for lack of memory\n"


@contextmanager
def native_exit_as_unusable() -> Iterator[None]:
    """In this block C's `exit` gives status 2. It takes glibc, where the hook can be removed."""
    libc = ctypes.CDLL(None) if os.name == "posix" else None
    if libc is None or not hasattr(libc, "gnu_get_libc_version"):
        yield
        return
    inside = True

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p)  # type: ignore[untyped-decorator]
    def on_exit(_: object) -> None:
        if inside:
            try:
                os.write(2, _MESSAGE)
            finally:
                os._exit(ExitStatus.UNUSABLE)

    owner = ctypes.c_void_p(id(on_exit))  # any address that no library has
    libc["__cxa_atexit"](on_exit, None, owner)
    try:
        yield
    finally:
        # Finalising runs the hook and forgets it. At the real exit there is no Python to run it.
        inside = False
        libc["__cxa_finalize"](owner)
