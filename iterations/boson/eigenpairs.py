"""The leading eigenpairs of a Hermitian matrix, while other threads go on.

SciPy's Python wrappers of the first two steps hold the interpreter's lock, which would idle the
second core. So those go through its table of LAPACK's entry points, as ctypes releases the lock.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterations.boson.fock import Complex, Real

# With workspace for fewer columns than this, LAPACK falls back to slow unblocked code.
_BLOCK = 64

_Argument = NDArray[Any] | int | bytes


def leading_eigenpairs(hermitian: Complex, *, above: Real) -> tuple[Real, Complex]:
    """The largest eigenvalue, and each next one that exceeds its entry of `above`.

    These are the steps of `eigh`, but only the vectors that are wanted take the last and dearest.
    """
    from scipy.linalg import lapack

    size = len(hermitian)
    reflectors = np.array(hermitian, dtype=np.complex128, order="F")
    values, beside, scales = np.empty(size), np.empty(size), np.empty(size, dtype=np.complex128)
    work = np.empty(_BLOCK * (size + _BLOCK + 1), dtype=np.complex128)
    _call("zhetrd", b"L", size, reflectors, size, values, beside, scales, work, len(work))

    real_vectors = np.empty((size, size), order="F")
    reals, integers = np.empty(1 + 4 * size + size**2), np.empty(3 + 5 * size, dtype=np.int64)
    workspace = reals, len(reals), integers, len(integers)
    _call("dstevd", b"V", size, values, beside, real_vectors, size, *workspace)

    values = values[::-1]
    kept = max(1, int(np.count_nonzero(values[: len(above)] > above)))
    vectors = real_vectors[:, : -kept - 1 : -1].astype(np.complex128, order="C")
    turns = reflectors[1:, :-1], scales[:-1]
    vectors[1:], _, _ = lapack.zunmqr("L", "N", *turns, vectors[1:], len(work))
    return values[:kept], vectors


def _call(routine: str, *arguments: _Argument) -> None:
    """All goes by address. Little-endian 64-bit integers serve a LAPACK of either width."""
    status = np.zeros(1, dtype=np.int64)
    arrays = [np.asarray(argument) for argument in (*arguments, status)]
    _entry_point(routine, len(arrays))(*(array.ctypes.data for array in arrays))
    if status[0]:
        raise np.linalg.LinAlgError("the Schmidt weights of a bond did not converge")


@cache
def _entry_point(routine: str, arguments: int) -> Callable[..., None]:
    from scipy.linalg import cython_lapack

    capsule = vars(cython_lapack)["__pyx_capi__"][routine]
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)
    address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    name = name_of(("PyCapsule_GetName", ctypes.pythonapi))(capsule)
    address = address_of(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)
