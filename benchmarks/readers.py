"""Reading one table in each format, at the size of the largest public one and at ten times that."""

import io
import json
import os
import random
import sys
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.measuring import run

SIZES = (10, 1000, 10_000)  # rows; the first gives the fixed costs, which are subtracted
HEADER = ["p", "gamma", "beta", "nu"]
_ROWS_ON_A_PAGE = 50

Rows = list[list[str]]


def _lines(rows: Rows, start: str, between: str, end: str) -> str:
    return "".join(f"{start}{between.join(row)}{end}\n" for row in rows)


def _csv(rows: Rows) -> str:
    return _lines([HEADER, *rows], "", ",", "")


def _html(rows: Rows) -> str:
    return f"<table>\n{_lines([HEADER, *rows], '<tr><td>', '<td>', '')}</table>"


def _latex(rows: Rows) -> str:
    return "\\begin{tabular}{cccc}\n" + _lines([HEADER, *rows], "", " & ", r"\\") + r"\end{tabular}"


def _json(rows: Rows) -> str:
    return json.dumps([dict(zip(HEADER, map(float, row), strict=True)) for row in rows], indent=0)


def _notebook(rows: Rows) -> str:
    output = {"output_type": "execute_result", "data": {"text/html": _html(rows)}}
    cell = {"cell_type": "code", "source": "table", "outputs": [output]}
    return json.dumps({"nbformat": 4, "cells": [cell]})


def _bundle(rows: Rows, path: Path) -> None:
    content, member = _latex(rows).encode(), tarfile.TarInfo("table.tex")
    member.size = len(content)
    with tarfile.open(path, "w:gz") as archive:
        archive.addfile(member, io.BytesIO(content))


def _workbook(rows: Rows, path: Path) -> None:
    from openpyxl import Workbook

    book = Workbook()
    book.worksheets[0].append(HEADER)
    for row in rows:
        book.worksheets[0].append([float(cell) for cell in row])
    book.save(path)


def _arrays(rows: Rows, path: Path) -> None:
    import numpy as np
    from scipy.io import savemat

    columns = dict(zip(HEADER, np.array(rows, dtype=float).T, strict=True))
    if path.suffix == ".mat":
        savemat(path, columns)
    else:
        np.savez(path, **columns)


def _pdf(rows: Rows, path: Path) -> None:
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    with PdfPages(path) as pages:
        for first in range(0, len(rows), _ROWS_ON_A_PAGE):
            page = Figure(figsize=(8.5, 11))
            lines = [HEADER, *rows[first : first + _ROWS_ON_A_PAGE]]
            text = _lines([[cell.ljust(12) for cell in line] for line in lines], "", "", "")
            page.text(0.1, 0.1, text, family="monospace")
            pages.savefig(page)


def _text(content: Callable[[Rows], str]) -> Callable[[Rows, Path], object]:
    return lambda rows, path: path.write_text(content(rows))


WRITERS: dict[str, Callable[[Rows, Path], object]] = {
    "csv": _text(_csv),
    "json": _text(_json),
    "py": _text(lambda rows: f"TABLE = {_json(rows)}"),
    "md": _text(lambda rows: _lines([HEADER, ["---"] * 4, *rows], "| ", " | ", " |")),
    "tex": _text(_latex),
    "html": _text(_html),
    "ipynb": _text(_notebook),
    "tar.gz": _bundle,
    "xlsx": _workbook,
    "npz": _arrays,
    "mat": _arrays,
    "pdf": _pdf,
}


def _time_reading(first: Path, path: Path) -> None:
    """Prints processor seconds, those of a child process included."""
    from harness.reading.sources.reading import read_documents

    read_documents(first)  # imports the reader
    start = sum(os.times()[:4])
    read_documents(path)
    print(sum(os.times()[:4]) - start)


def _write_tables(folder: Path) -> None:
    generator = random.Random(0)
    rows = [["1", *(f"{generator.random():.6f}" for _ in range(3))] for _ in range(SIZES[-1])]
    for suffix, write in WRITERS.items():
        for size in SIZES:
            write(rows[:size], folder / f"{size}.{suffix}")


def main() -> None:
    print(f"| format | seconds, {SIZES[1]} rows | {SIZES[2]} | MB, {SIZES[1]} rows | {SIZES[2]} |")
    print("|---|---|---|---|---|")
    again = [sys.executable, "-m", "benchmarks.readers"]
    with tempfile.TemporaryDirectory() as folder:
        run([*again, folder])  # not here, since a child's peak memory starts at its parent's
        for suffix in WRITERS:
            paths = [Path(folder, f"{size}.{suffix}") for size in SIZES]
            fixed, *runs = (run([*again, paths[0], path]) for path in paths)
            figures = [f"{float(each.output) - float(fixed.output):.2f}" for each in runs]
            figures += [f"{each.megabytes - fixed.megabytes:.0f}" for each in runs]
            print(f"| {suffix} | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    match [Path(argument) for argument in sys.argv[1:]]:
        case [tables]:
            _write_tables(tables)
        case [smallest, measured]:
            _time_reading(smallest, measured)
        case _:
            main()
