"""A PDF with text. It holds only glyphs and rules at places, so its tables have to be found.

Each module builds on the one before:

    pages     the file → the ink of each page, once it is known to be whole
    ink       glyphs and rules, turned upright
    words     glyphs → words, with their fractions, accents and scripts
    margins   the numbers among them that are ticks of plots, or number the lines
    lines     words → lines of cells, one column of text after another
    regions   lines → tables, captions, headings and paragraphs
    columns   a table's lines → where its columns are
    headers   which of those a header spans
    placing   each cell → its column
    rows      lines → rows, where cells wrap or stand midway down a span
    blocks    regions → the Document's blocks, with their captions and headings
"""

from harness.model.errors import BadInput
from harness.reading.sources.confined import confined
from harness.reading.sources.document import Document, Unread
from harness.reading.sources.outline import arranged
from harness.reading.sources.pdf.blocks import items_of
from harness.reading.sources.pdf.lines import lines_of
from harness.reading.sources.pdf.pages import read_pages
from harness.reading.sources.pdf.regions import regions_of
from harness.reading.sources.source import Source


def read(source: Source) -> Document:
    return confined(_parse, source)


def _parse(source: Source) -> Document:
    lines, unread, pictured = [], [], set()
    for page in read_pages(source.content):
        lines += lines_of(page)
        if page.has_picture:
            pictured.add(page.number)
        if page.unread:
            location = source.at(part=f"page {page.number}")
            unread.append(Unread(location, page.unread, may_hold_claims=True))
    if not lines:
        raise BadInput(
            "is a scan or a picture, with no text to read; give the paper's source, or type its "
            "table as CSV"
        )
    return source.document(arranged([*items_of(regions_of(lines), source, pictured), *unread]))
