"""The one place that sets the compiler's options."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba

from iterations.runtime.code_cache import CodeCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy"}
# Kernels never allocate, so they go without reference counts, which cost as much as small loops.
_PRIVATE_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. Its machine code is kept on disk where possible."""
    dispatcher = _compiled(function, _PRIVATE_OPTIONS)
    with suppress(AttributeError):  # a numba without this hook compiles afresh
        dispatcher._cache = CodeCache(function, dispatcher._cache)
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """Compile a function that only kernels call."""
    return cast(_Function, _compiled(function, _PRIVATE_OPTIONS | {"no_cpython_wrapper": True}))


def _compiled(function: Callable[..., Any], private_options: dict[str, bool]) -> Any:
    known = {name: value for name, value in private_options.items() if _numba_knows(name)}
    return numba.njit(**_OPTIONS, **known)(function)


@cache
def _numba_knows(option: str) -> bool:
    """The private options only save time, and numba refuses one that it does not know."""
    try:
        return hasattr(numba.njit(lambda: None).targetdescr.options, option)
    except AttributeError:
        return False
