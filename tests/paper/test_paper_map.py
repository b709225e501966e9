import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def named_in_the_map():
    """(file, test) for each test in docs/paper-map.md, which lists tests under their file."""
    named, file = set(), None
    text = (ROOT / "docs" / "paper-map.md").read_text(encoding="utf-8")
    for name in re.findall(r"`(tests/[\w/]+\.py|test_\w+)`", text):
        if name.endswith(".py"):
            file = name
        else:
            named.add((file, name))
    return named


def defined_in(file):
    source = (ROOT / file).read_text(encoding="utf-8")
    return {(file, name) for name in re.findall(r"^def (test_\w+)", source, re.MULTILINE)}


def test_every_test_in_the_map_exists():
    named = named_in_the_map()
    assert named
    assert named - set().union(*(defined_in(file) for file, _ in named)) == set()


def test_every_property_test_is_in_the_map():
    files = set(Path(__file__).parent.glob("test_*.py")) - {Path(__file__)}
    defined = set().union(*(defined_in(file.relative_to(ROOT).as_posix()) for file in files))
    assert defined - named_in_the_map() == set()
