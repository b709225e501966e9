"""Infinite degree: the sum over 3^p strings of blips and sojourns. See docs/methods.md."""
