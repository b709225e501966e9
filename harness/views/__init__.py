"""Results in, views out: terminal, Markdown, HTML and JUnit."""
