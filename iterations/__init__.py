"""Production: angles in, numbers out."""
