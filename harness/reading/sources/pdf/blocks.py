"""Regions into the Document's blocks: tables are joined over pages and given their captions."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from harness.model.location import Location
from harness.reading.sources.document import Grid, GridLine, Passage, Text, Unread
from harness.reading.sources.grids import finished_grid
from harness.reading.sources.outline import Group, Heading, Item, looks_like_row
from harness.reading.sources.pdf.columns import Row, has_measure, is_headless
from harness.reading.sources.pdf.ink import UNKNOWN
from harness.reading.sources.pdf.lines import CAPTION, Line
from harness.reading.sources.pdf.placing import rows_of
from harness.reading.sources.pdf.regions import Region, Role
from harness.reading.sources.pdf.rows import assemble
from harness.reading.sources.source import Source

_FARTHEST_CAPTION = 6  # ems from its table
_NO_TABLE = "these numbers of the PDF stand in no table that could be made out"
_UNKNOWN_GLYPH = "a glyph that the PDF does not name"


def items_of(regions: list[Region], source: Source, pictured: set[int]) -> Iterator[Item]:
    """`pictured` are the pages that have a picture, which may be that of a table."""

    def passage(region: Region) -> Passage:
        return Passage(_at(source, region.lines[0]), region.text)

    regions = _joined_over_pages(_with_subcaptions_inside(regions))
    captions, levels = _captions(regions), _levels(regions)
    for place, region in enumerate(regions):
        caption = passage(regions[captions[place]]) if place in captions else None
        lines = tuple(Passage(_at(source, line), line.text) for line in region.lines)
        is_table = region.role is Role.TABLE and (caption or any(map(has_measure, region.lines)))
        if place in levels:
            yield Heading(levels[place], passage(region))
        elif region.role is Role.ASIDE:  # cell by cell, so that the ticks of an axis form no row
            cells = (replace(lines[0], text=cell.text) for cell in region.lines[0].cells)
            yield Group([Text((cell,), prose=True) for cell in cells])
        elif is_table or region.role is Role.NUMBERS:
            if place and not _leads_into(regions[place - 1], region):
                yield Group()
            if is_table:
                yield replace(_grid(region, caption, source), caption=caption)
            else:
                yield Text(lines, doubt=_NO_TABLE, caption=caption)
        elif place not in captions.values():
            text, label = Text(lines, prose=True, doubt=_NO_TABLE), CAPTION.match(region.text)
            yield text if region.role is Role.PARAGRAPH and not label else Group([text])
            if region.role is Role.CAPTION and label and region.lines[0].page in pictured:
                reason = "no table is found at this caption; if it is a picture, type it as CSV"
                yield Unread(lines[0].location, reason, may_hold_claims=True)


def _leads_into(above: Region, table: Region) -> bool:
    near = above.lines[-1].drop_to(table.lines[0]) < _FARTHEST_CAPTION
    return above.role is Role.PARAGRAPH and (near or above.text.endswith(":"))


def _levels(regions: list[Region]) -> dict[int, int]:
    """Of each heading. The first is the title, if it is the largest and stands over a paper."""
    ranks = {
        place: _rank(region)
        for place, region in enumerate(regions)
        # More lines are a bold abstract.
        if region.role is Role.HEADING
        and len(region.lines) <= 3
        and not looks_like_row(region.text)
    }
    order = sorted(set(ranks.values()), reverse=True)
    levels = {place: 1 + order.index(rank) for place, rank in ranks.items()}
    if levels:
        first, *others = levels
        is_largest = all(ranks[other][0] < ranks[first][0] for other in others)
        has_text = others or sum(region.role is Role.PARAGRAPH for region in regions) > 3
        is_numbered = re.match(r"(?:\d+|[IVX]+)\.? ", regions[first].text)
        if is_largest and has_text and not is_numbered and regions[first].lines[0].page == 1:
            levels[first] = 0
    return levels


def _at(source: Source, line: Line) -> Location:
    return source.at(line.number, part=f"page {line.page}")


def _rank(heading: Region) -> tuple[int, int, bool]:
    number = re.match(r"\w+((?:\.\d+)*)", heading.text)
    depth = number[1].count(".") if number else 0
    return round(heading.lines[0].size), -depth, heading.text.isupper()


def _with_subcaptions_inside(regions: list[Region]) -> list[Region]:
    """The `(a) ...` of a part of a table becomes that part's title, whether above it or below."""
    parts = [Region(Role.PARAGRAPH, r.lines) if CAPTION.match(r.text) else r for r in regions]
    titles = _paired(parts)
    kept = []
    for place, region in enumerate(regions):
        if place in titles:
            kept.append(Region(Role.TABLE, region.lines, title=regions[titles[place]]))
        elif place not in titles.values():
            unpaired = region.role is Role.CAPTION and not CAPTION.match(region.text)
            kept.append(Region(Role.PARAGRAPH, region.lines) if unpaired else region)
    return kept


def _joined_over_pages(regions: list[Region]) -> list[Region]:
    """A table goes on at the top of the next page or column, bare or under the same header."""
    joined: list[Region] = []
    for region in regions:
        repeated = (
            joined[-1:]
            and joined[-1].role is Role.CAPTION
            and re.search(r"(?i)\bcont(inued|\.|['’]?d)", joined[-1].text[:40])
        )
        before = joined[-2:-1] if repeated else joined[-1:]
        if before and before[0].role is region.role is Role.TABLE and not region.title:
            lines, last = region.lines, before[0].lines[-1]
            goes_on = repeated or is_headless(lines) or lines[0].text == before[0].lines[0].text
            if goes_on and last.drop_to(lines[0]) == float("inf"):
                before[0].lines.extend(lines)
                if repeated:
                    joined.pop()
                continue
        joined.append(region)
    return joined


def _captions(regions: list[Region]) -> dict[int, int]:
    """The place of each table's caption. One with none shares that of a table next to it."""
    captions = _paired(regions)
    neighbours = [
        (place, place + 1)
        for place, (upper, lower) in enumerate(pairwise(regions))
        if upper.role is lower.role is Role.TABLE and _are_parts_of_one(upper.lines, lower.lines)
    ]
    for giver, taker in neighbours + [pair[::-1] for pair in reversed(neighbours)]:
        if giver in captions:
            captions.setdefault(taker, captions[giver])
    return captions


def _are_parts_of_one(upper: list[Line], lower: list[Line]) -> bool:
    """Tables of numbers, close under or beside one another."""
    close = lower[0].y - upper[-1].y < _FARTHEST_CAPTION * lower[0].size
    numeric = any(map(has_measure, upper)) and any(map(has_measure, lower))
    return close and numeric and upper[-1].page == lower[0].page


def _paired(regions: list[Region]) -> dict[int, int]:
    """Where tables and captions alternate, they pair off so that the gaps are least."""

    def gap(place: int) -> float:
        upper, lower = regions[place : place + 2]
        if {upper.role, lower.role} != {Role.TABLE, Role.CAPTION}:
            return float("inf")
        last, first = upper.lines[-1], lower.lines[0]
        if upper.role is Role.CAPTION and last.page + 1 == first.page:  # parted by a page's end
            return _FARTHEST_CAPTION
        return last.drop_to(first)

    pairs = {}
    for linked, links in groupby(
        range(len(regions) - 1), key=lambda p: gap(p) <= _FARTHEST_CAPTION
    ):
        if linked:
            run = list(links)
            choices = (
                [run[::2]]
                if len(run) % 2
                else [run[:cut:2] + run[cut + 1 :: 2] for cut in range(0, len(run) + 1, 2)]
            )
            for place in min(choices, key=lambda choice: sum(map(gap, choice))):
                table = place if regions[place].role is Role.TABLE else place + 1
                pairs[table] = 2 * place + 1 - table
    return pairs


def _grid(table: Region, caption: Passage | None, source: Source) -> Grid:
    rows = assemble(rows_of(table.lines))
    if table.title:
        line = table.title.lines[0]
        rows.insert(0, Row(line, [table.title.text], True, line.y))
    around = [text for row in rows if row.is_header for text in row.texts]
    garbled = any(UNKNOWN in text for text in around) or (
        caption and re.search(rf"{UNKNOWN} ?\d|\d{UNKNOWN}", caption.text)
    )
    doubt = f"the table's header or caption has {_UNKNOWN_GLYPH}" if garbled else ""
    width = max(len(row.texts) for row in rows)
    marked = [line for line in table.lines if line.marks]
    lines = []
    for row in rows:
        cells = [re.sub(r"(?<![\w.)])[-–] ?(?=\.?\d|π)", "-", text) for text in row.texts]
        unknown = [cell for cell in cells if UNKNOWN in cell and not row.is_header]
        fault = next(
            (f"{cell!r} has {_UNKNOWN_GLYPH}" for cell in unknown if re.search(r"\d", cell)), ""
        )
        own_doubt = row.doubt or (f"it has {_UNKNOWN_GLYPH}" if unknown else "")
        lines.append(
            GridLine(
                _at(source, row.line),
                (*cells, *[""] * (width - len(cells))),
                fault=fault,
                doubt=row.line.doubt or own_doubt or doubt,
                marks=tuple(mark for line in marked if _is_in(line, row) for mark in line.marks),
            )
        )
    return finished_grid(lines)


def _is_in(line: Line, row: Row) -> bool:
    is_beside = (line.page, line.flow) == (row.line.page, row.line.flow)
    return is_beside and row.line.y <= line.y <= max(row.bottom, row.line.y)
