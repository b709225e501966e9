"""Claims in, verdicts out: choose a reading, compute each row, judge it."""
