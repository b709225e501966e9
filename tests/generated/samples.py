"""Seeded files of tables with known truth."""

import random
from dataclasses import dataclass

from tests.generated.formats import FORMATS, Format
from tests.generated.grids import continued, draw_grids
from tests.generated.tables import Table, draw_table


@dataclass(frozen=True)
class Layout:
    """How one table was set as grids."""

    traits: frozenset[str]
    names_values: bool  # in a header, which it cannot do if the depths run along the top
    break_at: int | None = None  # the first row of its continuation


@dataclass(frozen=True)
class Sample:
    """One file or folder, the tables in it, and what is notable in its layout."""

    name: str
    format: Format
    content: object  # what the format takes
    tables: tuple[Table, ...]
    traits: frozenset[str] = frozenset()
    layouts: tuple[Layout, ...] = ()  # one for each table, if `draw_sample` set them as grids

    def save(self, folder):
        path = folder / (self.name + self.format.suffix)
        written = self.format.write(random.Random(self.name), self.content)
        parts = written if isinstance(written, dict) else {"": written}
        for name, data in parts.items():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return path


def draw_samples(tables, *, seed, formats=tuple(FORMATS)):
    """Samples with at least so many tables in all, in each of the formats in turn."""
    samples = []
    while tables > 0:
        turn, index = divmod(len(samples), len(formats))
        samples.append(draw_sample(formats[index], seed=seed, number=turn))
        tables -= len(samples[-1].tables)
    return samples


def draw_sample(format_name, *, seed, number):
    """The same arguments give the same sample, whatever else is drawn."""
    name = f"{format_name}-{seed}-{number}"
    rng, form, traits = random.Random(name), FORMATS[format_name], {format_name}
    if form.takes != "grids":
        table = draw_table_for(rng, form)
        return Sample(name, form, table, (table,), frozenset(traits))
    tables = [draw_table_for(rng, form)]
    if rng.random() < 0.15:
        tables.append(_table_of_other_problems(rng, tables[0]))
        traits.add("two tables")
    content, layouts = [], []
    for table in tables:
        grids, layout = draw_grids(rng, table, alone=len(tables) == 1, ragged=form.ragged)
        at = None
        if len(grids) == 1 and len(grids[0].lines) == len(table.rows) and rng.random() < 0.15:
            header = rng.random() < 0.5
            at = rng.randrange(2, len(table.rows))
            grids = continued(grids[0], at, header=header)
            layout.add("continued" if header else "continued with no header")
        content += grids
        traits |= layout
        layouts.append(Layout(frozenset(layout), table.names.value in grids[0].header, at))
    return Sample(name, form, content, tuple(tables), frozenset(traits), tuple(layouts))


def draw_table_for(rng, form, *, kind=None):
    return draw_table(
        rng, kind=kind, bare_numbers=form.takes == "arrays", greek=form.takes == "grids"
    )


def _table_of_other_problems(rng, first):
    """So that the angles of one table cannot be taken to go with the values of the other."""
    while True:
        table = draw_table(rng)
        if not _problems(table) & _problems(first):
            return table


def _problems(table):
    """As the table gives them and as they are, which differ where it gives the paper's D."""
    return {*table.problems, *((row.case.q, row.case.degree) for row in table.rows)}
