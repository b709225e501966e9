"""Angles that several tests use."""

import numpy as np

from harness.audit.paper import paper_table


def random_angles(p, *, seed=0, size=0.7):
    return np.random.default_rng([seed, p]).uniform(-size, size, (2, p)).tolist()


def paper_angles(p):
    claim = paper_table().claims[p - 1]
    return [angle.value for angle in claim.gamma], [angle.value for angle in claim.beta]


def angle_flags(gamma, beta):
    return ["--gamma", ",".join(map(repr, gamma)), "--beta", ",".join(map(repr, beta))]
