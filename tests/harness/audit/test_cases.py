"""Small tables that are easy to misjudge. Each stands for a kind."""

import json
import re
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "cases"
CASES = [
    case | {"path": listing.parent / case["file"]}
    for listing in sorted(FOLDER.glob("**/expected.json"))
    for case in json.loads(listing.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}".strip())
def test_the_status_and_the_verdicts(cli, case):
    """`verdicts` is a pattern over their first letters, in the file's order."""
    outcome = cli("audit", case["path"], "--json", *case["flags"].split())
    rows = outcome.json["rows"] if outcome.stdout else []
    assert "Traceback" not in outcome.stderr
    assert outcome.status in case["exit"], case["why"]
    assert re.fullmatch(case["verdicts"], "".join(row["verdict"][0] for row in rows)), case["why"]
