"""The list of checks, cheapest first."""

from collections.abc import Sequence

from harness.checks import agreement, laws
from harness.checks.check import Check
from harness.checks.tolerances import (
    EXTRAPOLATION,
    HARD_ANGLES,
    ROUNDING,
    SLOPE,
    TRUNCATION,
    TWO_VALUES,
)

CHECKS = (
    Check("closed-form", "ν equals the closed form at p=1", ROUNDING, agreement.closed_form),
    Check("sk", "ν equals V_p of the SK iteration", ROUNDING, agreement.sk),
    Check("mpmath", "ν equals the paper's iteration in high precision", ROUNDING, agreement.mpmath),
    Check("aer", "ν equals a state vector simulation of the light cone", ROUNDING, agreement.aer),
    Check("enclosure", "ν equals its proved enclosure", ROUNDING, agreement.enclosure),
    Check("extended", "ν equals the iteration in double-double", ROUNDING, agreement.extended),
    Check(
        "hard-cases",
        "ν is right at zero, tiny, large and negative angles, at multiples of π/4, "
        "and at large (q−1)D from p=8",
        HARD_ANGLES,
        agreement.hard_cases,
    ),
    Check(
        "call-history",
        "ν does not depend on what was asked before",
        ROUNDING,
        agreement.call_history,
    ),
    Check("sign-symmetry", "ν(−γ, β) = ν(γ, −β) = −ν(γ, β)", TWO_VALUES, laws.sign_symmetry),
    Check(
        "beta-period",
        "each β has period π/2; at odd q the shift also negates the γ up to that layer",
        TWO_VALUES,
        laws.beta_period,
    ),
    Check("gamma-period", "each γ has period π√D", TWO_VALUES, laws.gamma_period),
    Check("zero-layer", "a layer with γ = β = 0 changes nothing", TWO_VALUES, laws.zero_layer),
    Check(
        "layer-merge", "layers merge across β = 0, and across γ = 0", TWO_VALUES, laws.layer_merge
    ),
    Check("bounds", "|ν| ≤ √(ln 2 · D/(D+1)), the first-moment bound", ROUNDING, laws.bounds),
    Check("degree-limit", "ν(D) → ν(∞) as a series in 1/D", EXTRAPOLATION, laws.degree_limit),
    Check(
        "depth-tie",
        "a circuit cut into more layers keeps its referenced ν, up to p=20",
        ROUNDING,
        laws.depth_tie,
    ),
    Check(
        "gradient", "our gradient equals that of the mpmath reference", SLOPE, agreement.gradient
    ),
    Check("boson", "ν equals the spin-boson method's, at p=8..20", TRUNCATION, agreement.boson),
)


def named(names: Sequence[str]) -> tuple[Check, ...]:
    """The checks with these names; all of them if there are no names."""
    known = [check.name for check in CHECKS]
    for name in names:
        if name not in known:
            raise ValueError(f"there is no check {name!r}; choose from {', '.join(known)}")
    return tuple(check for check in CHECKS if not names or check.name in names)
