"""The way in: a path becomes Documents, whatever it holds."""

import os
from collections.abc import Callable, Iterable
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
    """One Document for a file, and one for each member of an archive or a folder.

    For those, `progress` is told what is being read and the share that is done.
    """
    name, allowance = os.path.basename(os.path.abspath(path)), archives.Allowance()
    members: Iterable[archives.Member]
    try:
        if os.path.isdir(path):
            members = archives.folder_members(path, allowance)
        elif is_bundle(content := archives.decompressed(archives.read_bytes(path))):
            members = archives.archive_members(content, allowance)
        else:
            limits.check_size(len(content))
            neighbours = Neighbours(partial(archives.load_within, path.parent), encoding=encoding)
            return [read_source(Source(name, content, encoding, neighbours))]
        return read_bundle(name, members, allowance, encoding, progress or (lambda *_: None))
    except BadInput as error:
        raise BadInput(f"{path}: ", error.message) from None
