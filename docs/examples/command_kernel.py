"""The closed form at p=1, as a program that reads and writes one JSON object a line.

qaoa-audit verify --kernel-command "python docs/examples/command_kernel.py"
"""

import json
import math
import sys


def nu(gamma, beta, q, degree):
    if degree is None:
        damping, drive = math.exp(-2 * gamma**2), 2 * gamma
    else:
        d = degree - 1
        angle = 2 * gamma / math.sqrt(d)
        damping, drive = math.cos(angle) ** d, math.sqrt(d) * math.sin(angle)
        if abs(angle) < 1:  # the power D would magnify the rounding of a cosine near 1
            damping = math.exp(d * math.log1p(-2 * math.sin(angle / 2) ** 2))
    z = complex(math.cos(2 * beta), damping * math.sin(2 * beta)) ** q
    return drive * z.imag / math.sqrt(2 * q)


for line in sys.stdin:
    case = json.loads(line)
    if len(case["gamma"]) == 1:
        reply = {"nu": nu(case["gamma"][0], case["beta"][0], case["q"], case["degree"])}
    else:
        reply = {"unsupported": "only p=1"}
    print(json.dumps(reply), flush=True)
