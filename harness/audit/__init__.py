"""Claims in, verdicts out: choose each table's reading, compute its rows, judge them."""
