"""Gradients and G matrices, as users bring them."""

import math
import sys

import pytest

from harness.verification.checks.catalogue import CHECKS
from harness.verification.checks.graph_circuit import cut_slopes
from harness.verification.kernels.contract import Takes
from harness.verification.kernels.graph_case import GraphCase
from harness.verification.kernels.parts import Extra
from tests.harness.verification.checks.right_kernels import EXAMPLES
from tests.harness.verification.kernels.helpers import KERNEL_PYTHON, command_line

SIMULATION = 1e-13  # a few dozen gates in float64
PROGRAM = """
import json, runpy, sys
function = runpy.run_path({path!r})[{name!r}]
for line in sys.stdin:
    case = json.loads(line)
    result = function(case["gamma"], case["beta"])
    print(json.dumps({reply}), flush=True)
"""
GRADIENT = "gradient_kernel.py", "nu_and_gradient", "--gradient", "--max-p=1"
G_MATRIX = "g_kernel.py", "g_matrix", "--quantity=g-matrix", "--max-p=2"
COMMANDS = {
    "two lists": (GRADIENT, "dict(zip(('nu', 'd_gamma', 'd_beta'), result))"),
    "one list": (GRADIENT, "{'nu': result[0], 'gradient': result[1] + result[2]}"),
    "G": (
        G_MATRIX,
        "{'g-matrix': [[{'re': z.real, 'im': z.imag} for z in row] for row in result]}",
    ),
}


def checks_of(extra):
    return {check.name for check in CHECKS[Takes.ANGLES] if check.extra is extra}


def passed(outcome):
    assert outcome.status == 0, outcome.stdout + outcome.stderr
    return {check["name"] for check in outcome.json["checks"] if check["status"] == "passed"}


def as_in_the_manual(file):
    """The arguments of the command in an example's docstring, which the manual shows too."""
    command = (EXAMPLES / file).read_text("utf-8").splitlines()[2]
    manual = (EXAMPLES.parent / "verifying.md").read_text("utf-8").replace("\\\n", "")
    assert command in " ".join(manual.split())
    return [word.replace("docs/examples", str(EXAMPLES)) for word in command.split()[1:]]


def test_the_gradient_example_passes(cli):
    outcome = cli(*as_in_the_manual("gradient_kernel.py"), "--json")
    assert {"closed-form", "gradient", "gradient-special-angles", "gradient-laws"} <= passed(
        outcome
    )
    shown = (EXAMPLES / "gradient_kernel.py").read_text("utf-8").partition('"""\n\n')[2]
    assert shown in (EXAMPLES.parent / "verifying.md").read_text("utf-8")


def test_the_g_example_passes(cli):
    outcome = cli(*as_in_the_manual("g_kernel.py"), "--json")
    assert {"mpmath", *checks_of(Extra.G_MATRIX)} <= passed(outcome)


@pytest.mark.jax
@pytest.mark.parametrize("seed", range(1, 21))
def test_no_seed_accuses_the_jax_example(cli, seed):
    arguments = as_in_the_manual("jax_kernel.py")[:-1]
    outcome = cli(*arguments, KERNEL_PYTHON, "--seed", seed, "--json")
    assert checks_of(Extra.GRADIENT) <= passed(outcome)


def verify_command(cli, example, reply, *flags):
    file, name, *settings = example
    program = PROGRAM.format(path=str(EXAMPLES / file), name=name, reply=reply)
    command = command_line(sys.executable, "-c", program)
    return cli("verify", "--kernel-command", command, "--q=2", "--degree=inf", *settings, *flags)


@pytest.mark.parametrize("shape", COMMANDS)
def test_a_command_passes(cli, shape):
    check = "g-entries" if shape == "G" else "gradient"
    assert passed(verify_command(cli, *COMMANDS[shape], "--check", check, "--json")) == {check}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 21))
def test_no_seed_accuses_a_command(cli, seed):
    for example, reply in COMMANDS.values():
        assert passed(verify_command(cli, example, reply, "--seed", seed, "--json"))


@pytest.mark.parametrize(
    ("reply", "status", "cause"),
    [
        ("{'nu': result[0]}", 2, "not (value, d_gamma, d_beta) with 1 of each"),
        ("{'nu': result[0], 'gradient': result[1]}", 2, "nor (value, gradient) with 2"),
        ("{'nu': result[0], 'gradient': ['1', '2']}", 2, "not made of numbers"),
        ("{'nu': result[0], 'gradient': [0, float('nan')]}", 1, "NaN for the slope in β_1"),
    ],
)
def test_a_bad_gradient_is_described(cli, reply, status, cause):
    outcome = verify_command(cli, GRADIENT, reply, "--check=gradient")
    assert outcome.status == status
    assert cause in " ".join((outcome.stdout + outcome.stderr).split())


@pytest.mark.parametrize("example", [GRADIENT, G_MATRIX], ids=["gradient", "G"])
def test_a_forgotten_flag_is_named(cli, example):
    file, name, flag, depth = example
    outcome = cli("verify", "--kernel", f"{EXAMPLES / file}:{name}", depth)
    assert outcome.status == 2
    assert flag.replace("=", " ") in outcome.stderr


def test_the_slopes_of_a_weighted_path_equal_the_closed_form():
    """An edge gains w/4 · sin 4β · sin γw · (1 + cos γw′), where w′ is the other's weight."""
    (g, b), weights = (0.7, 0.3), (1.3, -0.6)
    d_gamma = d_beta = 0.0
    for w, other in weights, weights[::-1]:
        ends, d_ends = 1 + math.cos(g * other), -other * math.sin(g * other)
        d_gamma += w / 4 * math.sin(4 * b) * (w * math.cos(g * w) * ends + math.sin(g * w) * d_ends)
        d_beta += w * math.cos(4 * b) * math.sin(g * w) * ends
    path = GraphCase((g,), (b,), ((0, 1, weights[0]), (1, 2, weights[1])))
    assert cut_slopes(path) == pytest.approx([d_gamma, d_beta], rel=0, abs=SIMULATION)
