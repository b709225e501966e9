"""What all documents share: headings over blocks, captions beside them, paragraphs between."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from harness.reading.sources.document import Block, Grid, GridLine, Passage, Text, Unread

_TABLE_LABEL = re.compile(
    r"(?:Supplementary )?Tab(?:le|\.) ?(?:[A-Z]?[\d.]*|[IVX]+) ?[:.—–-]", re.I
)
_NUMBER = re.compile(r"(?<![\w.])\d++(?:\.\d++)?(?!\.\d)")
_WORD = re.compile(r"""[^\W\d]{2,}+(?!["']:)""")  # a key in quotes is none
_DECIMAL = re.compile(r"(?<![\d.])\d{0,3}\.\d{3,}+(?!\.\d)|\b0,\d{3}")


@dataclass(frozen=True)
class Heading:
    """It stands over all that follows, up to the next of its level. The title has level 0."""

    level: int
    passage: Passage


@dataclass(frozen=True)
class Group:
    """Blocks that take one caption together, and give none to their neighbours."""

    blocks: Sequence[Block] = ()


Item = Block | Heading | Group


def looks_like_row(line: str) -> bool:
    """
    >>> looks_like_row("run a, 2, 0.4075, 0.38 0.67"), looks_like_row("We find 0.4075 at p = 2.")
    (True, False)
    """
    decimals = len(_DECIMAL.findall(line))
    if not decimals:
        return False
    if len(re.findall(r"[|&]|\S\t", line)) >= 2 and re.search(r"[|&\t] ?-?\d*\.\d+ ?[|&\t]", line):
        return True
    if re.search("[=≈<>≤≥]", line) and decimals < 3:
        return False  # a formula
    return len(_NUMBER.findall(line)) >= max(2, len(_WORD.findall(line)) + 1)


def paragraph(lines: Iterable[Passage]) -> list[Text]:
    """Running text, unless it holds what may be rows."""
    kept = tuple(line for line in lines if line.text.strip())
    return [Text(kept, prose=not any(looks_like_row(line.text) for line in kept))] if kept else []


def stands_alone(lines: Sequence[GridLine]) -> bool:
    """Whether a table within a cell has a header of its own, and is no mere stack of lines."""
    wide = [line for line in lines if sum(map(bool, line.cells)) > 1]
    return len(wide) > 1 and not any(_DECIMAL.search(cell) for cell in wide[0].cells[:2])


def is_data(item: Item) -> bool:
    if isinstance(item, Group):
        return any(map(is_data, item.blocks))
    return not isinstance(item, Heading | Unread) and not (isinstance(item, Text) and item.prose)


def _under_caption(item: Item, caption: Passage) -> Item:
    """For a part of a figure that has its own caption, the whole figure's is a heading."""
    if isinstance(item, Group):
        return Group([_captioned(block, caption) for block in item.blocks])
    return item if isinstance(item, Heading) else _captioned(item, caption)


def _captioned(block: Block, caption: Passage) -> Block:
    if isinstance(block, Unread) or not is_data(block):
        return block
    if block.caption:
        return replace(block, headings=(*block.headings, caption))
    return replace(block, caption=caption)


def arranged(items: Sequence[Item]) -> list[Block]:
    """The blocks, each with its headings, and with a caption if a paragraph serves as one."""
    captions = _captions(items)
    over: list[Heading] = []
    blocks: list[Block] = []
    for index, item in enumerate(items):
        if isinstance(item, Heading):
            over = [item, *(heading for heading in over if heading.level < item.level)]
            blocks.append(Text((item.passage,), prose=not looks_like_row(item.passage.text)))
            continue
        for block in item.blocks if isinstance(item, Group) else [item]:
            if not isinstance(block, Unread):
                caption = block.caption or (captions.get(index) if is_data(block) else None)
                headings = (*block.headings, *(heading.passage for heading in over))
                block = replace(block, caption=caption, headings=headings)
            blocks.append(block)
    return blocks


def _captions(items: Sequence[Item]) -> dict[int, Passage]:
    said = {
        index: Passage(item.lines[0].location, " ".join(line.text for line in item.lines))
        for index, item in enumerate(items)
        if isinstance(item, Text) and item.prose and re.search(r"\w", item.lines[0].text)
    }
    labels = {index for index, passage in said.items() if _TABLE_LABEL.match(passage.text)}
    captions = {index + 1: passage for index, passage in said.items() if index not in labels}
    tables = {index for index, item in enumerate(items) if _awaits_caption(item)}
    runs = groupby(range(len(items)), key=(labels | tables).__contains__)
    chains = [list(run) for within, run in runs if within]
    # A label between two tables goes the way of the others in its chain, or else in the document.
    steps = [1 if chain[0] in labels else -1 if chain[-1] in labels else 0 for chain in chains]
    seen = {step for step, chain in zip(steps, chains, strict=True) if step and len(chain) > 1}
    usual = seen.pop() if len(seen) == 1 else 0
    for step, chain in zip(steps, chains, strict=True):
        for index in labels.intersection(chain):
            if (owner := index + (step or usual)) in tables:
                captions[owner] = said[index]
    return captions


def _awaits_caption(item: Item) -> bool:
    return is_data(item) and not (isinstance(item, Grid) and item.caption)


def with_captions(items: list[Item | Passage], *, in_figure: bool) -> list[Item]:
    """Give out the captions, which are the Passages. Outside a figure they reach past no text."""
    if in_figure:
        return _shared_out(items)
    runs = groupby(items, key=lambda item: isinstance(item, Passage) or _awaits_caption(item))
    return [item for _, run in runs for item in _shared_out(list(run))]


def _shared_out(items: list[Item | Passage]) -> list[Item]:
    """Captions stand all above their tables or all below, as the first one does."""
    marks = [item for item in items if isinstance(item, Passage) or is_data(item)]
    below = bool(marks) and not isinstance(marks[0], Passage)
    caption: Passage | None = None
    result: list[Item] = []
    for item in reversed(items) if below else items:
        if isinstance(item, Passage):
            caption = item
            result.append(Group([Text((item,), prose=True)]))
        else:
            caption = None if isinstance(item, Heading) else caption
            result.append(_under_caption(item, caption) if caption else item)
    return result[::-1] if below else result
