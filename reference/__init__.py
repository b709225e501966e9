"""Slow, literal and independent evaluations of ν."""
