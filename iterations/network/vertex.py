"""The tensor of a vertex, for spin up. Flipping every spin gives that for spin down.

A fork is an isometry that conserves parity, and is held without its zeros, as
[parity above, parity on the left, left, right, above].
"""

import numpy as np

from iterations.network import root
from iterations.network.bond import Cut, Truncation
from iterations.network.tensors import (
    PARITIES,
    UPPER_BLOCKS,
    Share,
    Tensor,
    applied,
    block,
    gram,
    message_from,
    traced,
)
from iterations.network.tree import LEG, Tree


class Vertex:
    """Starts as |+⟩, with nothing on its legs."""

    def __init__(self, degree: int, share: Share) -> None:
        self.tree, self._share = Tree.with_legs(degree), share
        self._root: Tensor = np.zeros((2,) * len(self.tree.root), complex)
        self._root.flat[0] = 1
        self._forks: dict[int, Tensor] = {}
        for name in self.tree.forks:
            self._forks[name] = np.zeros((2, 2, 1, 1, 1), complex)
            self._forks[name].flat[0] = 1
        self._above: dict[int, Tensor] = {}
        self._squared_norm = 1.0
        self._symmetric = self.tree.root == 3 * self.tree.root[:1]

    def send(self) -> Tensor:
        """The message to a clause. Its diagonal blocks are those of 1, and the others of Z."""
        above = self._above = {}
        for name, axis in {name: axis for axis, name in enumerate(self.tree.root)}.items():
            above[name] = root.gram_on(
                self._root, axis, symmetric=self._symmetric, share=self._share
            )
            self._squared_norm = above[name].trace().real
            above[name] /= self._squared_norm
        for name, children in reversed(self.tree.forks.items()):
            for side, child in enumerate(children):
                if child not in above:
                    above[child] = self._passed_down(self._forks[name], above[name], side)
        return above[LEG]

    def advance(self, leg: Cut, beta: float, truncation: Truncation) -> float:
        """Apply a layer, after `send`. Returns the weight that the inner bonds lose."""
        cuts = {LEG: leg}
        for name, (left, right) in self.tree.forks.items():
            doubled = self._doubled(self._forks.pop(name), cuts[left].plain, cuts[right].plain)
            below = list(self._share(gram, doubled))
            cuts[name] = truncation.cut(self._above[name], below)
            self._forks[name] = self._projected(doubled, cuts[name].gated)
            del doubled
        scale = float(self._squared_norm ** (-0.5 / len(self.tree.root)))
        matrices = [scale * cuts[name].plain for name in self.tree.root]
        self._root = root.renewed(
            self._root, matrices, beta, symmetric=self._symmetric, share=self._share
        )
        copies = self.tree.copies()
        return sum(copies[name] * cuts[name].discarded for name in self.tree.forks)

    def _passed_down(self, fork: Tensor, above: Tensor, side: int) -> Tensor:
        def blocks(sibling: int) -> Tensor:
            kets = [fork[own ^ sibling, sibling if side else own] for own in PARITIES]
            bras = [ket.conj() for ket in kets]
            return np.array(
                [
                    traced(
                        applied(kets[row], block(above, row ^ sibling, column ^ sibling), 2),
                        bras[column],
                        side,
                    )
                    for row, column in UPPER_BLOCKS
                ]
            )

        even, odd = self._share(blocks, PARITIES)
        return message_from(*(even + odd))

    def _doubled(self, fork: Tensor, left: Tensor, right: Tensor) -> Tensor:
        """The fork on its new lower bonds, with every old state above under each new parity."""
        fork = fork.astype(left.dtype, copy=False)
        old_left, old_right, above = fork.shape[2:]
        new_left, new_right = left.shape[2], right.shape[2]
        doubled = np.empty((2, 2, new_left, new_right, 2, above), fork.dtype)

        def fill(old: int) -> None:
            half_done = np.empty((new_left, 2, old_right * above), fork.dtype)
            for on_left in PARITIES:
                for was_left, rows in enumerate(np.split(left[on_left], 2)):
                    source = fork[old, was_left].reshape(old_left, -1)
                    np.matmul(rows.T, source, out=half_done[:, old ^ was_left])
                for on_right in PARITIES:
                    target = doubled[on_left ^ on_right, on_left, :, :, old]
                    np.matmul(right[on_right].T, half_done.reshape(new_left, -1, above), out=target)

        list(self._share(fill, PARITIES))
        return doubled.reshape(2, 2, new_left, new_right, -1)

    def _projected(self, doubled: Tensor, matrices: Tensor) -> Tensor:
        old, new = matrices.shape[1:]
        fork = np.empty((*doubled.shape[:-1], new), doubled.dtype)

        def fill(parity: int) -> None:
            target = fork[parity].reshape(-1, new)
            np.matmul(doubled[parity].reshape(-1, old), matrices[parity], out=target)

        list(self._share(fill, PARITIES))
        return fork
