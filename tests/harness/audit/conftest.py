from functools import cache

import pytest

from reference import precise

# Good angles, but no optimum, so that their rounding matters.
ANGLES = [
    ((0.4613728941,), (0.3118274635,)),
    ((0.3327461958, 0.5871936452), (0.4113857264, 0.2291847365)),
    ((0.2816394752, 0.5138274961, 0.6017483926), (0.4728193645, 0.3019384756, 0.1738492651)),
]


@pytest.fixture(scope="session")
def true_nu():
    return cache(lambda gamma, beta, q=2, degree=None: precise.nu(gamma, beta, q=q, degree=degree))


@pytest.fixture(scope="session")
def true_rows(true_nu):
    """(gamma, beta, ν) for p=1..3, from a reference."""
    return lambda q=2, degree=None: [(g, b, true_nu(g, b, q, degree)) for g, b in ANGLES]


@pytest.fixture
def audit(cli, tmp_path):
    """Audit text, or rows of (gamma, beta, value, ...) under a header."""

    def run(rows, *flags, header="gamma,beta,value"):
        if not isinstance(rows, str):
            lines = [
                ",".join(
                    " ".join(map(str, c)) if isinstance(c, list | tuple) else str(c) for c in row
                )
                for row in rows
            ]
            rows = "\n".join([header, *lines])
        (tmp_path / "table.txt").write_text(rows)
        outcome = cli("audit", tmp_path / "table.txt", "--json", *flags)
        if outcome.stdout:
            outcome.rows = outcome.json["rows"]
            outcome.verdicts = [row["verdict"] for row in outcome.rows]
            outcome.file = outcome.json["files"][0]
        return outcome

    return run
