"""The SK model at p=1, with its gradient.

qaoa-audit verify --kernel docs/examples/gradient_kernel.py:nu_and_gradient --gradient --max-p 1
"""

from math import cos, exp, sin


def nu_and_gradient(gamma, beta):
    (g,), (b,) = gamma, beta
    damping = exp(-2 * g**2)
    d_gamma = (1 - 4 * g**2) * sin(4 * b) * damping
    d_beta = 4 * g * cos(4 * b) * damping
    return g * sin(4 * b) * damping, [d_gamma], [d_beta]
