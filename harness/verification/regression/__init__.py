"""Holding a kernel against a recorded baseline of values, errors and speed."""
