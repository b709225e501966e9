"""A folder of files that are believed only if their checksums hold.

An entry is `<version>/<hash of its inputs>`. Its first line gives the format and a checksum.
"""

import hashlib
import json
import os
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from iterations.runtime.pruning import note_growth, remove


class DamagedEntry(Exception):
    """A file's bytes are not those that were written under its name."""


@dataclass(frozen=True)
class SealedFolder:
    """The entries of one format that one version of the source made."""

    root: Path
    version: str
    format: str

    def path(self, inputs: object) -> Path:
        key = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()
        return self.root / self.version / key

    def read(self, inputs: object) -> bytes | None:
        """What was written for these inputs, or None. Raises DamagedEntry."""
        path = self.path(inputs)
        try:
            header, _, body = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if header != self._header(path, body):
            raise DamagedEntry(path)
        with suppress(OSError):
            os.utime(path)  # the time of last use, by which the folder is pruned
        return body

    def write(self, inputs: object, body: bytes) -> None:
        """Replace the entry atomically. Raises OSError."""
        path = self.path(inputs)
        draft, is_new = path.with_suffix(f".{uuid.uuid4().hex}.part"), not path.exists()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(self._header(path, body) + b"\n" + body)
            draft.replace(path)
        finally:
            remove(draft)
        if is_new:
            note_growth(self.root, len(body))

    def _header(self, path: Path, body: bytes) -> bytes:
        # The checksum covers the name, so an entry that was moved is not taken for another's.
        digest = hashlib.sha256(f"{self.version}/{path.name}\n".encode() + body).hexdigest()
        return f"{self.format} {digest}".encode()
