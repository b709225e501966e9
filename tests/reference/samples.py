"""Seeded angles, and values with a source outside the code."""

import numpy as np

# Basso, Farhi, Marwaha, Villalonga and Zhou, arXiv:2110.14206: Table 1, and the appendix's angles.
PAPER = {
    2: ("0.3817,0.6655", "0.4960,0.2690", 0.4075),
    4: ("0.2949,0.5144,0.5586,0.6429", "0.5710,0.4176,0.3028,0.1729", 0.5157),
    6: (
        "0.2528,0.4531,0.4750,0.5146,0.5650,0.6392",
        "0.6004,0.4670,0.3880,0.3176,0.2325,0.1291",
        0.5721,
    ),
    10: (
        "0.2089,0.3902,0.4066,0.4305,0.4423,0.4604,0.4858,0.5256,0.5789,0.6402",
        "0.6235,0.5029,0.4437,0.4092,0.3673,0.3246,0.2758,0.2208,0.1578,0.0855",
        0.6314,
    ),
}


def paper_row(p):
    gamma, beta, value = PAPER[p]
    return [*map(float, gamma.split(","))], [*map(float, beta.split(","))], value


def angles(p, *seed, gamma_size=1.0):
    """Angles of both signs, small enough in γ that ν is not damped to nothing."""
    random = np.random.default_rng([p, *(n or 0 for n in seed)])
    gamma = random.uniform(0.1, 0.8, p) * random.choice([1, -1], p) * gamma_size
    return gamma.tolist(), random.uniform(-np.pi, np.pi, p).tolist()
