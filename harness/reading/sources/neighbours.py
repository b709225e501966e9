"""The files that a LaTeX document may include: those of its own archive or folder, and no other."""

import posixpath
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from harness.reading.sources.decoding import decode


@dataclass(frozen=True)
class Inclusion:
    """An included file. It is new if no document has had its rows yet."""

    name: str
    text: str
    is_new: bool


@dataclass
class Neighbours:
    """It remembers what was included, so that nothing is read a second time on its own."""

    load: Callable[[str], bytes | None]  # by the path within the archive or folder
    prefix: str = ""  # what stands before that path in a file's name
    encoding: str | None = None
    included: list[str] = field(default_factory=list)
    read_alone: set[str] = field(default_factory=set)
    _figures: set[str] = field(default_factory=set)

    def include(self, names: Sequence[str], askers: Sequence[str]) -> Inclusion | None:
        """The first of these names that is found beside a file that asks, or else at the top."""
        folders = [posixpath.dirname(asker.removeprefix(self.prefix)) for asker in askers]
        for folder in *folders, "":
            for name in names:
                path = posixpath.normpath(posixpath.join(folder, name))
                if path.startswith(("/", "../")) or (content := self.load(path)) is None:
                    continue
                text, _ = decode(content, encoding=self.encoding)
                found = self.prefix + path
                is_new = found not in self.included and found not in self.read_alone
                self.included += [found] * is_new
                return Inclusion(found, text, is_new)
        return None

    def note_figure(self, name: str) -> None:
        self._figures.add(PurePosixPath(name.strip()).name.removesuffix(".pdf"))

    def is_figure(self, name: str) -> bool:
        return name.endswith(".pdf") and PurePosixPath(name).stem in self._figures
