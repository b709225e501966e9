"""The Python API. Each function has a private module, which imports `harness` only when called."""

from qaoa_audit._audit import AuditReport, audit
from qaoa_audit._evaluate import Value, evaluate

__all__ = ["AuditReport", "Value", "audit", "evaluate"]
