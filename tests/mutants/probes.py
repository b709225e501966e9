"""What `iterations` returns on inputs of its own, which tell whether a mutant changes a number.

They share no case with `regress` or `verify`. As a script, it prints the numbers for one package.
"""

import json
import math
import sys
from random import Random

import numpy as np

import iterations

EXACT = 1e-9  # a smaller change is rounding
APPROXIMATE = 0.1  # of the estimate of the error


def _angles(random, p, strength=1.0):
    gamma = [strength * random.uniform(0.2, 0.7) for _ in range(p)]
    return gamma, sorted((random.uniform(0.1, 0.6) for _ in range(p)), reverse=True)


def _exact(gamma, beta, **tree):
    value, d_gamma, d_beta = iterations.nu_and_gradient(gamma, beta, **tree)
    numbers = [iterations.nu(gamma, beta, **tree), value, *d_gamma, *d_beta]
    if tree["degree"] is None:
        numbers += list(iterations.g_matrix(gamma, beta, q=tree["q"]).view(float).ravel())
    return [(float(number), EXACT) for number in numbers]


def _infinite(random):
    for p in (*range(1, 11), 13, 16):
        yield _exact(*_angles(random, p), q=random.randint(2, 6), degree=None)
    for p in 3, 7:
        gamma, beta = _angles(random, p)
        yield _exact([14.0, -14.3, *gamma[2:]], [0.002, *beta[1:]], q=2, degree=None)


def _finite(random):
    from iterations.finite.storage import sparing_memory

    for p in range(1, 11):
        for degree in random.randint(2, 9), random.choice((33, 500, 10**7)):
            yield _exact(*_angles(random, p), q=random.randint(2, 6), degree=degree)
    yield _exact(*_angles(random, 4, strength=4), q=2, degree=3)
    with sparing_memory():
        for p in 9, 10:
            yield _exact(*_angles(random, p), q=p - 7, degree=5)


def _approximate(estimate, shapes, random):
    for p, q, degree, accuracy in shapes:
        value, error = estimate(*_angles(random, p), q=q, degree=degree, accuracy=accuracy)
        yield [(value, APPROXIMATE * error), (error, APPROXIMATE * error)]


def _boson(random):
    from iterations.boson import estimate

    shapes = (1, 2, None, 1e-6), (4, 3, None, 1e-6), (7, 2, None, 1e-5), (9, 5, None, 1e-3)
    return _approximate(estimate, shapes, random)


def _network(random):
    from iterations.network import estimate

    shapes = (2, 2, 3, 1e-5), (5, 3, 2, 1e-5), (7, 2, 5, 1e-5), (8, 4, 6, 1e-3), (8, 3, 50, 1e-4)
    return _approximate(estimate, shapes, random)


PROBES = {"infinite": _infinite, "finite": _finite, "boson": _boson, "network": _network}


def numbers(package):
    """Each with the change that counts."""
    with np.errstate(all="ignore"):
        return [pair for found in PROBES[package](Random(package)) for pair in found]


def differ(right, mutated):
    return len(right) != len(mutated) or any(
        not math.isclose(old, new, rel_tol=0, abs_tol=most)
        for (old, most), (new, _) in zip(right, mutated, strict=True)
    )


if __name__ == "__main__":
    json.dump([pair for package in sys.argv[1:] for pair in numbers(package)], sys.stdout)
