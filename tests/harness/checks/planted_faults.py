"""Wrong kernels. `python -m tests.harness.checks.planted_faults` writes their table to reports/."""

import random
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

import iterations
from harness.checks.catalogue import CHECKS
from harness.checks.running import Status, run_check
from harness.checks.verification import DEFAULT_SEED
from harness.kernels.kernel import LocalKernel
from harness.support.files import replace_file
from harness.support.provenance import provenance
from tests.harness.checks import plain_kernel

REPORT = Path(__file__).parents[3] / "reports" / "planted-faults.md"

SLIPS = {
    "exponent q in H": "G^q for G^(q−1) in the exponent of H",
    "exponent q-1 in nu": "G^(q−1) for G^q in the last line",
    "covariance not conjugated": "G_{−r,s} is taken as G_{r,s}",
    "mixer not conjugated": "the bra's mixer is the ket's",
    "half missing from f": "f is not normalised",
    "damping halved": "exp(−γ²) for exp(−2γ²)",
    "last layer ignored": "the loop ends a layer early",
    "stale last beta": "the last mixer reuses the β before it",
    "seven fields kept": "a short buffer; infinite degree, from p=9",
    "ninth level not coupled": "a short loop; finite degree, from p=9",
    "power unrolled to three": "only at q ≥ 5",
    "constant mistyped at q=6": "√(2/q) to five digits; infinite degree, one q",
    "degree for D in the power": "M^(D+1) for M^D",
    "root of the degree": "γ/√(D+1) for γ/√D",
    "paths get two children": "only at degree 2",
    "degree in 16 bits": "only over degree 65536",
    "limit taken early": "ν(∞) over degree 1e7",
    "small-angle sine": "sin x = x over degree 1000",
    "power without log1p": "rounding is raised to the power D",
    "single precision": "f is stored as complex64",
    "light strings pruned": "terms under 1e-9 are dropped",
    "cosine from a square root": "only for β past π/2",
    "beta reduced mod pi/2": "only at odd q",
    "gamma reduced mod 2pi": "only for γ past 2π",
    "sign of gamma lost": "only for negative γ",
    "tiny gamma flushed": "only for γ under 1e-6",
    "exponent clipped": "a guard against overflow; only at large γ",
    "layer dropped at zero gamma": "its mixer is lost too",
    "layer dropped at zero beta": "its phase is lost too",
}


def noisy():
    noise = random.Random(0)
    return lambda *angles, **graph: plain_kernel.nu(*angles, **graph) * noise.gauss(1, 1e-9)


def cached_by(key):
    known = {}

    def nu(gamma, beta, *, q, degree):
        name = key((*gamma, *beta), q, degree)
        if name not in known:
            known[name] = plain_kernel.nu(gamma, beta, q=q, degree=degree)
        return known[name]

    return nu


def reversing_in_place(gamma, beta, **graph):
    value = plain_kernel.nu(gamma, beta, **graph)
    gamma.reverse()
    return value


def first_phase_lost_where(wrong):
    """Our kernel, since the plain one stops at p=9."""

    def nu(gamma, beta, *, q, degree):
        gamma = [0.0, *gamma[1:]] if wrong(len(gamma), degree) else gamma
        return iterations.nu(gamma, beta, q=q, degree=degree)

    return nu


def gradient_without_chain_rule(gamma, beta, *, q, degree):
    value, d_gamma, d_beta = iterations.nu_and_gradient(gamma, beta, q=q, degree=degree)
    return value, np.array(d_gamma) * np.sqrt((degree or 2) - 1), d_beta


def gradient_with_short_tape(gamma, beta, *, q, degree):
    value, d_gamma, d_beta = iterations.nu_and_gradient(gamma, beta, q=q, degree=degree)
    return value, [0 if degree is None and r >= 8 else d for r, d in enumerate(d_gamma)], d_beta


@dataclass(frozen=True)
class Fault:
    name: str
    what: str
    make_nu: object  # called for each run, since some kernels keep state
    gradient: object = None

    def kernel(self):
        return LocalKernel(self.make_nu(), name=self.name, gradient=self.gradient)

    def caught_by(self, checks):
        kernel = self.kernel()
        for check in checks:
            with np.errstate(all="ignore"):  # some faults overflow
                result = run_check(check, kernel, seed=DEFAULT_SEED)
            if result.status is Status.FAILED:
                yield check.name


FAULTS = {
    fault.name: fault
    for fault in (
        *(
            Fault(name, what, partial(partial, plain_kernel.nu, slip=name))
            for name, what in SLIPS.items()
        ),
        Fault("noise", "1e-9, relative", noisy),
        Fault(
            "cache ignores q",
            "state kept between calls",
            partial(cached_by, lambda angles, q, degree: (angles, degree)),
        ),
        Fault(
            "cache rounds angles",
            "its key has six decimals",
            partial(cached_by, lambda angles, *graph: (*(round(a, 6) for a in angles), *graph)),
        ),
        Fault("input mutated", "γ is left reversed", lambda: reversing_in_place),
        Fault(
            "twelfth level overwrites the first",
            "finite degree, from p=12",
            partial(first_phase_lost_where, lambda p, degree: degree and p >= 12),
        ),
        Fault(
            "prefix in 16 layers",
            "infinite degree, from p=17",
            partial(first_phase_lost_where, lambda p, degree: p > 16),
        ),
        Fault(
            "gradient lacks 1/√D",
            "finite degree",
            lambda: plain_kernel.nu,
            gradient_without_chain_rule,
        ),
        Fault(
            "gradient tape too short",
            "infinite degree, from p=9",
            lambda: plain_kernel.nu,
            gradient_with_short_tape,
        ),
    )
}


def report():
    caught = {name: set(fault.caught_by(CHECKS)) for name, fault in FAULTS.items()}
    names, made = [check.name for check in CHECKS], provenance()
    rows = [
        ["fault", "what is wrong", *names],
        ["---", "---", *[":-:"] * len(names)],
        *(
            [name, FAULTS[name].what, *("x" if check in by else "" for check in names)]
            for name, by in caught.items()
        ),
        ["faults caught", "", *(str(sum(n in by for by in caught.values())) for n in names)],
    ]
    return (
        "# Planted faults\n\n"
        f"Default `qaoa-audit verify` catches {sum(map(bool, caught.values()))} of these "
        f"{len(caught)} wrong kernels. An x marks each check that fails.\n"
        "The faults were planted by the model that wrote the checks, so the table shows what each "
        "check can see,\nand is no estimate of the share of real faults that they catch.\n\n"
        f"Made by `python -m tests.harness.checks.planted_faults` on {made.date}, "
        f"at commit {made.commit}.\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)
    )


if __name__ == "__main__":
    replace_file(REPORT, report())
