"""A certificate as JSON. Its bounds are decimal strings, which no reader rounds."""

from importlib.metadata import version
from typing import Any

from harness import __version__
from harness.compute.certificate import Certificate

FORMAT, VERSION = "qaoa-audit-certificate", 1


def certificate_json(certificate: Certificate) -> dict[str, Any]:
    bounds = certificate.bounds
    return {
        "format": FORMAT,
        "version": VERSION,
        "q": certificate.q,
        "degree": None,
        "p": certificate.p,
        "gamma": list(certificate.gamma),
        "beta": list(certificate.beta),
        "lower": bounds and f"{bounds.lower:f}",
        "upper": bounds and f"{bounds.upper:f}",
        "digits": certificate.digits,
        "precision_bits": bounds and bounds.bits,
        "above": certificate.above,
        "verdict": str(certificate.verdict),
        "statement": certificate.statement.with_flags(),
        "software": {"qaoa-audit": __version__, "python-flint": version("python-flint")},
    }
