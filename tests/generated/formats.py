"""Every format that the generator writes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tests.generated import (
    arrays,
    bundles,
    notebooks,
    pages,
    record_formats,
    text_formats,
    workbooks,
)
from tests.generated.text_formats import fenced_table, html_table


@dataclass(frozen=True)
class Format:
    """`write(rng, content)` gives text, bytes, or a folder's text by file name."""

    suffix: str
    write: Callable
    takes: str = "grids"  # or a whole table: "records", "arrays"
    ragged: bool = False


def _delimited(suffix, delimiter):
    return Format(suffix, partial(text_formats.delimited, delimiter=delimiter), ragged=True)


def markdown_with(*tables):
    return Format(".md", partial(text_formats.markdown, tables=tables))


TEXT_FORMATS = {
    "csv": _delimited(".csv", ","),
    "tsv": _delimited(".tsv", "\t"),
    "semicolons": _delimited(".csv", ";"),
    "markdown": Format(".md", text_formats.markdown),
    "markdown-fenced": markdown_with(fenced_table),
    "markdown-html": markdown_with(html_table),
    "latex": Format(".tex", text_formats.latex),
    "json": Format(".json", record_formats.json_records, "records"),
    "json-nested": Format(".json", record_formats.json_nested, "records"),
    "jsonl": Format(".jsonl", record_formats.json_lines, "records"),
    "python": Format(".py", record_formats.python_source, "records"),
    "python-nested": Format(".py", record_formats.python_nested, "records"),
}
RICH_FORMATS = {
    "html": Format(".html", text_formats.html_page),
    "xlsx": Format(".xlsx", workbooks.workbook),
    "ipynb-markdown": Format(".ipynb", notebooks.with_markdown),
    "ipynb-frame": Format(".ipynb", notebooks.with_frames),
    "ipynb-printed": Format(".ipynb", notebooks.with_printed_text),
    "ipynb-literal": Format(".ipynb", notebooks.with_literal, "records"),
    "mat-cells": Format(".mat", arrays.mat_cells, "arrays"),
    "mat-structs": Format(".mat", arrays.mat_structs, "arrays"),
    "npz": Format(".npz", arrays.npz, "arrays"),
    "npy": Format(".npy", arrays.npy, "arrays"),
    "folder": Format("", bundles.folder),
    "tar.gz": Format(".tar.gz", bundles.tar_gz),
    "zip": Format(".zip", bundles.zipped),
    "pdf": Format(".pdf", pages.pdf),
}
FORMATS = TEXT_FORMATS | RICH_FORMATS
