"""Naming the known slip that explains a kernel's wrong values. It never changes a verdict."""

import itertools
import math
import statistics
from collections.abc import Callable, Iterator, Sequence

from harness.checks.running import Measurement
from harness.model.case import Case
from harness.model.conventions import Convention, PhaseLayer, satisfied_fraction

_SAME = 1e-9  # a slip explains a value if it reproduces it this closely
_CLEARLY_WRONG = 1000 * _SAME  # and it proves little about a value that was this close anyway
_SAMPLE, _FEWEST, _DEEPEST = 24, 3, 6
_SINGLE_PRECISION_ERRORS = (1e-9, 1e-6)  # the median error that 24 bits leave in a ν of about 0.2
_LARGE_DEGREE = 10**4
_SCALES = {1.0: "", 2.0: "2", 0.5: "1/2", 2**0.5: "√2", 0.5**0.5: "1/√2", math.pi: "π"}

_Model = Callable[[Case], float]


def explain(measurements: Sequence[Measurement], *, converted: bool) -> str | None:
    """`converted`: a convention was given, so the flags that a slip suggests would be wrong."""
    values = [
        m
        for m in measurements
        if len(m.answers) == 1 and m.expected.origin and m.trial.slope is None
    ]
    wrong = sorted((m for m in values if not m.holds), key=lambda m: m.case.size)
    if len(wrong) < _FEWEST:
        return None
    shallow = [m for m in wrong if m.case.p <= _DEEPEST and m.error > _CLEARLY_WRONG]
    sample = shallow[:: max(1, len(shallow) // _SAMPLE)]
    if len(sample) >= _FEWEST:
        for slip, model in _slips():
            if all(_reproduces(model, m) for m in sample):
                return (
                    f"{slip.partition(' (')[0]} on top of the given convention"
                    if converted
                    else slip
                )
    return _constant_factor(wrong) or _lost_precision(values, wrong)


def _reproduces(model: _Model, measurement: Measurement) -> bool:
    try:
        return abs(model(measurement.case) - measurement.got) <= _SAME
    except Exception:  # our kernel, which models the slips, may be the broken one
        return False


def _nu(case: Case) -> float:
    import iterations

    return iterations.nu(case.gamma, case.beta, q=case.q, degree=case.degree)


def _read_as(convention: Convention) -> _Model:
    return lambda c: _nu(c.with_angles(*convention.to_paper(c.gamma, c.beta, degree=c.degree)))


def _finite(case: Case) -> int:
    if case.degree is None:
        raise ValueError("this slip needs a finite degree")
    return case.degree


def _slips() -> Iterator[tuple[str, _Model]]:
    yield (
        "a wrong sign, in γ, in β or in ν, which all look alike (try --gamma-scale -1)",
        lambda c: -_nu(c),
    )
    yield (
        "it takes the degree for D, but the degree is D+1",
        lambda c: _nu(c.with_problem(q=c.q, degree=_finite(c) + 1)),
    )
    yield (
        "it subtracts 1 from the degree twice: the degree is D+1",
        lambda c: _nu(c.with_problem(q=c.q, degree=_finite(c) - 1)) if _finite(c) > 2 else math.nan,
    )
    yield (
        "it divides γ by √(D+1), the root of the degree, instead of √D",
        lambda c: _read_as(Convention(gamma_scale=math.sqrt(1 - 1 / _finite(c))))(c),
    )
    yield (
        "it ignores the degree, and takes it as infinite",
        lambda c: _nu(c.with_problem(q=c.q, degree=None)),
    )
    yield "it ignores q, and takes it as 2", lambda c: _nu(c.with_problem(q=2, degree=c.degree))
    yield "γ and β are swapped", lambda c: _nu(c.with_angles(c.beta, c.gamma))
    yield "the layers are reversed", lambda c: _nu(c.with_angles(c.gamma[::-1], c.beta[::-1]))
    yield "the layers of γ are reversed", lambda c: _nu(c.with_angles(c.gamma[::-1], c.beta))
    yield "the layers of β are reversed", lambda c: _nu(c.with_angles(c.gamma, c.beta[::-1]))
    yield (
        "it ignores the last layer",
        lambda c: _nu(c.with_angles(c.gamma[:-1], c.beta[:-1])) if c.p > 1 else 0.0,
    )
    yield (
        "it returns the satisfied fraction instead of ν",
        lambda c: satisfied_fraction(_nu(c), q=c.q, degree=_finite(c)),
    )
    for layer in PhaseLayer.CUT, PhaseLayer.PAULI:
        yield (
            f"it takes γ in the '{layer}' convention (try --convention {layer})",
            _read_as(Convention(layer)),
        )
    for gamma_scale, beta_scale, sign in itertools.product(_SCALES, (1.0, 2.0, 0.5), (1, -1)):
        scales = [
            (f"a factor {_SCALES[scale]} in {letter}", f"--{name}-scale {scale:.17g}")
            for scale, letter, name in ((gamma_scale, "γ", "gamma"), (beta_scale, "β", "beta"))
            if scale != 1
        ]
        if scales:
            words, flags = " and ".join(w for w, _ in scales), " ".join(f for _, f in scales)
            if sign < 0:
                words, flags = f"{words}, and a wrong sign", flags.replace(" ", " -", 1)
            convention = Convention(gamma_scale=sign * gamma_scale, beta_scale=beta_scale)
            yield f"{words} (if that is its convention, give {flags})", _read_as(convention)


def _constant_factor(wrong: Sequence[Measurement]) -> str | None:
    largest = max(wrong, key=lambda m: abs(m.expected.value))
    if not largest.expected.value:
        return None
    factor = largest.got / largest.expected.value
    if all(abs(m.got - factor * m.expected.value) <= m.tolerance for m in wrong):
        return f"its wrong values are {factor:.11g} times the right ones" if factor else None
    return None


def _lost_precision(values: Sequence[Measurement], wrong: Sequence[Measurement]) -> str | None:
    """Rounding cannot be reproduced, only recognised by its size and by where it grows."""
    easy = [m for m in values if m.case.p <= 3 and (m.case.degree or 0) < _LARGE_DEGREE]
    if len(easy) < _FEWEST:
        return None
    low, high = _SINGLE_PRECISION_ERRORS
    too_high = statistics.mean(m.got > m.expected.value for m in easy)  # rounding goes both ways
    if low < statistics.median(m.error for m in easy) < high and 0.1 < too_high < 0.9:
        return "single precision: its errors are the size of float32 rounding"
    first = wrong[0]
    amplified = all(_naive_rounding(m.case) > m.tolerance for m in wrong)
    if amplified and first.error < _naive_rounding(first.case) and _grows_with_degree(wrong):
        return (
            "its errors are as large as float64 rounding raised to the power D at every layer, "
            "which grows like ((q−1)D)^p: carry the logarithm, or decline large degrees"
        )
    return None


def _grows_with_degree(wrong: Sequence[Measurement]) -> bool:
    shallowest = [m for m in wrong if m.case.p == wrong[0].case.p]
    errors = [m.error for m in sorted(shallowest, key=lambda m: m.case.degree or 0)]
    half = len(errors) // 2
    return half > 0 and statistics.median(errors[half:]) > 2 * statistics.median(errors[:half])


def _naive_rounding(case: Case) -> float:
    if case.degree is None:
        return 0.0
    return 100 * math.ulp(1.0) * case.q * float((case.q - 1) * case.degree) ** case.p
