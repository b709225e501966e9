"""Angles that several tests use."""

from functools import cache

import numpy as np

from harness.data import PAPER_PATH
from harness.model.audit_settings import AuditSettings
from harness.reading.files import printed_tables


@cache
def paper_table():
    return printed_tables([PAPER_PATH], AuditSettings())[0].tables[0]


def random_angles(p, *, seed=0, size=0.7):
    return np.random.default_rng([seed, p]).uniform(-size, size, (2, p)).tolist()


def paper_angles(p):
    claim = paper_table().readable[p - 1]
    return [angle.value for angle in claim.gamma], [angle.value for angle in claim.beta]


def angle_flags(gamma, beta):
    return ["--gamma", ",".join(map(repr, gamma)), "--beta", ",".join(map(repr, beta))]
