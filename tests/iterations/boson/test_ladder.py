"""Budgets, progress and repeatability. The clock is a counter, so nothing here is timed."""

import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest
from threadpoolctl import threadpool_info

import iterations
from iterations import boson, ladder
from iterations.boson import chain
from iterations.boson.ladder import MAX_DEPTH

GAMMA, BETA = np.linspace(0.2, 0.6, 10), np.linspace(0.6, 0.1, 10)


@pytest.fixture
def ticking_clock(monkeypatch):
    """One second a look; a pass over ten layers looks about 160 times."""
    monkeypatch.setattr(ladder, "time", SimpleNamespace(monotonic=itertools.count().__next__))


@pytest.mark.usefixtures("ticking_clock")
def test_less_time_gives_a_larger_but_honest_estimate():
    exact = iterations.nu(GAMMA, BETA)
    errors = []
    for seconds in 200, 400, 600, math.inf:
        nu, error = boson.estimate(GAMMA, BETA, seconds=seconds)
        assert abs(nu - exact) <= error
        errors.append(error)
    assert errors[0] > errors[1] > errors[2] > 1e-6 >= errors[3]


@pytest.mark.usefixtures("ticking_clock")
def test_no_time_for_one_pass_is_a_refusal():
    with pytest.raises(iterations.TooLarge, match=r"reached only layer \d of 10: allow more time"):
        boson.estimate(GAMMA, BETA, seconds=50)


def test_little_memory_gives_a_larger_but_honest_estimate(monkeypatch):
    monkeypatch.setattr(ladder, "free_memory", lambda: 600_000)
    nu, error = boson.estimate(GAMMA, BETA, accuracy=1e-7)
    assert abs(nu - iterations.nu(GAMMA, BETA)) <= error
    assert error > 1e-7


def test_no_memory_for_one_pass_is_a_refusal():
    with iterations.execution(max_memory=1), pytest.raises(iterations.TooLarge, match="MB"):
        boson.estimate(GAMMA, BETA)


def test_any_number_of_threads_gives_the_same_bits(monkeypatch):
    monkeypatch.setattr(chain, "_SHARED_FROM_ENTRIES", 100)
    results, pools = set(), set()

    def look(label, share):
        if share == 0:
            pools.update(p["num_threads"] for p in threadpool_info() if p["user_api"] == "blas")

    for threads in 1, 2:
        with iterations.execution(threads=threads, progress=look):
            results.add(boson.estimate(GAMMA, BETA, accuracy=1e-3))
    assert len(results) == 1
    assert pools <= {1}


@pytest.mark.usefixtures("ticking_clock")
def test_saved_passes_give_the_same_bits_in_no_time(tmp_path):
    with iterations.execution(store=tmp_path):
        first = boson.estimate(GAMMA, BETA, accuracy=1e-3, seconds=math.inf)
        assert boson.estimate(GAMMA, BETA, accuracy=1e-3, seconds=50) == first


def test_the_forecast_grows_with_depth_and_accuracy():
    assert 0 < boson.seconds(20) < boson.seconds(40) < boson.seconds(40, accuracy=1e-7) < math.inf


def test_past_its_reach_the_forecast_is_infinite():
    assert boson.seconds(5, degree=3) == math.inf
    too_deep = np.full(MAX_DEPTH + 1, 0.1)
    assert boson.seconds(len(too_deep)) == math.inf
    with pytest.raises(iterations.TooLarge, match="limit"):
        boson.estimate(too_deep, too_deep)
