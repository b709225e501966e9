"""Bytes in, a Document out. One reader for each format; none knows what a column means."""
