"""A table of claims in, its reading out: the convention, with the evidence for it."""
