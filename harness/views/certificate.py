"""A certificate as plain text, with the verdict last."""

from harness.compute.certificate import Certificate


def certificate_text(certificate: Certificate) -> str:
    lines = [f"q={certificate.q}, infinite degree, p={certificate.p}"]
    if bounds := certificate.bounds:
        lines += [f"lower  {bounds.lower:f}", f"upper  {bounds.upper:f}"]
    lines.append(f"{certificate.verdict}: {certificate.statement.with_flags()}")
    return "\n".join(lines) + "\n"
