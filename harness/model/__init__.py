"""The words that every room shares: problems, cases, conventions, verdicts and errors."""
