"""Kernels for the tests of several rooms."""

import inspect
import math
import os
import shlex
import subprocess
import sys

import pytest

from harness.verification.kernels.choice import KernelChoice
from harness.verification.kernels.settings import contract_from

# For the tests of `--python` that need another version, or another library.
KERNEL_PYTHON = os.environ.get("QAOA_AUDIT_KERNEL_PYTHON") or sys.executable

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals or POSIX quoting")


def command_line(*words):
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)([*map(str, words)])


def running(function, **settings):
    """In this process, and asked every case, so that coverage does not depend on the clock."""
    choice = KernelChoice(function=function, contract=contract_from(**settings), timeout=10**5)
    return choice.running(leave_out_slow_cases=False)


def closed_form(gamma, beta, *, q=2, degree=None):
    """In floats, so that a process of its own starts and answers at once."""
    if len(gamma) > 1:
        raise NotImplementedError("only p=1")
    if degree is None:
        damping, drive = math.exp(-2 * gamma[0] ** 2), 2 * gamma[0]
    else:
        root = math.sqrt(degree - 1)
        angle = 2 * gamma[0] / root
        damping, drive = math.cos(angle) ** (degree - 1), root * math.sin(angle)
        if abs(angle) < 1:
            damping = math.exp((degree - 1) * math.log1p(-2 * math.sin(angle / 2) ** 2))
    z = complex(math.cos(2 * beta[0]), damping * math.sin(2 * beta[0])) ** q
    return drive * z.imag / math.sqrt(2 * q)


def kernel_source(before="pass", after="pass", *, parameters="q=2, degree=None"):
    """A module whose `nu` is the closed form, with a statement on either side of it."""
    return (
        "import math, os, sys, time\n"
        "q, degree = 2, None\n"
        f"{inspect.getsource(closed_form)}\n"
        f"def nu(gamma, beta, {parameters}):\n"
        f"    {before}\n"
        "    value = closed_form(gamma, beta, q=q, degree=degree)\n"
        f"    {after}\n"
        "    return value\n"
    )
