import math

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

from iterations.ascent import Point, ascend


def summit(objective, start, hessian=None):
    calls = []

    def counted(at):
        calls.append(at)
        return objective(at)

    first = Point(np.array(start), *objective(np.array(start)))
    limits = {"stride": 0.5, "aim": 1e-8, "noise": 1e-12, "most_steps": 200}
    return ascend(counted, first, hessian=hessian, **limits), len(calls)


def test_the_true_hessian_of_a_quadratic_needs_one_step():
    hessian = -np.array([[1000.0, 5.0], [5.0, 1.0]])
    best, steps = summit(lambda x: (x @ hessian @ x / 2, hessian @ x), [0.1, 0.3], hessian)
    assert steps == 1
    np.testing.assert_allclose(best.at, 0, atol=1e-12)


@pytest.mark.parametrize("guess", [None, np.zeros((2, 2)), np.eye(2), np.diag([-1e6, 1e-3])])
def test_any_guess_leads_along_rosenbrocks_valley(guess):
    best, _ = summit(lambda x: (-rosen(x), -rosen_der(x)), [-1.2, 1.0], guess)
    np.testing.assert_allclose(best.at, 1, atol=1e-7)


def test_a_step_out_of_reach_is_shortened():
    best, _ = summit(lambda x: (-(x @ x) if x[0] < 0.01 else -math.inf, -2 * x), [-0.1])
    np.testing.assert_allclose(best.at, 0, atol=1e-8)


def test_noise_in_the_gradient_ends_the_search():
    random = np.random.default_rng(0)
    best, steps = summit(lambda x: (-(x @ x), random.normal(-2 * x, 1e-7)), np.ones(6))
    assert steps < 60
    np.testing.assert_allclose(best.at, 0, atol=1e-6)
