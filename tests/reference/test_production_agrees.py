"""Production against every reference, at seeded random angles, as deep as each reaches.

With `-rP`, each test shows its worst error.
"""

import pytest

import iterations
from reference import aer, closed_form, enclosure, extended, precise, sk
from tests.reference.samples import angles

AER_TOLERANCE = 1e-11  # Aer adds up to 2^26 probabilities one by one
TOLERANCE = 1e-12  # thousands of roundings of production's float64
QS = (2, 3, 4, 5)
DEGREES = (2, 3, 8, 1000, 10**12)


def grid(depths, qs=QS, degrees=(None,)):
    return [(p, q, degree) for p in depths for q in qs for degree in degrees]


def quick(module, shapes):
    return pytest.param(module, shapes, id=f"{module.__name__}-to-p={max(shapes)[0]}")


def slow(module, shapes):
    name = f"{module.__name__}-far-to-p={max(shapes)[0]}"
    return pytest.param(module, shapes, id=name, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("module", "shapes"),
    [
        quick(closed_form, grid([1], degrees=DEGREES) + grid([1], qs=[6, 7])),
        quick(sk, grid(range(1, 7), qs=[2])),
        quick(precise, grid(range(1, 6))),
        quick(precise, grid([2, 3], degrees=DEGREES) + grid([4], degrees=[4])),
        quick(enclosure, grid(range(1, 10))),
        quick(extended, grid([5, 6], degrees=DEGREES) + grid([7], degrees=[5])),
        quick(
            aer,
            grid(range(1, 8), qs=[2], degrees=[2])
            + grid([1], qs=[2], degrees=range(3, 9))
            + [(2, 2, 3), (1, 3, 2), (1, 3, 3), (1, 4, 2)],
        ),
        slow(sk, grid([7, 8], qs=[2])),
        slow(precise, grid([6, 7]) + grid([8], qs=[2, 5])),
        slow(precise, grid([5], degrees=[3, 10**12]) + grid([6], degrees=[8]) + [(7, 3, 4)]),
        slow(enclosure, grid([10, 11, 12, 13]) + grid([14], qs=[2])),
        slow(extended, grid([8, 9], degrees=[3, 10**12]) + grid([10], degrees=[8]) + [(11, 2, 3)]),
        slow(aer, [(10, 2, 2), (2, 2, 4), (2, 3, 2), (1, 3, 4), (1, 5, 2)]),
    ],
)
def test_production_agrees(module, shapes):
    errors = {}
    for p, q, degree in shapes:
        gamma, beta = angles(p, q, degree)
        expected = module.nu(gamma, beta, q=q, degree=degree)
        errors[p, q, degree] = abs(iterations.nu(gamma, beta, q=q, degree=degree) - expected)
    worst = max(errors, key=errors.get)
    print(f"worst error {errors[worst]:.1e} at (p, q, degree) = {worst}")
    tolerance = AER_TOLERANCE if module is aer else TOLERANCE
    assert {shape: error for shape, error in errors.items() if not error <= tolerance} == {}
