"""The shape of a symmetric tensor that is held as a tree of tensors with at most three bonds."""

from collections import Counter
from dataclasses import dataclass

LEG = 1


@dataclass(frozen=True)
class Tree:
    """A bond is named by the number of legs below it. Bonds of one name share one tensor.

    >>> Tree.with_legs(8)
    Tree(root=(4, 4), forks={2: (1, 1), 4: (2, 2)})
    >>> Tree.with_legs(5).copies()
    {1: 5, 2: 2}
    """

    root: tuple[int, ...]  # the bonds of the top tensor
    forks: dict[int, tuple[int, ...]]  # the two bonds below each bond but the leg, smallest first

    @classmethod
    def with_legs(cls, legs: int) -> "Tree":
        """A root with three bonds costs as much as a fork, so it has three if that saves one."""
        halves = cls._from_root(_split(legs, 2))
        if legs < 3:
            return halves
        thirds = cls._from_root(_split(legs, 3))
        return thirds if len(thirds.forks) < len(halves.forks) else halves

    @classmethod
    def _from_root(cls, root: tuple[int, ...]) -> "Tree":
        forks, level = {}, set(root)
        while level := level - {LEG}:
            forks.update({bond: _split(bond, 2) for bond in level})
            level = {child for bond in level for child in forks[bond]}
        return cls(root, dict(sorted(forks.items())))

    @property
    def large_tensors(self) -> int:
        """How many have three bonds."""
        return len(self.forks) + (len(self.root) == 3)

    def copies(self) -> dict[int, int]:
        """How often each bond occurs in the whole tree."""
        counts = Counter(self.root)
        for bond in reversed(self.forks):
            for child in self.forks[bond]:
                counts[child] += counts[bond]
        return dict(counts)


def _split(legs: int, parts: int) -> tuple[int, ...]:
    return tuple((legs + part) // parts for part in range(parts))
