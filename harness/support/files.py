"""Writing results so that a reader never sees half of one."""

import json
import os
import uuid
from contextlib import suppress
from pathlib import Path

from harness.model.errors import BadInput
from harness.model.messages import Setting


def strict_json(document: object) -> str:
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def replace_file(path: Path, content: str | bytes) -> None:
    """Write `path` atomically: on any failure the old file stays as it was."""
    draft = path.parent / f".{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        raise BadInput(f"{path} cannot be saved: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def create_file(path: Path, content: str) -> None:
    """Write a file that must not exist yet."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(exist_ok=False)
    except OSError as error:
        raise BadInput(f"{path} cannot be made: {error.strerror or error}") from error
    try:
        replace_file(path, content)
    except BadInput:
        path.unlink(missing_ok=True)
        raise


def check_writable(folder: Path) -> None:
    """Make the folder for results before the work, so that a bad one costs nothing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(
            Setting("out", str(folder)), f" cannot be a folder: {error.strerror}"
        ) from None
    if not os.access(folder, os.W_OK):
        raise BadInput(Setting("out", str(folder)), " cannot be written to")
