"""Where a signature allows several ways to call a kernel, the one that is right at p=1 is taken."""

import functools
import subprocess

import pytest

import qaoa_audit
from tests.harness.verification.checks.plain_graph_kernel import cut
from tests.harness.verification.kernels.helpers import (
    KERNEL_PYTHON,
    closed_form,
    kernel_source,
    running,
)


def in_their_terms(gammas, betas, k, D):
    return closed_form(gammas, betas, q=k, degree=D and D + 1)


@functools.wraps(in_their_terms)
def adapter(gamma, beta, *, q, degree):
    return in_their_terms(gamma, beta, q, degree and degree - 1)


@functools.wraps(in_their_terms)
def adapter_of_keywords(*angles, **tree):
    return adapter(*angles, **tree)


@functools.wraps(in_their_terms)
def adapter_with_options(gamma, beta, *, q, degree, **options):
    return adapter(gamma, beta, q=q, degree=degree, **options)


def passing_on(function):
    @functools.wraps(function)
    def wrapper(*arguments, **keywords):
        return function(*arguments, **keywords)

    return wrapper


def mixer_first(beta, gamma, *, q, degree):
    return closed_form(gamma, beta, q=q, degree=degree)


def phase_called_beta(beta, gamma, *, q, degree):
    return closed_form(beta, gamma, q=q, degree=degree)


def one_known_name(beta, theta, *, q, degree):
    return closed_form(beta, theta, q=q, degree=degree)


def verified(function, **settings):
    return qaoa_audit.verify(function, **{"check": "closed-form", "max_p": 1} | settings)


@pytest.mark.parametrize(
    "function",
    [
        adapter,
        adapter_of_keywords,
        adapter_with_options,
        passing_on(closed_form),
        passing_on(adapter),
        lambda *angles, **tree: closed_form(*angles, **tree),
    ],
)
def test_a_wrapper_is_asked_every_case_and_nothing_is_assumed(function):
    (check,) = verified(function).raise_for_status().checks
    assert len(check.measurements) == check.planned
    with running(function) as kernel:
        assert kernel.assumptions == ()


def test_a_wrapper_is_handed_only_what_the_wrapped_function_takes():
    found = verified(passing_on(lambda gamma, beta: closed_form(gamma, beta)))
    assert "has no parameter q" in str(found.raise_for_status())


@pytest.mark.parametrize("wrap", [lambda function: function, passing_on], ids=["bare", "wrapped"])
@pytest.mark.parametrize(
    ("function", "phase", "mixer"),
    [
        (mixer_first, "gamma", "beta"),
        (phase_called_beta, "beta", "gamma"),
        (one_known_name, "beta", "theta"),
    ],
)
def test_the_order_that_is_right_is_taken_and_said(wrap, function, phase, mixer):
    assert (
        f"its parameter {phase} is handed the phase angles γ, and {mixer} the mixer angles β: "
        "the order that is right at p=1"
    ) in str(verified(wrap(function)).raise_for_status())


def test_the_order_of_a_graph_kernel_is_found():
    found = verified(
        lambda beta, gamma, edges: cut(beta, gamma, edges=edges),
        takes="graph",
        check="weights",
        max_qubits=4,
    )
    assert "its parameter beta is handed the phase" in str(found.raise_for_status())


def test_where_no_order_is_right_the_names_decide():
    found = verified(lambda beta, gamma, **tree: 2 * closed_form(gamma, beta, **tree))
    assert found.status == 1
    assert "its parameter gamma is handed the phase" in str(found)
    assert "the order that its names suggest" in str(found)


def test_names_and_places_that_agree_are_never_swapped():
    assert verified(lambda gamma, beta, **tree: closed_form(beta, gamma, **tree)).status == 1


def test_the_order_is_found_in_a_process_of_its_own(tmp_path):
    path = tmp_path / "kernel.py"
    path.write_text(kernel_source() + "def other(beta, gamma): return nu(beta, gamma)\n")
    found = verified(f"{path}:other").raise_for_status()
    assert "its parameter beta is handed the phase" in str(found)


def test_annotations_may_name_what_is_imported_for_type_checking_alone(tmp_path):
    """From Python 3.14 they need no quotes, and `inspect.signature` would evaluate them."""
    is_lazy = subprocess.run([KERNEL_PYTHON, "-c", "import annotationlib"], capture_output=True)
    path = tmp_path / "kernel.py"
    path.write_text(
        "from __future__ import annotations\n" * bool(is_lazy.returncode)
        + kernel_source()
        + "import functools, typing\n"
        "if typing.TYPE_CHECKING:\n"
        "    from numpy.typing import NDArray\n"
        "def typed(gamma: NDArray, beta: NDArray[float], *, q: int) -> NDArray | float:\n"
        "    return nu(gamma, beta, q)\n"
        "wrapped = functools.wraps(typed)(lambda *angles, **tree: typed(*angles, **tree))\n"
    )
    for name in "typed", "wrapped":
        verified(f"{path}:{name}", python=KERNEL_PYTHON).raise_for_status()
