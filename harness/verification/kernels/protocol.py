"""A case as a request to a kernel, and a reply as an answer."""

import math
from collections.abc import Mapping

from harness.model.messages import Message
from harness.verification.kernels.answers import Answer, Breakdown, Broke, Declined
from harness.verification.kernels.contract import Output
from harness.verification.kernels.graph_case import AnyCase, GraphCase
from harness.verification.kernels.worker import Form

_INTEGER_FORMS = (Form.INTEGERS, Form.INTEGER_ARRAYS)
_CONVERSION_ROUNDING = 1e-15  # what a whole number suffers on its way between conventions


def request_for(case: AnyCase, form: Form) -> dict[str, object]:
    """
    >>> request_for(GraphCase((1.0,), (0.5,), ((0, 1, 2.0),)), Form.INTEGERS)
    {'gamma': [1], 'beta': [0.5], 'edges': [[0, 1, 2]]}
    """

    def written(number: float) -> float:
        is_whole = math.isclose(number, round(number), rel_tol=_CONVERSION_ROUNDING)
        return round(number) if form in _INTEGER_FORMS and is_whole else float(number)

    angles: dict[str, object] = {
        "gamma": [*map(written, case.gamma)],
        "beta": [*map(written, case.beta)],
    }
    if isinstance(case, GraphCase):
        return angles | {"edges": [[u, v, written(weight)] for u, v, weight in case.edges]}
    return angles | {"q": case.q, "degree": case.degree}


def answer_from(reply: Mapping[str, object], case: AnyCase, output: Output) -> Answer:
    """Read one reply. Its integers must have been parsed as floats."""
    if error := reply.get("error"):
        line = " ".join(str(error).split())[:400]
        return Broke(case, Message(line), whole_error=str(reply.get("traceback", error)))
    if fault := reply.get("fault"):
        return Broke(case, Message(str(fault)), Breakdown.BAD_VALUE)
    if reply.get("unsupported") not in (None, False):
        return Declined(Message(f"{reply['unsupported']!s:.200}"))
    key = output if output in reply else "nu"
    if key not in reply:
        missing = f'no "{output}", "unsupported" or "error"'
        return Broke(case, Message(f"replied {reply!r:.80}, with {missing}"))
    value = reply[key]
    if not isinstance(value, float):
        return Broke(case, Message(f"returned {value!r:.80}, which is not a number"))
    if not math.isfinite(value):
        shown = "NaN" if math.isnan(value) else value
        return Broke(case, Message(f"returned {shown}"), Breakdown.BAD_VALUE)
    return value
