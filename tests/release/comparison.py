"""Holds today's output against an earlier release's."""

import pytest

# The search and the sums differ this much between processors and library versions.
CLOSE = {"rel": 1e-5, "abs": 1e-6}
# These say when, where or how fast, or draw on inputs that a later release may add to.
FREE = {
    "provenance",
    "software",
    "ratio",
    "slower",
    "trials",
    "covered",
    "not_covered",
    "tolerance",
}
# Sentences for people may be reworded.
PROSE = {"reason", "evidence", "reading", "notes", "statement", "tolerance_reason", "note"}


def assert_kept(old, new, key=""):
    """Whatever the old output held, the new one holds. It may have gained keys and checks."""
    if key in PROSE:
        assert type(old) is type(new), key
    elif key == "flags" and isinstance(old, str):  # they may now name their table
        assert new.endswith(old), key
    elif key == "checks":
        named = {check["name"]: check for check in new}
        for check in old:
            assert check.keys() <= named[check["name"]].keys()
            if check["status"] == "passed":
                assert_kept(check, named[check["name"]])
    elif key == "series" and isinstance(old, list) and "exact" in old[0]:  # an atlas may grow
        assert [each for each in old if each not in new] == []
    elif isinstance(old, dict):
        assert old.keys() <= new.keys(), key
        for name in old.keys() - FREE:
            assert_kept(old[name], new[name], name)
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_kept(*pair, key)
    else:
        assert new == (pytest.approx(old, **CLOSE) if isinstance(old, float) else old), key
