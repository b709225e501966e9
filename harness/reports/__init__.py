"""Saved results in, views out: terminal, Markdown and HTML."""
