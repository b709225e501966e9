"""Loading native libraries only where `ulimit -v` leaves them room: else they abort or hang."""

import os
import sys
from functools import cache
from importlib import import_module

from iterations.runtime.machine import memory_left, present_cores
from iterations.runtime.memory import shortage

_MB = 10**6
# Address space, measured on Linux and rounded up.
_SIZES = {"numba": 200 * _MB, "scipy.linalg": 50 * _MB}
_BLAS_THREAD = 42 * _MB  # its stack and buffer; SciPy's BLAS starts them as it loads


@cache
def load(*libraries: str, job: str, working_megabytes: int = 0) -> None:
    """Import them, or raise TooLarge. The working space is what their first use maps."""
    missing = [name for name in libraries if name not in sys.modules]
    needed = working_megabytes * _MB + sum(_SIZES[name] for name in missing)
    if "scipy.linalg" in missing:
        needed += _BLAS_THREAD * _blas_threads()
    if needed > memory_left().get("ulimit", needed):
        raise shortage(job, needed, limit="ulimit")
    for name in libraries:
        import_module(name)


def _blas_threads() -> int:
    """OpenBLAS heeds these variables, and no quota."""
    for name in "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS":
        if (asked := os.environ.get(name, "")).isdecimal() and int(asked):
            return min(int(asked), present_cores())
    return present_cores()
