"""Loading anybody's kernel, and asking it questions without trusting it."""
