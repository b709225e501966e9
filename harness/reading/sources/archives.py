"""Archives and folders as lists of members. Nothing is written to disk, and no link is followed."""

import bz2
import gzip
import io
import lzma
import os
import posixpath
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.confined import blaming_the_file

_COMPRESSIONS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
MEDIA = (".png", ".jpg", ".jpeg", ".gif", ".eps", ".svg", ".tif", ".tiff", ".mp4", ".mov")
_COUNT_IS_ELSEWHERE = 0xFFFF  # in a zip64 record
_LINK = "is a link or a device, which is not followed"


@dataclass(frozen=True)
class Member:
    """A file in an archive or a folder, or the reason why its contents are not to be had."""

    path: str
    content: bytes = b""
    fault: str = ""


@dataclass
class Allowance:
    """What a file has unpacked to so far, the archives within it included."""

    members: int = 0
    size: int = 0

    def spend(self, size: int) -> None:
        self.members += 1
        self.size += size
        self.check()

    def check(self) -> None:
        limits.check(self.members, limits.MOST_MEMBERS, "files")
        if self.size > limits.MOST_UNPACKED_BYTES:
            most = limits.MOST_UNPACKED_BYTES // 10**6
            raise BadInput(f"holds more than the limit of {most} MB; name the files with tables")


def read_bytes(path: Path) -> bytes:
    try:
        limits.check_size(path.stat().st_size)
        with path.open("rb") as stream:
            content = stream.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise BadInput(f"cannot be read: {error.strerror}") from None
    limits.check_size(len(content))
    return content


def decompressed(content: bytes) -> bytes:
    """The file within a .gz, .bz2 or .xz; any other as it is."""
    for sign, opener in _COMPRESSIONS.items():
        if re.match(sign, content):
            with blaming_the_file(_damaged), opener(io.BytesIO(content)) as stream:
                inner = stream.read(limits.MOST_UNPACKED_BYTES + 1)
            Allowance().spend(len(inner))
            return inner
    return content


def is_tar(content: bytes) -> bool:
    return content[257:263] in (b"ustar\0", b"ustar ")


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_names(content: bytes) -> list[str]:
    with _opened_zip(content, Allowance()) as archive:
        return archive.namelist()


def archive_members(content: bytes, allowance: Allowance) -> list[Member]:
    return list((_zip_members if is_zip(content) else _tar_members)(content, allowance))


def _opened_zip(content: bytes, allowance: Allowance) -> zipfile.ZipFile:
    with blaming_the_file(_damaged):
        archive = zipfile.ZipFile(io.BytesIO(content))
    # A wrong length in the list of members hides the later ones, and zipfile does not notice.
    end = content.rfind(b"PK\x05\x06")
    stated = int.from_bytes(content[end + 10 : end + 12], "little")
    if stated not in (len(archive.infolist()), _COUNT_IS_ELSEWHERE):
        raise _damaged(f"it lists {len(archive.infolist())} of its {stated} files")
    for entry in archive.infolist():
        if entry.flag_bits & 1:
            raise BadInput("is encrypted; unpack it, and name the folder")
        if not _in_hidden_folder(entry.filename):
            allowance.spend(entry.file_size)
    return archive


def _zip_members(content: bytes, allowance: Allowance) -> Iterator[Member]:
    with _opened_zip(content, allowance) as archive:
        for entry in archive.infolist():
            path = _tidy(entry.filename.replace("\\", "/"))
            if entry.filename.endswith("/") or _in_hidden_folder(path):
                continue
            if entry.external_attr >> 28 == 0o12:
                yield Member(path, fault=_LINK)
                continue
            try:
                with archive.open(entry) as stream:
                    yield Member(path, stream.read(entry.file_size + 1))
            except NotImplementedError:
                yield Member(path, fault="is packed in a way that this Python cannot unpack")
            except Exception as error:  # each kind of compression has errors of its own
                yield Member(path, fault=f"is damaged: {error}")


def _tar_members(content: bytes, allowance: Allowance) -> Iterator[Member]:
    with (
        blaming_the_file(_damaged),
        tarfile.open(None, "r:", io.BytesIO(content), errors="replace") as archive,
    ):
        for entry in archive:
            path = _tidy(entry.name)
            if _in_hidden_folder(path):
                continue
            allowance.spend(max(entry.size, 0))
            if entry.isfile() and (stream := archive.extractfile(entry)):
                yield Member(path, stream.read())
            elif not entry.isdir():
                yield Member(path, fault=_LINK)
        rest = content[archive.offset :]
    if not rest or rest.strip(b"\0"):  # tarfile takes a bad header for the end
        raise _damaged("it breaks off before its last file")


def folder_members(folder: Path, allowance: Allowance) -> Iterator[Member]:
    errors: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=errors.append):
        folders[:] = sorted(name for name in folders if not _in_hidden_folder(name + "/"))
        links = [name for name in folders if Path(parent, name).is_symlink()]
        for name in sorted(files + links):
            member = _folder_member(Path(parent, name), folder)
            allowance.spend(len(member.content))
            yield member
    for error in errors:
        path = _tidy(os.path.relpath(error.filename, folder))
        yield Member(path, fault=f"cannot be read: {error.strerror}")


def _folder_member(file: Path, folder: Path) -> Member:
    path = _tidy(file.relative_to(folder).as_posix())
    if os.path.islink(file) or not os.path.isfile(file):
        return Member(path, fault=_LINK)
    if path.lower().endswith(MEDIA):  # not even opened, so that it takes none of the allowance
        return Member(path, fault="is a picture")
    try:
        return Member(path, read_bytes(file))
    except BadInput as error:
        return Member(path, fault=str(error))


def load_within(folder: Path, path: str) -> bytes | None:
    file = Path(os.path.realpath(folder), path)
    if not os.path.isfile(file):
        return None
    if os.path.realpath(file) != str(file):
        raise BadInput(_LINK)
    return read_bytes(file)


def _tidy(path: str) -> str:
    return posixpath.normpath(path).lstrip("/").encode(errors="replace").decode()


def _in_hidden_folder(path: str) -> bool:
    return bool(re.search(r"(?:^|/)(?:\.(?!\.?/)[^/]+|__MACOSX|__pycache__)/", path))


def _damaged(cause: object) -> BadInput:
    return BadInput(f"is a damaged archive ({cause}); download or pack it again")
