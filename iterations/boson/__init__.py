"""ν at infinite degree and any depth, approximately: one spin in a self-consistent boson bath.

The mapping is that of Boulebnane et al., arXiv:2505.07929. It shares no formula with the exact sum
but the last, ν = −√(2/q) Σ_r γ_r Im G_{r,p+1}^q, so each is a witness for the other.
"""

from iterations.boson.forecast import seconds
from iterations.boson.ladder import estimate

__all__ = ["estimate", "seconds"]
