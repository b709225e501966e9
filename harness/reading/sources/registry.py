"""The formats, told by their contents. To add one, write its reader and give it a line here.

A reader is a module of this package with a function `read`, or "module:function". It is imported
only when its sign is seen, and the first that takes a file reads it.
"""

import re
from contextlib import suppress
from importlib import import_module
from typing import Any

from harness.model.errors import BadInput
from harness.model.messages import Message, Setting
from harness.reading.sources import archives, limits, plain, programs, signs
from harness.reading.sources.document import Block, Document
from harness.reading.sources.outline import arranged
from harness.reading.sources.source import Excerpt, Source

_MATLAB = rb"MATLAB \d\.\d MAT|.\0\0\0.{8}[\0\1]\0\0\0.\0\0\0[A-Za-z]\w+\0"  # version 4 has no name

# read(source: Source) -> Document. The sign is matched at the start of the file.
# For a zip it is matched against "zip:" and the names of the members, one to a line.
BINARY_FORMATS = {
    "workbook": rb"\xd0\xcf\x11\xe0|zip:.*^(?:xl/workbook\.\w+|content\.xml)$",
    "arrays": rb"\x93NUMPY|zip:(?:\n[^\n]*\.npy)++\Z|\x89HDF|\x80[\x02-\x05]|" + _MATLAB,
    "pdf": rb"%PDF|(?!zip:).{0,1000}%PDF-\d",
}

# read(excerpt: Excerpt) -> Sequence[Item] | None, where None says "not mine after all".
# The sign is searched for in the whole text.
TEXT_FORMATS = {
    "notebook": signs.NOTEBOOK,
    "json_text": signs.JSON,
    "python_source": signs.PYTHON,
    "markdown": signs.MARKDOWN,
    "html_page": signs.HTML,
    "latex": signs.LATEX,
    "markdown:read_drawn": signs.BOX_DRAWING,
    "json_text:read_broken": signs.JSON_OR_JSON_LINES,
    "python_source:read_broken": r"^(?:import [\w.]+ as \w+|from [\w.]+ import [\w(].*)$",
    "plain": "",
}


def is_bundle(content: bytes) -> bool:
    return archives.is_tar(content) or (archives.is_zip(content) and not binary_format(content))


def binary_format(content: bytes) -> str | None:
    if archives.is_zip(content):
        names = archives.zip_names(content)
        if {"word/document.xml", "ppt/presentation.xml"}.intersection(names):
            raise BadInput("is a Word or PowerPoint file; save it as PDF or HTML")
        content = "\n".join(["zip:", *names]).encode(errors="replace")
    formats = BINARY_FORMATS.items()
    return next((name for name, sign in formats if re.match(sign, content, re.S | re.M)), None)


def read_source(source: Source) -> Document:
    if name := binary_format(source.content):
        document: Document = reader(name)(source)
        return document
    text, guess = source.decoded
    if not text.strip():
        raise BadInput("is empty")
    if programs.is_program(source.name, source.content):
        return source.document([programs.unread(text, source.at())])
    included = source.neighbours.included if source.neighbours else []
    known = len(included)
    blocks = _read_text(Excerpt(text, source.at(1), neighbours=source.neighbours))
    guessed = Message(f"not UTF-8, so read as {guess}; ", Setting("encoding"), " sets another")
    notes = [Message(f"includes {', '.join(included[known:])}")] if included[known:] else []
    return source.document(blocks, [guessed, *notes] if guess else notes)


def read_embedded(excerpt: Excerpt) -> list[Block]:
    """A code block or a program's output, by its contents. What does not parse is plain text."""
    if not excerpt.text.strip():
        return []
    if excerpt.wrappings <= limits.MOST_WRAPPINGS:
        with suppress(BadInput):
            return _read_text(excerpt)
    return list(plain.read(excerpt))


def _read_text(excerpt: Excerpt) -> list[Block]:
    named = (name for name, sign in TEXT_FORMATS.items() if re.search(sign, excerpt.text, re.M))
    readings = (reader(name)(excerpt) for name in named)
    return arranged(next(items for items in readings if items is not None))


def reader(name: str) -> Any:
    module, _, function = name.partition(":")
    return getattr(import_module(f"{__package__}.{module}"), function or "read")
