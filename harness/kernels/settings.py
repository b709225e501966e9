"""The flags of `verify` and `regress`, which are the keywords of the Python API, as a contract."""

import math
from enum import StrEnum
from typing import TypeVar

from harness.kernels.contract import DEFAULT_TOLERANCE, Contract, Output, Takes
from harness.kernels.scope import DEFAULT_MAX_QUBITS, Degrees, Scope
from harness.model.conventions import Convention, PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.support.numerals import parse_degree

_Word = TypeVar("_Word", bound=StrEnum)


def contract_from(
    *,
    takes: str = Takes.ANGLES,
    convention: str | None = None,
    gamma_scale: float = 1.0,
    beta_scale: float = 1.0,
    quantity: str | None = None,
    tolerance: float | None = None,
    q: int | None = None,
    degree: float | str | None = Degrees.EVERY,
    max_degree: int | None = None,
    max_p: int | None = None,
    max_qubits: int | None = None,
) -> Contract:
    """None is the usual choice for what the kernel takes; as a degree, it is infinite."""
    kind = _word(Takes, takes, "takes")
    if kind is Takes.GRAPH and (q not in (None, 2) or degree in (None, math.inf, "inf")):
        raise BadInput(Setting("takes", "graph"), " means q=2 and a finite degree")
    if kind is Takes.ANGLES and max_qubits is not None:
        raise BadInput(Setting("max_qubits"), " bounds a graph: give ", Setting("takes", "graph"))
    layer = _word(PhaseLayer, convention or kind.usual_layer, "convention")
    return Contract(
        takes=kind,
        convention=Convention(layer, gamma_scale, beta_scale),
        output=_word(Output, quantity or kind.usual_output, "quantity"),
        tolerance=DEFAULT_TOLERANCE if tolerance is None else tolerance,
        scope=Scope(
            q=q,
            degree=_degree(degree),
            max_degree=max_degree,
            max_p=max_p,
            max_qubits=DEFAULT_MAX_QUBITS if max_qubits is None else max_qubits,
        ),
    )


def _word(words: type[_Word], given: str, name: str) -> _Word:
    try:
        return words(given)
    except ValueError:
        raise BadInput(Setting(name), f" is one of {', '.join(words)}, not {given!r}") from None


def _degree(given: float | str | None) -> int | Degrees | None:
    if given == Degrees.EVERY:
        return Degrees.EVERY
    return None if given is None else parse_degree(str(given))
