"""ν at finite degree and any depth, approximately: the state on the tree as a tensor network.

It shares no formula with the exact sum, so each is a witness for the other.
"""

from iterations.network.forecast import seconds
from iterations.network.ladder import at_bond, estimate

__all__ = ["at_bond", "estimate", "seconds"]
