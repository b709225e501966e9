"""Compiled code on disk. Most tests compile one small kernel, as a new process would."""

import json
import math
import random
import subprocess
import sys

import numba
import numpy as np
import pytest
from numba.core.compiler import CompileResult
from numba.core.dispatcher import Dispatcher

from iterations.runtime import jit
from tests.samples import angle_flags, random_angles


def halve(values):
    values[0] /= 2


halve.__module__ = "iterations.infinite.tree"  # code is filed under its package's source


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("QAOA_AUDIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    return tmp_path / "cache"


def is_loaded(dtype=np.float64):
    """Whether the kernel came from the disk. Either way it must be right."""
    compiled, values = jit.kernel(halve), np.array([3.0], dtype)
    compiled(values)
    assert values[0] == 1.5
    return bool(compiled.stats.cache_hits)


def entries(folder):
    return sorted(folder.rglob("?" * 64))


def flip_a_bit(path, choices):
    content = bytearray(path.read_bytes())
    content[choices.randrange(len(content))] ^= 1 << choices.randrange(8)
    path.write_bytes(content)


@pytest.mark.parametrize("seed", range(5))
def test_code_with_a_flipped_bit_is_compiled_again(cache, seed):
    assert [is_loaded(), is_loaded()] == [False, True]
    flip_a_bit(*entries(cache), random.Random(seed))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_code_of_another_variant_is_never_run(cache):
    is_loaded(np.float64), is_loaded(np.float32)
    one, other = entries(cache)
    swapped = one.read_bytes(), other.read_bytes()
    other.write_bytes(swapped[0])
    one.write_bytes(swapped[1])
    assert not is_loaded()


def test_each_processor_has_its_own_code(cache, monkeypatch):
    is_loaded()
    (ours,) = entries(cache)
    generator = jit.kernel(halve).targetctx.codegen()
    system, processor, features = generator.magic_tuple()
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(generator, "magic_tuple", lambda: (system, processor, features + ",+new"))
        assert [is_loaded(), is_loaded()] == [False, True]
    assert is_loaded()
    (theirs,) = set(entries(cache)) - {ours}
    theirs.replace(ours)
    assert not is_loaded()


def test_runs_where_nothing_can_be_written(cache):
    cache.touch()
    assert [is_loaded(), is_loaded()] == [False, False]


@pytest.mark.parametrize("hook", ["_reduce", "_rebuild"])
@pytest.mark.parametrize("changed", [None, lambda *arguments: 0], ids=["missing", "otherwise"])
def test_a_changed_private_hook_costs_only_a_compilation(hook, changed, monkeypatch):
    monkeypatch.setattr(CompileResult, hook, changed)
    assert [is_loaded(), is_loaded()] == [False, False]


def test_a_numba_without_the_private_cache_or_options_still_compiles(monkeypatch):
    def without_cache(**options):
        class Plain:
            __slots__ = ("__call__",)

        def decorate(function):
            plain = Plain()
            plain.__call__ = njit(**options)(function)
            return plain

        return decorate

    njit, values = numba.njit, np.array([3.0])
    monkeypatch.setitem(jit._PRIVATE_OPTIONS, "_withdrawn", True)
    assert not is_loaded()
    monkeypatch.setattr(numba, "njit", without_cache)
    jit.kernel(halve)(values)
    assert values[0] == 1.5


def test_this_numba_has_the_options_that_make_kernels_fast():
    compiled = jit.subroutine(halve)
    assert isinstance(compiled, Dispatcher)
    assert compiled.targetoptions.items() >= jit._PRIVATE_OPTIONS.items()


@pytest.mark.slow
def test_a_hundred_flipped_bits_never_change_a_value(cache, store_folder):
    commands = [
        [*angle_flags(*random_angles(19, size=0.1))],  # deep enough to be saved
        [*angle_flags(*random_angles(3)), "--degree", "3"],
    ]

    def values():
        evaluate = [sys.executable, "-m", "harness", "evaluate", "--json"]
        return [json.loads(subprocess.check_output(evaluate + flags))["nu"] for flags in commands]

    expected, choices = values(), random.Random(0)
    files = entries(cache) + entries(store_folder)
    assert entries(cache)
    assert entries(store_folder)
    for _ in range(math.ceil(100 / len(files))):
        for path in files:
            flip_a_bit(path, choices)
        damaged = {path.read_bytes() for path in files}
        assert values() == expected
        assert not damaged & {path.read_bytes() for path in files}  # each was read, and replaced
