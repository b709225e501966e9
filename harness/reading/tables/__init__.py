"""Documents in, tables of claims out. Nothing here computes a value."""
