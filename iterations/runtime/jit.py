"""The one place that sets the compiler's options."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from iterations.runtime.machine import cache_folder
from iterations.runtime.version import source_hash

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels never allocate, so they go without reference counts, which cost as much as small loops.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A damaged file or a full disk costs a compilation, where numba's own cache would raise."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # unpickling damaged bytes can raise anything
            # numba would first import its whole compiler and SciPy, half a second that finished
            # code does not need.
            rtsys.initialize(context)
            code = self._load_overload(signature, context)
            # Two processes that save different variants at once can leave one in the other's file.
            if code is None or code.signature.args == tuple(signature):
                return code
        with suppress(OSError):
            self.flush()
        return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, code)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. Its machine code is kept on disk where possible."""
    folder = _code_folder(function.__module__.rpartition(".")[0])
    dispatcher = numba.njit(**_OPTIONS)(function)
    if folder is not None:
        usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _ForgivingCache(function)
        finally:
            numba.config.CACHE_DIR = usual_folder
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """Compile a function that only kernels call."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


@cache
def _code_folder(package: str) -> Path | None:
    # numba notices a change only in a kernel's own file, so the name covers all that it calls.
    root = Path(numba.config.CACHE_DIR or cache_folder() / "compiled")
    folder = root / numba.__version__ / source_hash((package, "iterations.runtime"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None
