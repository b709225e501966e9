"""File in, claims out. Nothing here computes a value or knows what an angle means."""
