"""Calls whose output at each release is kept in stored/RELEASE/, as NAME.json.

`python -m tests.release.recording` makes those files for 42fbf8a and later releases.
"""

from pathlib import Path

STORED = Path(__file__).parent / "stored"

# name: (exit status, arguments)
_FIRST = {
    "report": (1, "audit table.csv"),
    "report-paper": (0, "audit --max-p 4"),
    "report-values": (1, "audit values.md"),
    "report-angles": (0, "audit angles.json --optimality"),
    "report-pinned": (
        1,
        "audit table.csv --convention cut --gamma-scale 1 --beta-scale 1 --quantity fraction "
        "--value-scale 1 --degree-means vertex --angle-order gamma-first --q 2 --degree 3 "
        "--min-p 2 --max-p 4 --tolerance 1e-5 --row-seconds 30 --accuracy 1e-5 --encoding utf-8 "
        "--column p=p --threads 1 --max-memory 4GB --no-resume",
    ),
    "value": (0, "evaluate --gamma 0.3,0.5 --beta pi/8,0.2"),
    "value-finite": (
        0,
        "evaluate --gamma 0.3,0.5 --beta 0.4,0.2 --q 3 --degree 4 --convention cut --gradient",
    ),
    "value-reference": (0, "evaluate --gamma 1/2 --beta pi/8 --method closed-form"),
    "optimum": (0, "optimize --p 2 --degree 3 --convention cut"),
    "certificate": (0, "certify --gamma 1/2 --beta pi/8 --above 0.3"),
    "reproduction": (0, "reproduce --max-p 2 --out reproduced"),
    "verification": (0, "verify --kernel kernel.py:nu --seed 1"),
    "regression": (0, "regress --kernel kernel.py:nu --baseline baseline.json"),
}
_SECOND = {
    **{name: _FIRST[name] for name in ("report", "report-values", "report-angles", "optimum")},
    **{name: _FIRST[name] for name in ("certificate", "reproduction", "regression")},
    "report-tables": (1, "audit tables.md"),
    "report-stated": (1, "audit table.csv --q 2 --degree 3 --convention cut --quantity fraction"),
    "report-atlas": (0, "audit atlas.json --q 3 --degree 4"),
    "value-network": (0, "evaluate --gamma 0.3,0.5 --beta 0.4,0.2 --degree 3 --method network"),
    "lookup": (0, "angles --p 3 --degree 3 --convention cut"),
    "lookup-library": (0, "angles --p 2 --degree 4 --for qiskit"),
    "extent": (0, "atlas --out atlas.json --max-p 1"),
    "verification": (
        0,
        "verify --kernel kernel.py:nu --seed 1 --takes angles --quantity nu --q 2 --degree inf "
        "--tolerance 1e-10 --max-p 1",
    ),
}
CALLS = {"a6ffd31": _FIRST, "42fbf8a": _SECOND}

# The calls that wrote the stored files which other calls read.
WRITERS = {
    "angles.json": "optimize --p 3 --q 3 --degree 4 --convention cut --out angles.json",
    "atlas.json": "atlas --out atlas.json --max-p 1",
    "baseline.json": "regress --kernel kernel.py:nu --baseline baseline.json --update",
}
