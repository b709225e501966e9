"""One input of ν, as the audit and the checks pass it around."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Problem:
    """Max-q-XORSAT on a regular hypergraph. Its degree is the paper's D + 1; None is infinite."""

    q: int = 2
    degree: int | None = None

    def __str__(self) -> str:
        return f"q={self.q}, degree {self.degree or '∞'}"


@dataclass(frozen=True)
class Case:
    """The input of ν, in the paper's convention."""

    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    problem: Problem

    @classmethod
    def of(
        cls, gamma: Iterable[float], beta: Iterable[float], *, q: int, degree: int | None
    ) -> Self:
        return cls(tuple(map(float, gamma)), tuple(map(float, beta)), Problem(q, degree))

    def with_angles(self, gamma: Iterable[float], beta: Iterable[float]) -> Self:
        return self.of(gamma, beta, q=self.q, degree=self.degree)

    def with_problem(self, *, q: int, degree: int | None) -> Self:
        return self.of(self.gamma, self.beta, q=q, degree=degree)

    @property
    def q(self) -> int:
        return self.problem.q

    @property
    def degree(self) -> int | None:
        return self.problem.degree

    @property
    def p(self) -> int:
        return len(self.gamma)

    @property
    def size(self) -> tuple[int, int, int]:
        """Orders cases by how hard they are to debug. Infinite degree is the simplest."""
        return self.p, self.q, self.degree or 0

    @property
    def label(self) -> str:
        return f"p={self.p} q={self.q} degree={self.degree or 'inf'}"
