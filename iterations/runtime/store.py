"""Finished work on disk, so that an interrupted run goes on where it stopped.

An entry is JSON, filed under its inputs and the kernels' source. Whatever is missing or damaged is
computed again.
"""

import json
import logging
import weakref
from pathlib import Path
from typing import Any

from iterations.runtime.pruning import note_running, remove
from iterations.runtime.sealed import DamagedEntry, SealedFolder
from iterations.runtime.version import source_hash

_FORMAT = "qaoa-audit-store 1"

_log = logging.getLogger("iterations")


class Store:
    """One run's use of a folder of results. What it has used is kept for as long as it lives."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.reuses = 0
        self._warned = False
        self._note: Path | None = None

    def load(self, inputs: object) -> Any:
        """What was saved for these inputs, or None."""
        try:
            body = self._entries().read(inputs)
        except DamagedEntry:
            _log.warning("a saved result is damaged, so it is computed again")
            return None
        if body is None:
            return None
        self.reuses += 1
        return json.loads(body)

    def save(self, inputs: object, result: object) -> None:
        """Replace the entry atomically. A disk that takes no more costs only the saving."""
        try:
            self._entries().write(inputs, json.dumps(result).encode())
        except OSError as error:
            if not self._warned:
                _log.warning("going on without saving to %s: %s", self.folder, error.strerror)
            self._warned = True

    def _entries(self) -> SealedFolder:
        if self._note is None and (note := note_running(self.folder)):
            self._note = note
            weakref.finalize(self, remove, note)
        return SealedFolder(self.folder, source_hash(), _FORMAT)
