"""Serves a Python kernel over the one-JSON-object-a-line protocol.

Run as a script, and with the standard library only, so that nothing of ours is imported before
the kernel: its project may have modules with the same names.
"""

import ctypes
import faulthandler
import importlib
import importlib.util
import json
import os
import signal
import sys
import traceback
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any

# The paper's formula is complex, and real only up to rounding. Equal to the tolerance on ν.
NEGLIGIBLE_IMAGINARY_PART = 5e-11
_PR_SET_PDEATHSIG = 1

Function = Callable[..., Any]


def reply_of(function: Function, request: dict[str, Any]) -> dict[str, Any]:
    """Call a kernel, and put whatever happens into a reply.

    >>> request = {"gamma": [0.5], "beta": [0.25], "q": 2, "degree": None}
    >>> reply_of(lambda gamma, beta, q, degree: 0.5 + 0j, request)
    {'nu': 0.5}
    """
    try:
        try:
            return _call(function, request, list)
        except Exception as first:
            if not _suggests_arrays(first):
                raise
            try:
                return _call(function, request, importlib.import_module("numpy").array)
            except Exception as second:
                raise (first if _suggests_arrays(second) else second) from None
    except (NotImplementedError, MemoryError) as error:
        return {"unsupported": str(error) or type(error).__name__}
    except (Exception, SystemExit) as error:
        return {"error": f"raised {_describe(error)}"}


def _suggests_arrays(error: Exception) -> bool:
    """The signature leaves open whether angles are lists or arrays, so neither choice is wrong."""
    return isinstance(error, TypeError | AttributeError) or type(error).__name__ == "TypingError"


def _call(function: Function, request: dict[str, Any], container: Function) -> dict[str, Any]:
    gamma, beta = container(request["gamma"]), container(request["beta"])
    result = function(gamma, beta, q=request["q"], degree=request["degree"])
    if list(gamma) != request["gamma"] or list(beta) != request["beta"]:
        return {"error": "changed the caller's angles in place"}
    try:
        if isinstance(result, str | bool) or getattr(result, "ndim", 0) != 0:
            raise TypeError
        value = complex(result)
    except (TypeError, ValueError, OverflowError):
        return {"error": f"returned {result!r:.80}, which is not a number"}
    if not abs(value.imag) <= NEGLIGIBLE_IMAGINARY_PART:
        return {"error": f"returned {value}, which is not real"}
    return {"nu": value.real}


def _describe(error: BaseException) -> str:
    text = " ".join(f"{type(error).__name__}: {error}".split())[:300]
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if f.filename != __file__ and "importlib" not in f.filename]
    return f"{text} ({Path(theirs[-1].filename).name}:{theirs[-1].lineno})" if theirs else text


def _load(source: str, name: str) -> Function:
    sys.path.insert(0, os.getcwd())
    if source.endswith(".py"):
        path = Path(source).resolve(strict=True)
        sys.path.insert(0, str(path.parent))
        module_name = f"{path.stem}_kernel" if path.stem in sys.modules else path.stem
        specification = importlib.util.spec_from_file_location(module_name, path)
        assert specification is not None
        assert specification.loader is not None
        module = sys.modules[module_name] = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(module)
    else:
        module = importlib.import_module(source)
    function: object = reduce(getattr, name.split("."), module)
    if not callable(function):
        raise TypeError(f"{name} is not callable")
    return function


def _serve(source: str, name: str) -> None:
    # The protocol moves to private descriptors: a kernel may print or read, even from C.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable()
    if sys.platform == "linux":  # do not outlive a parent that was killed outright
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    del sys.argv[1:]
    try:
        function = _load(source, name)
    except (Exception, SystemExit) as error:
        replies.write(json.dumps({"error": _describe(error)}) + "\n")
        return
    replies.write(json.dumps({"ready": True}) + "\n")
    for line in requests:
        replies.write(json.dumps(reply_of(function, json.loads(line))) + "\n")


if __name__ == "__main__":
    _serve(*sys.argv[1:])
