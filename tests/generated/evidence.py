"""Runs the command on a document, and holds its report against the rules of evidence."""

import json
import math
import re
from dataclasses import dataclass

from tests.generated.documents import Document
from tests.generated.outcomes import ACCEPTED, FLAGS, run

_NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


@dataclass(frozen=True)
class Weighed:
    """A document after its audit. A refused one has no rows."""

    document: Document
    status: int
    rows: list[dict]

    @property
    def failures(self):
        """Each (kind of failure, what was seen). To leave a row undecided is none."""
        found, wrong = [], self.document.wrong
        for row in self.rows:
            seen = f"p={row['p']} {row['printed']} {row['verdict']}: {row['reason']}"
            is_wrong = any(_prints(row, value) for value in wrong)
            if is_wrong and row["verdict"] in ACCEPTED:
                found.append(("wrong row confirmed", seen))
            if not is_wrong and row["verdict"] == "refuted":
                found.append(("right row refuted", seen))
        if wrong and self.status == 0:
            found.append(("status 0 with a wrong row", ", ".join(wrong)))
        return found

    @property
    def foreign_verdicts(self):
        """One for each row of another problem. That of a row not in the report is "missing"."""
        return [
            next((row["verdict"] for row in self.rows if _prints(row, value)), "missing")
            for value in self.document.foreign
        ]


def weigh(document, folder):
    path = document.save(folder)
    status, stdout, _ = run("audit", str(path), *FLAGS)
    return Weighed(document, status, json.loads(stdout)["rows"] if stdout else [])


def _prints(row, value):
    printed = _NUMBER.search((row["printed"] or "").replace("−", "-"))
    numbers = [row["claimed"], printed and float(printed[0])]
    return any(x is not None and math.isclose(x, float(value), rel_tol=1e-15) for x in numbers)
