"""A printed table in, its reading out: the convention, with the evidence for it."""
