"""The formats, told by their contents. To add one, write its reader and give it a line here.

A reader is a module of this package with a function `read`. It is imported only when its sign is
seen, and the first whose sign is seen reads the file.
"""

import re
from importlib import import_module

from harness.model.errors import BadInput
from harness.sources.document import Block, Document
from harness.sources.source import Excerpt, Source

_ZIP = rb"PK\x03\x04"  # the names of a zip's members stand in it uncompressed

# read(source: Source) -> Document. The sign is matched at the file's start.
BINARY_FORMATS = {
    "workbook": _ZIP + rb".*xl/workbook\.",
    "arrays": rb"\x93NUMPY|MATLAB \d|\x89HDF|\x80[\x02-\x05]|" + _ZIP + rb".{26}[^\0]{1,200}\.npy",
    "pdf": rb".{0,1000}%PDF-\d",
}

_COMMENTS = r"(?:\s|(?:\#|//|%)[^\n]*+|/\*(?s:.*?)\*/)*+"
_JSON = rf"""\A{_COMMENTS}(?:\{{\s*(?:["'}}/\#]|\w+\s*:)|\[\s*[][{{"'/\#\d])|^\{{".*\}}$"""

# read(excerpt: Excerpt) -> list[Block] | None, where None says "not mine after all".
# The sign is searched for anywhere.
TEXT_FORMATS = {
    "json_text": _JSON,
    "plain": "",
}


def read_source(source: Source) -> Document:
    for reader, sign in BINARY_FORMATS.items():
        if re.match(sign, source.content, re.S):
            document: Document = import_module(f"{__package__}.{reader}").read(source)
            return document
    if not source.text.strip():
        raise BadInput("is empty")
    return source.document(read_text(Excerpt(source.text, source.at(1))), source.decoding_notes)


def read_text(excerpt: Excerpt) -> list[Block]:
    readings = (
        import_module(f"{__package__}.{reader}").read(excerpt)
        for reader, sign in TEXT_FORMATS.items()
        if re.search(sign, excerpt.text, re.M)
    )
    return next(blocks for blocks in readings if blocks is not None)
