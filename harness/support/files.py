"""Writing results so that a reader never sees half of one."""

import json
import os
import uuid
from pathlib import Path


def strict_json(document: object) -> str:
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def replace_file(path: Path, content: str | bytes) -> None:
    """Write `path` atomically: on any failure the old file stays as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(folder: Path) -> None:
    """Make the folder of --out before the work, so that a bad one costs nothing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"--out {folder} cannot be a folder: {error.strerror}") from None
    if not os.access(folder, os.W_OK):
        raise ValueError(f"--out {folder} cannot be written to")
