"""The names and versions of those stored formats that `audit` also reads as tables."""

ANGLES_FORMAT = "qaoa-audit-angles"
ANGLES_VERSION = 1
REPORT_FORMAT = "qaoa-audit-report"
REPORT_VERSION = 1
ATLAS_FORMAT = "qaoa-audit-atlas"
ATLAS_VERSION = 1
CLAIMS_FORMAT = "qaoa-audit-claims"
CLAIMS_VERSION = 1
CLAIMS_SIGN = rb"""(?m)^\W{0,3}format\s*=\s*["']qaoa-audit-claims["']"""
