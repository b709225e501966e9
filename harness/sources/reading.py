"""The way in: a path becomes Documents, whatever it holds."""

from pathlib import Path

from harness.model.errors import BadInput
from harness.sources import limits
from harness.sources.document import Document
from harness.sources.registry import read_source
from harness.sources.source import Source


def read_documents(path: Path, *, encoding: str | None = None) -> list[Document]:
    """One Document for a file, and one for each member of an archive or a folder."""
    try:
        return [read_source(Source(path.name, _read_bytes(path), encoding))]
    except BadInput as error:
        raise BadInput(f"{path}: ", error.message) from None


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise BadInput(f"cannot be read: {error.strerror}") from None
    if len(content) > limits.MOST_BYTES:
        raise BadInput(f"is over the limit of {limits.MOST_BYTES // 10**6} MB; split it")
    return content
