"""What produced a result, as the closing lines of its report."""

from harness.support.provenance import Provenance


def provenance_lines(provenance: Provenance) -> list[tuple[str, str]]:
    """Each label with its text."""
    versions = ", ".join(f"{name} {number}" for name, number in provenance.versions.items())
    return [
        ("command", provenance.command),
        ("commit", provenance.commit or "unknown"),
        ("versions", versions),
        ("machine", provenance.machine),
        ("date", provenance.date),
    ]
