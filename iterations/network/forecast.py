"""A repeatable forecast of the time, fitted to optimal angles."""

import math

from iterations.ladder import check_positive
from iterations.network.ladder import MAX_DEGREE, MAX_Q, usual_bonds
from iterations.network.tree import Tree
from iterations.problem import checked_graph


def seconds(p: int, *, q: int = 2, degree: int | None, accuracy: float = 1e-5) -> float:
    """About how long `estimate` takes. Rough angles take far longer.

    >>> seconds(20, degree=None)
    inf
    """
    q, degree = checked_graph(q, degree)
    check_positive("p", p)
    check_positive("accuracy", accuracy)
    if degree is None or degree > MAX_DEGREE or q > MAX_Q:
        return math.inf
    tensors = Tree.with_legs(degree).large_tensors + Tree.with_legs(q).large_tensors / 2
    return sum(
        max(p - math.log2(bond), 1) * (1e-3 + tensors * 0.15 * (min(bond, 2**p) / 128) ** 3.5)
        for bond in usual_bonds(p, accuracy)
    )
