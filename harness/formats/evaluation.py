"""What `evaluate` prints as JSON."""

from dataclasses import asdict
from typing import Any

from harness.compute.evaluation import Evaluation


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    """The derivatives are there only if they were asked for."""
    return {
        key: list(value) if isinstance(value, tuple) else value
        for key, value in asdict(evaluation).items()
        if value is not None or not key.startswith("d_")
    }
