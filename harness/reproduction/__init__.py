"""The numerical content of the paper, made again from nothing."""
