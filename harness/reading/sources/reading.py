"""The way in: a path becomes Documents, whatever it holds."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness.model.errors import BadInput
from harness.reading.sources import archives, limits
from harness.reading.sources.bundles import read_bundle
from harness.reading.sources.document import Document
from harness.reading.sources.neighbours import Neighbours
from harness.reading.sources.registry import is_bundle, read_source
from harness.reading.sources.source import Source


def read_documents(
    path: Path, *, encoding: str | None = None, progress: Callable[[str, float], None] | None = None
) -> list[Document]:
    """One Document for a file, and one for each member of an archive or a folder."""
    try:
        return _documents(path, encoding)
    except BadInput as error:
        raise BadInput(f"{path}: ", error.message) from None


def _documents(path: Path, encoding: str | None) -> list[Document]:
    name, allowance = os.path.basename(os.path.abspath(path)), archives.Allowance()
    if os.path.isdir(path):
        return read_bundle(name, archives.folder_members(path, allowance), allowance, encoding)
    content = archives.decompressed(archives.read_bytes(path))
    if is_bundle(content):
        return read_bundle(name, archives.archive_members(content, allowance), allowance, encoding)
    limits.check_size(len(content))
    neighbours = Neighbours(partial(archives.load_within, path.parent), encoding=encoding)
    return [read_source(Source(name, content, encoding, neighbours))]
