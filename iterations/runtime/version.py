"""Fingerprints of the source, so that nothing made by other kernels is ever reused."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def source_hash(packages: tuple[str, ...] = ("iterations",)) -> str:
    """A hash of the Python files in these packages."""
    digest = hashlib.sha256()
    for package in packages:
        spec = find_spec(package)
        assert spec
        folder = Path(str(spec.origin)).parent
        for path in sorted(folder.rglob("*.py"), key=Path.as_posix):
            digest.update(path.relative_to(folder).as_posix().encode())
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
