"""The Python API. Each function has a private module, which imports `harness` only when called."""

from qaoa_audit._angles import Angles, angles
from qaoa_audit._audit import AuditReport, audit
from qaoa_audit._evaluate import Value, evaluate
from qaoa_audit._optimize import Optima, optimize
from qaoa_audit._verify import Verification, verify

__all__ = [
    "Angles",
    "AuditReport",
    "Optima",
    "Value",
    "Verification",
    "angles",
    "audit",
    "evaluate",
    "optimize",
    "verify",
]
