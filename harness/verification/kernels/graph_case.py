"""The input of a kernel that takes a graph."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from harness.model.case import Case

Edge = tuple[int, int, float]


@dataclass(frozen=True)
class GraphCase:
    """Weighted MaxCut on vertices 0 to n−1. The phase layer is exp(−iγ Σ w (1 − ZZ)/2)."""

    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    edges: tuple[Edge, ...]

    def with_angles(self, gamma: Iterable[float], beta: Iterable[float]) -> Self:
        return replace(self, gamma=tuple(map(float, gamma)), beta=tuple(map(float, beta)))

    def with_edges(self, edges: Iterable[Edge]) -> Self:
        return replace(self, edges=tuple(edges))

    @property
    def p(self) -> int:
        return len(self.gamma)

    @property
    def qubits(self) -> int:
        return 1 + max(max(u, v) for u, v, _ in self.edges)

    @property
    def degrees(self) -> set[int]:
        return set(Counter(end for u, v, _ in self.edges for end in (u, v)).values())

    @property
    def is_regular(self) -> bool:
        """With one degree throughout, from 2 up, so that the paper's D is defined."""
        return len(self.degrees) == 1 and self.degrees != {1}

    @property
    def is_weighted(self) -> bool:
        return any(weight != 1 for *_, weight in self.edges)

    @property
    def has_triangle(self) -> bool:
        pairs = {frozenset(edge[:2]) for edge in self.edges}
        return any(one ^ other in pairs for one in pairs for other in pairs)

    @property
    def total_weight(self) -> float:
        return sum(weight for *_, weight in self.edges)

    @property
    def size(self) -> tuple[int, int, int]:
        """Orders cases by how hard they are to debug."""
        return self.p, self.qubits, len(self.edges)

    @property
    def label(self) -> str:
        return f"p={self.p} vertices={self.qubits} edges={len(self.edges)}"


AnyCase = Case | GraphCase
