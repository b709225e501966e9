"""Somebody's code in, passes and failures out."""
