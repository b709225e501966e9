"""Finished work on disk, so that an interrupted run goes on where it stopped.

An entry is a file named by the hash of its inputs and of the kernels' source. Its first line gives
the format and a checksum, and JSON follows. Whatever is missing or damaged is computed again.
"""

import hashlib
import json
import logging
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from iterations.runtime.version import source_hash

_FORMAT = "qaoa-audit-store 1"

_log = logging.getLogger("iterations")


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.reuses = 0
        self._warned = False

    def load(self, inputs: object) -> Any:
        """What was saved for these inputs, or None."""
        path = self._path(inputs)
        try:
            header, _, body = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if header != _header(path, body):
            _log.warning("a saved result is damaged, so it is computed again")
            return None
        self.reuses += 1
        return json.loads(body)

    def save(self, inputs: object, result: object) -> None:
        """Replace the entry atomically. A disk that takes no more costs only the saving."""
        path, body = self._path(inputs), json.dumps(result).encode()
        draft = path.with_suffix(f".{uuid.uuid4().hex}.part")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_header(path, body) + b"\n" + body)
            draft.replace(path)
        except OSError as error:
            if not self._warned:
                _log.warning("going on without saving to %s: %s", self.folder, error.strerror)
            self._warned = True
        finally:
            with suppress(OSError):
                draft.unlink()

    def _path(self, inputs: object) -> Path:
        key = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()
        return self.folder / source_hash() / key


def _header(path: Path, body: bytes) -> bytes:
    # The checksum covers the name, so an entry that was moved is not taken for another's.
    digest = hashlib.sha256(f"{path.parent.name}/{path.name}\n".encode() + body).hexdigest()
    return f"{_FORMAT} {digest}".encode()
