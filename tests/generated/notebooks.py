"""Tables in a Jupyter notebook: as Markdown, as a data frame, as printed text and as a literal."""

import json
from dataclasses import replace

from tests.generated.record_formats import python_source
from tests.generated.text_formats import delimited, html_table, markdown, markdown_above


def with_markdown(rng, grids):
    return _notebook([_markdown_cell(markdown(rng, grids))])


def with_frames(rng, grids):
    cells = []
    for grid in grids:
        if words := markdown_above(grid):
            cells.append(_markdown_cell(words))
        cells.append(_code_cell("results", _frame(grid)))
    return _notebook(cells)


def with_printed_text(rng, grids):
    text = delimited(rng, grids, delimiter="\t").splitlines(keepends=True)
    output = {"output_type": "stream", "name": "stdout", "text": text}
    return _notebook([_code_cell("print(report())", output)])


def with_literal(rng, table):
    return _notebook([_code_cell(python_source(rng, table))])


def _frame(grid):
    """As pandas shows it: with an index, and twice, as text and as HTML."""
    header = ["", *grid.header] if grid.header else []
    lines = [[str(index), *line] for index, line in enumerate(grid.lines)]
    table = html_table(replace(grid, header=header, lines=lines))
    table = table.replace("<table>", '<table border="1" class="dataframe">')
    for index in range(len(lines)):
        table = table.replace(f"<tr><td>{index}</td>", f"<tr><th>{index}</th>")
    everything = [header, *lines] if header else lines
    widths = [max(map(len, column)) for column in zip(*everything, strict=True)]
    text = ["  ".join(map(str.rjust, line, widths)) + "\n" for line in everything]
    data = {"text/html": table.splitlines(keepends=True), "text/plain": text}
    return {"output_type": "execute_result", "execution_count": 1, "metadata": {}, "data": data}


def _markdown_cell(text):
    return {"cell_type": "markdown", "metadata": {}, "source": text.splitlines(keepends=True)}


def _code_cell(code, *outputs):
    return _markdown_cell(code) | {"cell_type": "code", "execution_count": 1, "outputs": outputs}


def _notebook(cells):
    cells = [_code_cell("import numpy as np"), *cells]
    return json.dumps(
        {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}, indent=1
    )
