"""Small services with no knowledge of the QAOA: files, numerals and provenance."""
