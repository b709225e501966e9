"""The one list of checks that `qaoa-audit verify` and the tests both run."""
