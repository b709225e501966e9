"""Results to stored JSON and back. Each format carries a version."""
