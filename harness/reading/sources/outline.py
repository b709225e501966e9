"""What all documents share: headings over blocks, captions beside them, paragraphs between."""

import re
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from harness.model.location import Location
from harness.reading.sources.document import Block, Grid, GridLine, Passage, Text, Tree, Unread

_TABLE_LABEL = re.compile(
    r"(?i:(?:Supplementary |Extended Data )?Tab(?:le|\.)) ?"
    r"((?:[A-Z]\.?)?\d+(?:\.\d+)*+|[IVXL]+|[A-Z]|)"
    r"(?: ?[:.|—–-]|$|(?<=[\dIVXL]) [A-Z(])"
)
_FRAME_SHAPE = re.compile(r"shape: \([\d_]+, [\d_]+\)")  # Polars prints it over a table
_MOST_NOTES = 2  # paragraphs below a table
_MOST_EARLIER = 6  # paragraphs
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


@dataclass(frozen=True)
class Caption:
    """A caption that has yet to find its table."""

    passage: Passage
    number: str = ""
    label: str = ""


Item = Block | Heading | Group
_Table = Grid | Tree | Text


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


def paragraph(lines: Iterable[Passage], displayed: Container[Location] = ()) -> list[Text]:
    """Running text, unless it holds what may be rows. The lines of a displayed formula never do."""
    kept = [line for line in lines if line.text.strip() and not _FRAME_SHAPE.fullmatch(line.text)]
    if not any(looks_like_row(line.text) for line in kept if line.location not in displayed):
        return [Text(tuple(kept), prose=True)] if kept else []
    runs = groupby(kept, key=lambda line: line.location in displayed)
    return [Text(tuple(run), prose=is_formula) for is_formula, run in runs]


def set_apart(items: Iterable[Item]) -> list[Item]:
    """Text such as an abstract or a footnote, which says nothing of the tables that follow it."""
    said = (Text((i.passage,), prose=True) if isinstance(i, Heading) else i for i in items)
    return [Group([item]) if isinstance(item, Text) and _words_of(item) else item for item in said]


def stands_alone(lines: Sequence[GridLine]) -> bool:
    """Whether a table within a cell has a header of its own, and is no mere stack of lines."""
    wide = [line for line in lines if sum(map(bool, line.cells)) > 1]
    return len(wide) > 1 and not any(_DECIMAL.search(cell) for cell in wide[0].cells[:2])


def is_data(item: Item) -> bool:
    if isinstance(item, Group):
        return any(map(is_data, item.blocks))
    return not isinstance(item, Heading | Unread) and not (isinstance(item, Text) and item.prose)


def _words_of(item: Item) -> Passage | None:
    """A paragraph of running text, as one passage."""
    if isinstance(item, Text) and item.prose and re.search(r"\w", item.lines[0].text):
        return Passage(item.lines[0].location, " ".join(line.text for line in item.lines))
    return None


def _each_table(item: Item, change: Callable[[_Table], Block]) -> Item:
    def changed(block: Block) -> Block:
        return block if isinstance(block, Unread) or not is_data(block) else change(block)

    if isinstance(item, Group):
        return Group([changed(block) for block in item.blocks])
    return item if isinstance(item, Heading) else changed(item)


def with_notes(item: Item, notes: Sequence[Passage]) -> Item:
    return _each_table(item, lambda table: replace(table, notes=(*table.notes, *notes)))


def with_label(item: Item, label: str) -> Item:
    return _each_table(item, lambda table: replace(table, label=table.label or label))


def _under_caption(item: Item, caption: Caption) -> Item:
    """For a part of a figure that has its own caption, the whole figure's is a heading."""

    def captioned(table: _Table) -> Block:
        number = table.number or caption.number or _number_in(caption.passage)
        if table.caption:
            return replace(table, headings=(*table.headings, caption.passage), number=number)
        label = caption.label or table.label
        return replace(table, caption=caption.passage, number=number, label=label)

    return with_label(_each_table(item, captioned), caption.label)


def _number_in(caption: Passage | None) -> str:
    said = _TABLE_LABEL.match(caption.text) if caption else None
    return said[1] if said else ""


def arranged(items: Sequence[Item]) -> list[Block]:
    """The blocks, each with the words around it: a paragraph may serve as its caption or note."""
    said = {index: words for index, item in enumerate(items) if (words := _words_of(item))}
    captions = _captions(items, said)
    titles = [item.passage for item in items if isinstance(item, Heading) and not item.level]
    over: list[Heading] = []
    earlier: tuple[Passage, ...] = ()
    blocks: list[Block] = []

    def is_note(index: int) -> bool:
        leads_in = any(map(_awaits_caption, items[index + 1 : index + 2]))
        return index in said and not (_TABLE_LABEL.match(said[index].text) or leads_in)

    for index, item in enumerate(items):
        if isinstance(item, Heading):
            over = [item, *(heading for heading in over if heading.level < item.level)]
            earlier = ()
            blocks.append(Text((item.passage,), prose=not looks_like_row(item.passage.text)))
            continue
        below = index + 1 + (index in captions and captions[index] is said.get(index + 1))
        after = takewhile(is_note, range(below, below + _MOST_NOTES))
        notes = [said[number] for number in after]
        for block in item.blocks if isinstance(item, Group) else [item]:
            if not isinstance(block, Unread):
                caption = block.caption or (captions.get(index) if is_data(block) else None)
                block = replace(
                    block,
                    caption=caption,
                    headings=(*block.headings, *(h.passage for h in over if h.level)),
                    title=block.title or (titles[-1] if titles else None),
                    earlier=(*block.earlier, *earlier)[:_MOST_EARLIER],
                    notes=(*block.notes, *notes) if is_data(block) else (),
                    number=block.number or _number_in(caption),
                )
            blocks.append(block)
        if index in said and not _TABLE_LABEL.match(said[index].text):
            earlier = (said[index], *earlier)[:_MOST_EARLIER]
    return blocks


def _captions(items: Sequence[Item], said: dict[int, Passage]) -> dict[int, Passage]:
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
            follows_code = isinstance(items[index - 1], Group)
            if (owner := index + (step or usual or follows_code)) in tables:
                captions[owner] = said[index]
    return captions


def _awaits_caption(item: Item) -> bool:
    return is_data(item) and not (isinstance(item, Grid) and item.caption)


def with_captions(items: list[Item | Caption], *, in_figure: bool) -> list[Item]:
    """Give out the captions. Outside a figure they reach past no text.

    In a figure the text under the last table is the notes of all, and the text after it is not.
    """
    if not in_figure:
        runs = groupby(items, key=lambda item: isinstance(item, Caption) or _awaits_caption(item))
        return [item for _, run in runs for item in _shared_out(list(run))]
    shared = _shared_out(items)
    end = max((index + 1 for index, item in enumerate(shared) if is_data(item)), default=None)
    if end is None:
        return shared
    notes = [words for item in shared[end:] if (words := _words_of(item))]
    closing = [Group()] * any(isinstance(item, Caption) for item in items)
    return [*(with_notes(item, notes) for item in shared[:end]), *set_apart(shared[end:]), *closing]


def _shared_out(items: list[Item | Caption]) -> list[Item]:
    """Captions stand all above their tables or all below, as the first one does."""
    marks = [item for item in items if isinstance(item, Caption) or is_data(item)]
    below = bool(marks) and not isinstance(marks[0], Caption)
    caption: Caption | None = None
    result: list[Item] = []
    for item in reversed(items) if below else items:
        if isinstance(item, Caption):
            caption = item
            result.append(Group([Text((item.passage,), prose=True)]))
        else:
            caption = None if isinstance(item, Heading) else caption
            result.append(_under_caption(item, caption) if caption else item)
    return result[::-1] if below else result
