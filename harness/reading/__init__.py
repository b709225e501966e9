"""A document in, claims out. All guessing is here."""
