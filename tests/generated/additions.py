"""A table with known truth, and any mix of additions that leave its claims as they were."""

import random
import re
from dataclasses import replace

from tests.generated import faults, neighbours, spare_columns
from tests.generated.documents import MARKS, WRITERS, Block, Document
from tests.generated.grids import ONE_LINE_A_ROW, draw_grids
from tests.generated.sentences import draw_sentences
from tests.generated.tables import draw_table

ADDITIONS = ("sentences", "marks", "neighbours", "columns")
_PLACES = ("title", "heading", "caption", "lead-in", "notes")
_NUMBER = re.compile(r"-?\d+\.\d+(?:e[-+]\d+)?")


def draw_document(seed, *, surely=None):
    """`surely` names one of `ADDITIONS`. Each of the others is made half of the time."""
    name = f"{surely or 'mixed'}-{seed}"
    rng = random.Random(name)
    while True:
        chosen = {each for each in ADDITIONS if each == surely or rng.random() < 0.5}
        document = _with_additions(rng, name, chosen)
        if chosen and _wrong_values_stand_out(document):
            return document


def _with_additions(rng, name, chosen):
    table = draw_table(rng, kind=rng.choice([faults.honest, faults.planted, faults.planted]))
    shapes = ONE_LINE_A_ROW if chosen & {"columns", "marks"} else None
    grids, _ = draw_grids(rng, table, alone="neighbours" not in chosen, shapes=shapes)
    wrong = [row.value for row in table.rows if row.wrong]
    first, *rest = (
        Block(replace(grid, caption=grid.caption and f"{grid.caption}.")) for grid in grids
    )
    title, traits = "", set()
    if "marks" in chosen:
        first = _marked(rng, first, table)
        traits.add("footnote mark")
    if "columns" in chosen:
        kinds = rng.sample(spare_columns.KINDS, rng.randint(1, 3))
        columns = [kind(rng, table) for kind in kinds]
        traits |= {f"column: {kind.__name__}" for kind in kinds}
        if not wrong and table.rows[0].case.optimal and rng.random() < 0.3:
            second, value = spare_columns.above_the_optimum(rng, table)
            columns.append(second)
            wrong.append(value)
            traits.add("column: above_the_optimum")
        first = replace(first, grid=spare_columns.inserted(rng, first.grid, columns))
    if "sentences" in chosen:
        words = {place: draw_sentences(rng) for place in rng.sample(_PLACES, rng.randint(1, 3))}
        title, first = words.get("title", ""), _worded(first, words)
        traits |= {f"sentence in {place}" for place in words}
    blocks = [first, *rest]
    if "neighbours" in chosen:
        for kind in rng.sample(neighbours.KINDS, rng.randint(1, 2)):
            blocks.insert(rng.choice([0, len(blocks)]), _headed(rng, kind(rng)))
            traits.add(f"neighbour: {kind.__name__}")
    form = rng.choice(list(WRITERS))
    return Document(name, form, tuple(blocks), title, tuple(wrong), traits=frozenset(traits))


def _marked(rng, block, table):
    """A mark on the depth or the value of one or two rows, right or wrong, and its note."""
    grid, mark = block.grid, rng.choice(MARKS)
    at = grid.header.index(rng.choice([table.names.depth, table.names.value]))
    lines = [list(line) for line in grid.lines]
    for line in rng.sample(lines, rng.randint(1, 2)):
        line[at] += mark
    return Block(replace(grid, lines=lines), notes=(f"{mark} {draw_sentences(rng)}",))


def _worded(block, words):
    grid = block.grid
    heading = ". ".join(filter(None, [grid.heading, words.get("heading")]))
    caption = " ".join(filter(None, [grid.caption, words.get("caption")]))
    notes = tuple(filter(None, [*block.notes, words.get("notes")]))
    return Block(replace(grid, heading=heading, caption=caption), words.get("lead-in", ""), notes)


def _headed(rng, block):
    heading = rng.choice(["", "Comparison", "Further results", "Appendix"])
    return replace(block, grid=replace(block.grid, heading=heading))


def _wrong_values_stand_out(document):
    """A report's rows are known by their values, so no other line may print a wrong one."""
    lines = [" ".join(line) for block in document.blocks for line in block.grid.lines]
    numbers = [float(text) for line in lines for text in _NUMBER.findall(line)]
    return all(numbers.count(float(value)) == 1 for value in document.wrong)
