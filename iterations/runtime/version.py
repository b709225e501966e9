"""Fingerprints of the source, so that nothing made by other kernels is ever reused."""

import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


@cache
def source_hash(*folders: str) -> str:
    """A hash of the Python files under these folders of the package; "." is all of it."""
    digest = hashlib.sha256()
    for folder in folders:
        for path in sorted((_PACKAGE / folder).rglob("*.py"), key=Path.as_posix):
            digest.update(path.relative_to(_PACKAGE).as_posix().encode())
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
