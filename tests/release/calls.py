"""Calls whose output at release a6ffd31 is kept in stored/, as NAME.json.

To pin another, run it with --json in stored/, with that release installed.
"""

from pathlib import Path

STORED = Path(__file__).parent / "stored"

# name: (exit status, arguments)
CALLS = {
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
