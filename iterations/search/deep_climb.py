"""The depths of a climb that lie past the exact sum. Each learns its curvature from the last."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from iterations.circuit import Reals
from iterations.deepening import deeper_hessian
from iterations.execution_settings import current
from iterations.landscape import Landscape
from iterations.search import by_gradient, by_network
from iterations.search.optimum import Optimum, rounded, with_idle_layer
from iterations.search.shapes import smooth_guesses


def deep_optima(
    landscape: Landscape,
    exact: Sequence[Optimum],
    p: int,
    *,
    known: Mapping[int, Optimum],
    seconds: float,
) -> Iterator[Optimum]:
    """Those that follow the exact optima, up to depth p."""
    store, optima = current().store, list(exact)
    hessian: Reals | None = None

    def key_of_hessian(optimum: Optimum) -> list[object]:
        found = rounded([optimum.nu, *np.ravel(optimum.angles)]).tolist()
        return ["hessian", repr(landscape), float(seconds), found]

    for depth in range(len(exact) + 1, p + 1):
        best = known.get(depth)
        # A stopped run may hand its own results back as known. It goes on as if it never stopped.
        if best and store and (saved := store.load(key_of_hessian(best))):
            hessian = np.array(saved)
        elif not (best and best.converged and by_network.bears_out(landscape, best)):
            guesses = smooth_guesses([rounded(optimum.angles) for optimum in optima])
            start = by_network.highest(
                landscape, [rounded(best.angles), *guesses] if best else guesses
            )
            hessian = exact_hessian(landscape, exact) if hessian is None else hessian
            hessian = deeper_hessian(hessian, kinds=len(start), p=depth)
            found, hessian = by_network.search(landscape, start, hessian, seconds=seconds)
            best = _better(found, with_idle_layer(optima[-1]))
            if store:
                store.save(key_of_hessian(best), hessian.tolist())
        optima.append(best)
        yield best


def exact_hessian(landscape: Landscape, exact: Sequence[Optimum]) -> Reals:
    """At one of the last of these optima, where it is cheap."""
    depth = by_gradient.depth_of_hessian(landscape, len(exact) + 1)
    return by_gradient.hessian(landscape, rounded(exact[depth - 1].angles))


def _better(found: Optimum, other: Optimum) -> Optimum:
    """The other, only if it is ahead by more than both errors."""
    if other.nu - (other.error or 0) > found.nu + (found.error or 0):
        return other
    return found
